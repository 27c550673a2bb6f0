package io.saddlemesh.optim.model.sums;

/**
 * A point that the Newton search puts to all agents.
 *
 * @param step the whole Newton step from the base point; empty in the opening trial
 * @param stepLength how much of that step leads to x
 * @param damping the least weight of a row beyond the Huber loss's δ, as a share of its first
 * @param rebased whether the trial before this one is the new base point
 */
public record TrialPoint(
    double[] x, double[] step, double stepLength, double damping, boolean rebased) {
  /** The first trial, at a point within the bounds. */
  public static TrialPoint opening(double[] x) {
    return new TrialPoint(x, new double[0], 0, 0, false);
  }

  public boolean isOpening() {
    return step.length == 0;
  }
}
