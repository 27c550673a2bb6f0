package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * One agent's part M = P + AᵀDA of the Newton system at a point. Its rows and private variables are
 * eliminated here, so that only the Schur complement on the shared variables leaves the agent.
 */
final class LocalSystem {
  private final List<Cone> cones;
  private final int shared;
  private final SparseLdl matrix;
  private final ColumnSums gradient;

  /** The dual residual of the private variables. The shared ones' is known only at the root. */
  private final DoubleDoubleVector residual;

  /** The reduced r_d − AᵀDr_p, whose product with Δx is most of r_dᵀΔx − r_pᵀΔz. */
  private final DoubleDoubleVector coupling;

  private double complementarity;
  private final double dualResidual;

  LocalSystem(
      QuadraticObjective objective,
      List<Cone> cones,
      ConicProgram program,
      DoubleDoubleVector x,
      ProblemScales scales) {
    this.cones = cones;
    shared = program.shared();
    matrix = new SparseLdl(program.pattern());
    gradient = new ColumnSums(x.length());
    objective.addGradient(x, gradient);
    objective.addHessian(matrix);
    for (Cone cone : cones) {
      complementarity += cone.linearise(x, matrix, gradient);
    }
    residual = DoubleDoubleVector.zeros(x.length());
    int[] own =
        IntStream.range(shared, x.length()).filter(j -> !program.multipliers.get(j)).toArray();
    dualResidual = regularise(matrix, gradient, own, x, scales, residual);
    matrix.eliminate(shared, program.multipliers);
    DoubleDoubleVector sum = residual.copy(x.length());
    for (Cone cone : cones) {
      cone.addRightSide(NewtonTarget.COUPLING, sum);
    }
    coupling = matrix.reduce(sum);
  }

  /**
   * Gives some variables a slight curvature, the mirror image of an equation's stiffness, so that a
   * free direction gives a long step. Sets their dual residuals, and returns the largest relative
   * one.
   */
  static double regularise(
      SparseLdl matrix,
      ColumnSums gradient,
      int[] variables,
      DoubleDoubleVector x,
      ProblemScales scales,
      DoubleDoubleVector residual) {
    double[] sizes = gradient.sizes();
    double largest = 0;
    for (int j : variables) {
      double length = Math.max(Math.abs(x.hi()[j]), scales.variables()[j]);
      double usual = scales.objective() / length;
      double slope = sizes[j] > 0 ? sizes[j] : usual;
      matrix.add(j, j, DD.of(slope / length / ZeroCone.STIFFNESS));
      residual.set(j, BackwardError.significant(gradient.sums().get(j), sizes[j]));
      largest = Math.max(largest, Math.abs(residual.hi()[j]) / Math.max(slope, usual));
    }
    return largest;
  }

  /** Sends what {@link PooledSystem} is made of. */
  void write(TreeSum out) {
    out.add(matrix.schurComplement());
    gradient.write(out, shared);
    out.add(coupling.copy(shared));
    out.add(complementarity);
    out.add(cones.stream().mapToInt(Cone::degree).sum());
    out.max(cones.stream().mapToDouble(Cone::infeasibility).max().orElse(0), dualResidual);
    write(NewtonTarget.RESIDUAL, out);
    write(NewtonTarget.COMPLEMENTARITY, out);
  }

  /** Sends a reduced right side, and the part of r_dᵀΔx − r_pᵀΔz that the root cannot work out. */
  void write(NewtonTarget target, TreeSum out) {
    DoubleDoubleVector sum = DoubleDoubleVector.zeros(residual.length());
    DD product = addRightSide(target, sum);
    DoubleDoubleVector reduced = matrix.reduce(sum);
    out.add(reduced.copy(shared));
    out.add(product.add(matrix.eliminatedProduct(coupling, reduced)).negate());
  }

  private DD addRightSide(NewtonTarget target, DoubleDoubleVector sum) {
    sum.add(target.residual(), residual);
    DD product = DD.ZERO;
    for (Cone cone : cones) {
      product = product.add(cone.addRightSide(target, sum));
    }
    return product;
  }

  /** The direction of all variables, given that of the shared ones. */
  DoubleDoubleVector extend(DoubleDoubleVector dx, NewtonTarget target) {
    if (residual.length() == shared) {
      return dx;
    }
    DoubleDoubleVector sum = DoubleDoubleVector.zeros(residual.length());
    addRightSide(target, sum);
    return matrix.extend(dx, matrix.reduce(sum));
  }
}
