package io.saddlemesh.protocol;

/** One agent's state after some round. A vector that is not to be shared is empty. */
public record Sample(long round, Figures figures, double[] x, double[] v) {}
