package io.saddlemesh.protocol;

/**
 * All that an agent's iterates depend on, beside its own problem.
 *
 * @param tolerance the relative gap at which the agents stop by themselves; 0 for never
 */
public record Plan(MethodSpec method, double tolerance, Layout layout, Place place) {}
