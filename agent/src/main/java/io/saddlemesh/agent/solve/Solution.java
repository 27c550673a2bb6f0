package io.saddlemesh.agent.solve;

import io.saddlemesh.agent.problem.ProxStep;

/** A certified solve, as in {@link ProxStep}. */
public final class Solution {
  private final double[] x;
  private final double blackBoxes;
  private final double epsilon;
  private final Certificate certificate;

  Solution(double[] x, double blackBoxes, double epsilon, Certificate certificate) {
    this.x = x;
    this.blackBoxes = blackBoxes;
    this.epsilon = epsilon;
    this.certificate = certificate;
  }

  public double[] x() {
    return x;
  }

  /** The step, given the value at x of all but the black boxes. */
  public ProxStep step(double explicitValue) {
    return new ProxStep(x, explicitValue + blackBoxes, certificate.slope, epsilon);
  }

  /** One bend's part of the slope in a coordinate. */
  public double slopeOf(Bend bend, int coordinate) {
    return certificate.slopeOf(bend, coordinate);
  }
}
