package io.saddlemesh.optim.model;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.likelihood.CoupledLikelihood;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.NewtonStatistics.Sum;
import io.saddlemesh.optim.model.sums.TrialPoint;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One agent's side of a Newton search, for a {@link CoupledLikelihood}. Its statistics are sums,
 * since its {@link Moments} have no mass.
 *
 * <p>Let a whole step s change the scores of a set by u, measured from their mean under the set's
 * probabilities p. The step predicts the probabilities p(1 + u), which balance the penalty exactly,
 * and so are feasible for the dual problem if |u| ≤ ρ ≤ ½. Their Fenchel gap at the new point is
 *
 * <pre>E[(1 + u)·log(1 + u)] − E[u²] + log E[e^u] ≤ E|u|³ ≤ ρ·E[u²].</pre>
 *
 * The sum of the E[u²] is sᵀHs. The curvature falls along the step by a factor of at most e^ρ, so
 * that is less than twice (∇L(x + s) − ∇L(x))ᵀs.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class CoupledNewtonModel implements LocalNewtonModel, RecordState<CoupledNewtonModel.State> {
  /** The most that ρ may be. On an exponential tail without a minimum, each step has ρ ≥ 1. */
  private static final double TRUSTED_SPREAD = 0.5;

  record State(double[] base, double[] latest) {}

  private final CoupledLikelihood likelihood;
  private final UnaryOperator<double[]> hessian;
  private final Runnable countPass;
  private double[] base = {};
  private double[] latest = {};

  CoupledNewtonModel(
      CoupledLikelihood likelihood, UnaryOperator<double[]> hessian, Runnable countPass) {
    this.likelihood = likelihood;
    this.hessian = hessian;
    this.countPass = countPass;
  }

  @Override
  public NewtonStatistics measure(TrialPoint trial) {
    countPass.run();
    base = trial.rebased() ? latest : base;
    latest = trial.x();
    double value = likelihood.value(latest);
    double[] gradient = likelihood.gradient(latest);
    double[] lineValues = new double[NewtonStatistics.STEP_FRACTIONS.size()];
    for (int k = 0; k < lineValues.length && base.length > 0; k++) {
      double length = trial.stepLength() * NewtonStatistics.STEP_FRACTIONS.get(k);
      lineValues[k] = k == 0 ? value : likelihood.value(Vectors.plus(base, length, trial.step()));
    }
    double[] sums = new double[Sum.values().length];

    sums[Sum.LOSS.ordinal()] = value;
    sums[Sum.LOSS_ROUNDING.ordinal()] = rounding(latest);
    sums[Sum.GAP.ordinal()] =
        base.length > 0 && trial.stepLength() == 1
            ? gap(trial.step(), gradient)
            : Double.POSITIVE_INFINITY;
    return new NewtonStatistics(
        sums,
        lineValues,
        Moments.massless(latest.length, hessian.apply(latest)),
        Arrays.copyOf(gradient, gradient.length + 1));
  }

  private double gap(double[] step, double[] gradient) {
    double spread = likelihood.spread(step);
    if (!(spread <= TRUSTED_SPREAD)) {
      return Double.POSITIVE_INFINITY;
    }
    return 2
        * spread
        * Math.abs(Vectors.dot(Vectors.minus(gradient, likelihood.gradient(base)), step));
  }

  /**
   * The scores' rounding, times slopes that add up to about a row's weight. The first row is
   * typical.
   */
  private double rounding(double[] x) {
    CentredRows rows = likelihood.rows();
    double size = 0;
    for (int k = 0; k < rows.details.blocks() && rows.count > 0; k++) {
      size = Math.max(size, likelihood.size(k * rows.count, x));
    }
    double weight = IntStream.range(0, rows.count).mapToDouble(rows::weight).sum();
    return Vectors.ROUNDING * weight * (size + likelihood.spread(x));
  }

  @Override
  public double[] base() {
    return base;
  }

  @Override
  public State state() {
    return new State(base, latest);
  }

  @Override
  public void resume(State state) {
    base = state.base();
    latest = state.latest();
  }
}
