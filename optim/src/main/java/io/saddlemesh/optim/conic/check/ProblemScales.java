package io.saddlemesh.optim.conic.check;

/** The estimated sizes of the objective and of each variable. */
public record ProblemScales(double objective, double[] variables) {}
