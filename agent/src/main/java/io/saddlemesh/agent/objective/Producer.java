package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.solve.Solution;

/** A term whose slope is a power less a demand. */
public interface Producer extends Term {
  /** Adds the power that a local solve implies. */
  void addPower(Solution solution, double[] power);

  /**
   * Adds the power behind the subgradient just taken at x. A unit whose power the price cannot
   * settle also adds how far that power could fall and rise.
   */
  void addPower(double[] x, double[] power, double[] fall, double[] rise);
}
