package io.saddlemesh.optim.conic.solver;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.conic.Cone;
import io.saddlemesh.optim.conic.NewtonTarget;
import io.saddlemesh.optim.conic.QuadraticObjective;
import io.saddlemesh.optim.conic.RightSideSum;
import io.saddlemesh.optim.conic.check.BackwardError;
import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.ProblemScales;
import io.saddlemesh.optim.conic.check.Tolerances;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseEntries;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * One agent's part M = P + AᵀDA of the Newton system at a point. Its rows and private variables are
 * eliminated here, so that only the Schur complement on the shared variables leaves the agent.
 */
final class LocalSystem {
  private final List<Cone> cones;
  private final RootColumns columns;
  private final SparseLdl matrix;
  private final ColumnSums gradient;

  /** The reduced r_d − AᵀDr_p, whose product with Δx is most of r_dᵀΔx − r_pᵀΔz. */
  private final DoubleDoubleVector coupling;

  /** The right sides of the four basic targets, as far as they have been needed. */
  private final Map<NewtonTarget, Reduced> rightSides = new HashMap<>();

  private final double dualResidual;
  private double primalResidual;
  private double complementarity;
  private int pairs;

  /** A right side after forward substitution, and the cones' part of r_pᵀΔz. */
  private record Reduced(DoubleDoubleVector vector, DD product) {}

  /** Linearises the cones at x, and factorises the system in a matrix of zeros. */
  LocalSystem(
      QuadraticObjective objective,
      List<Cone> cones,
      BitSet multipliers,
      DoubleDoubleVector x,
      ProblemScales scales,
      RootColumns columns,
      SparseLdl matrix) {
    this.cones = cones;
    this.columns = columns;
    this.matrix = matrix;
    gradient = new ColumnSums(x.length());
    objective.addGradient(x, gradient);
    objective.addHessian(matrix);
    // A large programme's cones do not fit in the cache, so one pass over them does all it can.
    RightSideSum[] sides = {
      side(NewtonTarget.RESIDUAL), side(NewtonTarget.COMPLEMENTARITY), side(NewtonTarget.CENTRING)
    };
    for (Cone cone : cones) {
      complementarity += cone.linearise(x, matrix, gradient);
      for (RightSideSum side : sides) {
        cone.addRightSide(side);
      }
      pairs += cone.degree();
      primalResidual = Math.max(primalResidual, cone.infeasibility());
    }
    // The dual residual of the private variables. The shared ones' is known only at the root.
    DoubleDoubleVector residual = DoubleDoubleVector.zeros(x.length());
    int[] own =
        IntStream.range(columns.shared(), x.length()).filter(j -> !multipliers.get(j)).toArray();
    dualResidual = regularise(matrix, gradient, own, x, scales, residual);
    matrix.eliminate(multipliers);
    sides[0].sum().add(1, residual);
    Arrays.stream(sides).forEach(this::reduce);
    coupling = matrix.reduce(residual);
    coupling.add(1, coupling);
    coupling.add(-1, reduced(NewtonTarget.RESIDUAL).vector());
  }

  /**
   * Adds the primal regularisation to the diagonal of some variables, sets their dual residuals,
   * and returns the largest relative one. The regularisation keeps the system nonsingular along a
   * direction that no row limits. It has a floor from the objective's scale, because the
   * multipliers in a column may all tend to 0.
   */
  static double regularise(
      SparseLdl matrix,
      ColumnSums gradient,
      int[] variables,
      DoubleDoubleVector x,
      ProblemScales scales,
      DoubleDoubleVector residual) {
    double[] sizes = gradient.sizes();
    double regularisation = Tolerances.regularisation(matrix.precision());
    double largest = 0;
    for (int j : variables) {
      double length = Math.max(Math.abs(x.hi()[j]), scales.variables()[j]);
      double slope = Math.max(sizes[j], scales.objective() / length);
      matrix.add(j, j, slope / length * regularisation);
      if (BackwardError.significant(gradient.sums().hi()[j], sizes[j]) != 0) {
        residual.add(j, gradient.sums().hi()[j], gradient.sums().lo()[j]);
      }
      largest = Math.max(largest, Math.abs(residual.hi()[j]) / slope);
    }
    return largest;
  }

  /** This agent's part of the {@link PooledSystem}, given its objective at the point. */
  Answer.NewtonSystem sums(double objective, SparseEntries.Places places) {
    return new Answer.NewtonSystem(
        matrix.schurComplement(places),
        gradient.shared(columns.shared()),
        columns.toRoot(coupling),
        rightSide(NewtonTarget.RESIDUAL),
        rightSide(NewtonTarget.COMPLEMENTARITY),
        new Answer.Progress(objective, complementarity, pairs, primalResidual, dualResidual));
  }

  /** A basic target's right side, and the part of r_dᵀΔx − r_pᵀΔz that the root cannot work out. */
  Answer.RightSide rightSide(NewtonTarget basic) {
    Reduced reduced = reduced(basic);
    DD product = reduced.product().add(matrix.eliminatedProduct(coupling, reduced.vector()));
    return new Answer.RightSide(columns.toRoot(reduced.vector()), ExactSum.of(product.negate()));
  }

  private Reduced reduced(NewtonTarget basic) {
    if (!rightSides.containsKey(basic)) {
      RightSideSum side = side(basic);
      cones.forEach(cone -> cone.addRightSide(side));
      reduce(side);
    }
    return requireNonNull(rightSides.get(basic));
  }

  /** An empty right side for a basic target. */
  RightSideSum side(NewtonTarget basic) {
    return new RightSideSum(basic, matrix.precision(), matrix.size());
  }

  /** Reduces and keeps a right side to which all cones have added. */
  void reduce(RightSideSum side) {
    rightSides.put(side.target(), new Reduced(matrix.reduce(side.sum()), side.product().get(0)));
  }

  /** The direction of all this agent's columns, given that of the root's. */
  DoubleDoubleVector extend(DoubleDoubleVector ofRoot, NewtonTarget target) {
    if (matrix.size() == columns.shared()) {
      return columns.fromRoot(ofRoot);
    }
    DoubleDoubleVector sum = DoubleDoubleVector.zeros(matrix.size());
    add(sum, target.residual(), NewtonTarget.RESIDUAL);
    add(sum, target.complementarity(), NewtonTarget.COMPLEMENTARITY);
    if (target.centring() != 0 || target.correction() != 0) {
      add(sum, target.centring(), NewtonTarget.CENTRING);
      add(sum, target.correction(), NewtonTarget.CORRECTION);
    }
    return matrix.extend(columns.fromRoot(ofRoot), sum);
  }

  /** Adds a multiple of a basic target's reduced right side, in the precision of the matrix. */
  private void add(DoubleDoubleVector sum, double factor, NewtonTarget basic) {
    if (matrix.precision() == Precision.DOUBLE) {
      Vectors.addTo(sum.hi(), factor, reduced(basic).vector().hi());
    } else {
      sum.add(factor, reduced(basic).vector());
    }
  }
}
