package io.saddlemesh.agent.problem;

/** Collects the curvature of an objective's parts. Each part is positive semidefinite. */
public interface Curvature {
  /** Adds weight·I. */
  void addIdentity(double weight);

  /** Adds to one entry of the diagonal. */
  void addDiagonal(int coordinate, double weight);

  /** Adds a symmetric matrix. */
  void addMatrix(double[][] matrix);
}
