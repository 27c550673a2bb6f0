package io.saddlemesh.optim.conic.solver;

/**
 * The private unknowns that one agent leaves to the root, where they follow the shared columns.
 *
 * @param agent a number that no other agent has
 * @param multipliers those among them, counted from 0, that belong to rows and not to variables
 */
public record Separators(int agent, int count, int[] multipliers) {}
