package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.solve.ProximalSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A function and a set, taken apart into the pieces that the solver knows. Terms and sets add
 * themselves; a {@link ProximalSolver} then owns the program and keeps its multipliers in it.
 */
public final class ProximalSubproblem {
  private static final double FEASIBLE = 1e-13;

  public final int dimension;
  final double[] linear;
  public final double[] lower;
  public final double[] upper;
  public final List<PiecewiseQuadratic> separableTerms = new ArrayList<>();
  public final List<NormTerm> normTerms = new ArrayList<>();
  public final List<ConstraintGroup> groups = new ArrayList<>();
  public final List<CuttingPlaneModel> cutModels = new ArrayList<>();
  public final List<OuterApproximation> outerSets = new ArrayList<>();
  final List<double[][]> matrices = new ArrayList<>();
  private final ConstraintGroup equalities = new ConstraintGroup(ConstraintGroup.Kind.EQUALITIES);
  private final ConstraintGroup inequalities =
      new ConstraintGroup(ConstraintGroup.Kind.INEQUALITIES);
  double ridge;

  public ProximalSubproblem(int dimension) {
    this.dimension = dimension;
    linear = new double[dimension];
    lower = Vectors.filled(dimension, Double.NEGATIVE_INFINITY);
    upper = Vectors.filled(dimension, Double.POSITIVE_INFINITY);
    groups.add(equalities);
    groups.add(inequalities);
  }

  /** Adds factor·coefficientsᵀx. */
  public void addLinear(double factor, double[] coefficients) {
    Vectors.addTo(linear, factor, coefficients);
  }

  /** Adds weight/2·‖x‖². */
  public void addRidge(double weight) {
    ridge += weight;
  }

  /** Adds ½xᵀ·matrix·x, for a symmetric positive semidefinite matrix. */
  public void addQuadratic(double[][] matrix) {
    matrices.add(matrix);
  }

  /** Adds the same function of every coordinate. */
  public void addSeparable(PiecewiseQuadratic term) {
    separableTerms.add(term);
  }

  /** Adds weight·‖x − center‖. */
  public void addDistance(double[] center, double weight) {
    for (NormTerm norm : normTerms) {
      if (Vectors.squaredDistance(norm.center, center) == 0) {
        norm.weight += weight;
        return;
      }
    }
    if (weight > 0) {
      normTerms.add(new NormTerm(center, weight));
    }
  }

  /** Adds the largest entry of rows·x + offsets. */
  public void addMaximum(double[][] rows, double[] offsets) {
    ConstraintGroup maximum = new ConstraintGroup(ConstraintGroup.Kind.MAXIMUM);
    for (int i = 0; i < rows.length; i++) {
      maximum.add(new LinearConstraint(rows[i], offsets[i]));
    }
    groups.add(maximum);
  }

  /** Adds a function that is known only by its cuts. */
  public void addCutModel(CuttingPlaneModel cutModel) {
    cutModels.add(cutModel);
    groups.add(cutModel.cuts.group);
  }

  /** Requires low ≤ x ≤ high. */
  public void requireBounds(double[] low, double[] high) {
    for (int j = 0; j < dimension; j++) {
      lower[j] = Math.max(lower[j], low[j]);
      upper[j] = Math.min(upper[j], high[j]);
    }
  }

  /** Requires normalᵀx = offset. */
  public void requireEqual(double[] normal, double offset) {
    equalities.add(new LinearConstraint(normal, -offset));
  }

  /** Requires normalᵀx ≤ offset. */
  public void requireAtMost(double[] normal, double offset) {
    inequalities.add(new LinearConstraint(normal, -offset));
  }

  /** Requires ‖x − center‖ ≤ radius. */
  public void requireBall(double[] center, double radius) {
    inequalities.add(new BallConstraint(center, radius));
  }

  /** Requires ‖x‖₁ ≤ radius. */
  public void requireL1Ball(double radius) {
    // It adds nothing to the function but a knot at zero, on which the constraint acts.
    separableTerms.add(new PiecewiseQuadratic(0, 0, 0, 0));
    inequalities.add(new L1Constraint(radius));
  }

  /** Requires x to lie in a set that is known only by its projection, which works in place. */
  public void requireProjection(Consumer<double[]> projection) {
    OuterApproximation outerSet = new OuterApproximation(projection, dimension);
    outerSets.add(outerSet);
    groups.add(outerSet.cuts.group);
  }

  /** Whether x meets the bounds exactly, and the other explicit constraints up to rounding. */
  public boolean allows(double[] x) {
    return allows(x, FEASIBLE);
  }

  public boolean allows(double[] x, double error) {
    for (int j = 0; j < dimension; j++) {
      if (!(lower[j] <= x[j] && x[j] <= upper[j])) {
        return false;
      }
    }
    return equalities.allows(x, error) && inequalities.allows(x, error);
  }

  /** The gradient of the linear and quadratic pieces. */
  public double[] smoothGradient(double[] x) {
    double[] gradient = Vectors.plus(linear, ridge, x);
    for (double[][] matrix : matrices) {
      for (int j = 0; j < dimension; j++) {
        gradient[j] += Vectors.dot(matrix[j], x);
      }
    }
    return gradient;
  }

  /**
   * The sum of the sizes of the terms in each coordinate of a slope with the current multipliers.
   */
  public double[] slopeSize(double[] x) {
    double[] size = Vectors.plus(Vectors.abs(linear), ridge, Vectors.abs(x));
    for (int j = 0; j < dimension; j++) {
      for (double[][] matrix : matrices) {
        size[j] += Vectors.absDot(matrix[j], x);
      }
      for (PiecewiseQuadratic term : separableTerms) {
        size[j] += Math.max(Math.abs(term.leftSlope(x[j])), Math.abs(term.rightSlope(x[j])));
      }
      for (NormTerm norm : normTerms) {
        size[j] += norm.weight;
      }
    }
    for (ConstraintGroup group : groups) {
      for (Constraint member : group.members) {
        if (member.multiplier != 0) {
          double[] part = new double[dimension];
          member.addSlope(x, part);
          Vectors.addTo(size, 1, Vectors.abs(part));
        }
      }
    }
    return size;
  }
}
