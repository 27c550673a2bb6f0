package io.saddlemesh.optim.conic.solver;

/** The estimated sizes of the objective and of each variable. */
record ProblemScales(double objective, double[] variables) {}
