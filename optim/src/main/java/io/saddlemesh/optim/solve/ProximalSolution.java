package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.subproblem.PiecewiseQuadratic;

/**
 * The result of a {@link ProximalSolver}: a point, and the linear lower bound that certifies its
 * accuracy ε. {@link #step} turns it into a {@link ProxStep}.
 */
public final class ProximalSolution {
  private final double[] x;
  private final double blackBoxes;
  private final double epsilon;
  private final CertifiedMinorant certificate;

  ProximalSolution(double[] x, double blackBoxes, double epsilon, CertifiedMinorant certificate) {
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

  /** One separable term's part of the slope in a coordinate. */
  public double slopeOf(PiecewiseQuadratic term, int coordinate) {
    return certificate.slopeOf(term, coordinate);
  }
}
