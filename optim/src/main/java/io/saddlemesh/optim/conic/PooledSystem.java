package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * The root's Newton system on the shared variables and coupled rows, which is the sum of all
 * agents' {@link LocalSystem}s, bordered by the equation for τ.
 *
 * <p>The homogeneous embedding is kept at τ = 1, and Δ is the direction less Δτ times the iterate.
 * To shrink all residuals by 1 − σ, Δ then aims at the target (1 − σ + Δτ, 1 + 2Δτ, σμ), with
 *
 * <pre>(sᵀz + κ)·Δτ = r_dᵀΔx − r_pᵀΔz − Σk,</pre>
 *
 * where k is the second-order term. Neither b nor q appears, so the origin of x does not matter.
 */
final class PooledSystem {
  /** The solution for one of the four basic targets, and its r_dᵀΔx − r_pᵀΔz. */
  private record Basis(DoubleDoubleVector dx, DD product) {}

  /** A direction of the shared variables, and the target and Δτ that it belongs to. */
  record Direction(NewtonTarget target, double tauChange, DoubleDoubleVector dx) {}

  private final SparseLdl matrix;
  private final DoubleDoubleVector coupling;
  private final List<CoupledRow> coupled;
  private final Residuals residuals;
  private final double gap;
  private final double mu;
  private final Basis residual;
  private final Basis complementarity;

  PooledSystem(
      TreeSum in, ConicProgram program, DoubleDoubleVector x, ProblemScales scales, double kappa) {
    coupled = program.coupled;
    matrix = SparseLdl.unpack(program.shared(), in.nextVector());
    ColumnSums gradient = ColumnSums.read(in);
    DoubleDoubleVector dual = DoubleDoubleVector.zeros(program.shared());
    int[] variables = IntStream.range(0, program.sharedVariables()).toArray();
    double dualResidual = LocalSystem.regularise(matrix, gradient, variables, x, scales, dual);
    DoubleDoubleVector sum = dual.copy(program.shared());
    sum.add(1, in.nextVector());
    double products = in.nextSum();
    double degree = in.nextSum();
    double[] largest = in.nextMaxima();
    double primalResidual = largest[0];
    for (CoupledRow row : coupled) {
      products +=
          row.addDiagonal(gradient.sums().get(row.column), gradient.sizes()[row.column], matrix);
      degree += row.cone.degree();
      primalResidual = Math.max(primalResidual, row.cone.infeasibility());
    }
    matrix.eliminate(0, program.multipliers);
    residuals = new Residuals(primalResidual, Math.max(dualResidual, largest[1]), products);
    coupling = withCoupledRows(sum, NewtonTarget.COUPLING);
    gap = products + kappa;
    mu = gap / (degree + 1);
    dual.add(1, in.nextVector());
    residual = solve(NewtonTarget.RESIDUAL, dual, in.nextExact());
    complementarity = solve(NewtonTarget.COMPLEMENTARITY, in.nextVector(), in.nextExact());
  }

  private DoubleDoubleVector withCoupledRows(DoubleDoubleVector sum, NewtonTarget target) {
    DoubleDoubleVector whole = sum.copy(sum.length());
    coupled.forEach(row -> whole.add(row.column, row.cone.wholeShift(target)));
    return whole;
  }

  Residuals residuals() {
    return residuals;
  }

  private Basis solve(NewtonTarget target, DoubleDoubleVector gradient, DD product) {
    DoubleDoubleVector dx = matrix.newtonStep(withCoupledRows(gradient, target));
    return new Basis(dx, coupling.dot(dx, dx.length()).add(product));
  }

  /** The mean complementarity. */
  double mu() {
    return mu;
  }

  /** The affine-scaling direction, which aims at μ = 0. */
  Direction predictor() {
    return direction(0, DD.ZERO, 0);
  }

  /**
   * Mehrotra's direction, from the agents' answer to the predictor.
   *
   * @param correction the share of the second-order term that is used
   * @param ownTerm that term for τ and κ, and for the coupled rows
   */
  Direction corrector(TreeSum in, double sigma, double correction, double ownTerm) {
    Basis centring = solve(NewtonTarget.CENTRING, in.nextVector(), in.nextExact());
    Basis second = solve(NewtonTarget.CORRECTION, in.nextVector(), in.nextExact());
    DD known =
        centring
            .product()
            .multiply(sigma * mu)
            .add(second.product().subtract(in.nextSum() + ownTerm).multiply(correction));
    Direction direction = direction(sigma, known, correction);
    direction.dx().add(sigma * mu, centring.dx());
    direction.dx().add(correction, second.dx());
    return direction;
  }

  private Direction direction(double sigma, DD known, double correction) {
    DD numerator = residual.product().multiply(1 - sigma).add(complementarity.product()).add(known);
    DD denominator =
        DD.of(gap).subtract(residual.product()).subtract(complementarity.product().multiply(2));
    DD tauChange = numerator.divide(denominator);
    NewtonTarget target =
        new NewtonTarget(
            tauChange.add(1 - sigma).hi(), 1 + 2 * tauChange.hi(), sigma * mu, correction);
    DoubleDoubleVector dx = DoubleDoubleVector.zeros(coupling.length());
    dx.add(target.residual(), residual.dx());
    dx.add(target.complementarity(), complementarity.dx());
    return new Direction(target, tauChange.hi(), dx);
  }
}
