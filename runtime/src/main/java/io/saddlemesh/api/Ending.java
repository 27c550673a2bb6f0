package io.saddlemesh.api;

/**
 * What one agent learns at the end of a run that it joined.
 *
 * @param status how the run ended
 * @param explanation the same in plain words
 * @param x the point that the run reported; empty if there is none
 */
public record Ending(Result.Status status, String explanation, double[] x) {}
