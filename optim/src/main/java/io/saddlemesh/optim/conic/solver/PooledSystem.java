package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.CoupledRow;
import io.saddlemesh.optim.conic.NewtonTarget;
import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.Tolerances;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.SparseEntries;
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

  private final SparseLdl matrix;
  private final DoubleDoubleVector coupling;
  private final List<CoupledRow> coupled;
  private final Residuals residuals;
  private final double gap;
  private final double mu;
  private final double pairs;

  private final Basis residual;
  private final Basis complementarity;

  PooledSystem(Answer.NewtonSystem sums, RootMatrix root, LocalIterate local, double kappa) {
    ConicProgram program = local.program();
    coupled = program.coupled();
    matrix = root.load(sums.matrix(), local.precision());
    ColumnSums gradient = sums.gradient().expand(program.shared());
    DoubleDoubleVector dual = DoubleDoubleVector.zeros(root.size());
    int[] variables = IntStream.range(0, program.sharedVariables()).toArray();
    double dualResidual =
        LocalSystem.regularise(matrix, gradient, variables, local.x(), local.scales(), dual);
    Answer.Progress progress = sums.progress();
    double products = progress.complementarity();
    double count = progress.pairs();
    double primalResidual = progress.primal();
    for (CoupledRow row : coupled) {
      products += row.linearise(gradient, matrix);
      count += row.whole().degree();
      primalResidual = Math.max(primalResidual, row.whole().infeasibility());
    }
    matrix.eliminate(root.multipliers());

    residuals =
        new Residuals(
            progress.objective(),
            primalResidual,
            Math.max(dualResidual, progress.dual()),
            products);
    gap = products + kappa;
    pairs = count;
    mu = gap / (pairs + 1);
    coupling = whole(NewtonTarget.COUPLING, sums.coupling());
    coupling.add(1, dual);
    DoubleDoubleVector ofResidual = whole(NewtonTarget.RESIDUAL, sums.ofResidual().reduced());
    ofResidual.add(1, dual);
    residual = solve(ofResidual, sums.ofResidual().product());
    complementarity = solve(NewtonTarget.COMPLEMENTARITY, sums.ofComplementarity());
  }

  /** The agents' right side, with that of the coupled rows. */
  private DoubleDoubleVector whole(NewtonTarget target, SparseEntries sum) {
    DoubleDoubleVector whole = sum.toVector(matrix.size());
    coupled.forEach(row -> row.addShift(target, whole));
    return whole;
  }

  private Basis solve(NewtonTarget target, Answer.RightSide side) {
    return solve(whole(target, side.reduced()), side.product());
  }

  private Basis solve(DoubleDoubleVector gradient, ExactSum product) {
    DoubleDoubleVector dx = matrix.newtonStep(gradient);
    return new Basis(dx, coupling.dot(dx, dx.length()).add(product.value()));
  }

  Residuals residuals() {
    return residuals;
  }

  /** The number of complementary pairs, which in a programme is that of its inequalities. */
  double pairs() {
    return pairs;
  }

  boolean isLarge() {
    return pairs >= Tolerances.LARGE_PROGRAMME;
  }

  /** The mean complementarity. */
  double mu() {
    return mu;
  }

  /** The affine-scaling direction, which aims at μ = 0. */
  Request.Direction predictor() {
    return direction(0, DD.ZERO, 0);
  }

  /**
   * Mehrotra's direction, from the agents' answer to the predictor.
   *
   * @param correction the share of the second-order term that is used
   * @param ownTerm that term for τ and κ, and for the coupled rows
   */
  Request.Direction corrector(
      Answer.Predicted in, double sigma, double correction, double ownTerm) {
    Basis centring = solve(NewtonTarget.CENTRING, in.ofCentring());
    Basis second = solve(NewtonTarget.CORRECTION, in.ofCorrection());
    DD known =
        centring
            .product()
            .multiply(sigma * mu)
            .add(second.product().subtract(in.secondOrder() + ownTerm).multiply(correction));
    Request.Direction direction = direction(sigma, known, correction);
    direction.dx().add(sigma * mu, centring.dx());
    direction.dx().add(correction, second.dx());
    return direction;
  }

  private Request.Direction direction(double sigma, DD known, double correction) {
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
    return new Request.Direction(target, tauChange.hi(), dx);
  }
}
