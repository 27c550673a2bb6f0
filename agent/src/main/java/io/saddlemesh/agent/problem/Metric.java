package io.saddlemesh.agent.problem;

/** A symmetric positive definite matrix W. It is immutable, so solvers may cache by identity. */
public interface Metric {
  int dimension();

  /** Returns W·x in a fresh array. */
  double[] times(double[] x);

  /** Returns W⁻¹·x in a fresh array. */
  double[] solve(double[] x);

  double entry(int row, int column);

  /** Returns factor·W. */
  Metric scaled(double factor);
}
