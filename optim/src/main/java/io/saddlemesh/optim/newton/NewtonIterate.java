package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.model.sums.NewtonStatistics.STEP_FRACTIONS;
import static io.saddlemesh.optim.newton.NewtonTolerances.ENOUGH_DECREASE;
import static io.saddlemesh.optim.newton.NewtonTolerances.LEAST_DAMPING;
import static io.saddlemesh.optim.newton.NewtonTolerances.LEAST_STEP_LENGTH;
import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_DAMPING;
import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_ROUNDING;
import static io.saddlemesh.optim.newton.NewtonTolerances.NEGLIGIBLE_TERM;
import static io.saddlemesh.optim.newton.NewtonTolerances.NOTHING_LEFT;
import static io.saddlemesh.optim.newton.NewtonTolerances.PATIENCE;
import static io.saddlemesh.optim.newton.NewtonTolerances.SETTLED;
import static io.saddlemesh.optim.newton.NewtonTolerances.SUM_ROUNDING;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.ModelLoss;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.NewtonStatistics.Sum;
import io.saddlemesh.optim.model.sums.TrialPoint;
import java.util.stream.IntStream;

/**
 * The state of {@link Newton} between two all-reduces, with its line search and its stopping test.
 *
 * @param firstLoss the size of the loss at the first trial point
 * @param change the largest share of a coefficient that the step changes, at the latest point with
 *     a small gap
 * @param leastChange the least such share so far
 * @param stalls the steps running in which that share has not halved
 */
record NewtonIterate(
    int trials, double firstLoss, Base base, double change, double leastChange, int stalls) {
  private static final double[] NONE = {};
  private static final double UNKNOWN = Double.POSITIVE_INFINITY;

  static final NewtonIterate START =
      new NewtonIterate(
          0,
          0,
          new Base(NONE, 0, UNKNOWN, 0, new NewtonStep(NONE, NONE, 0, 0, false)),
          UNKNOWN,
          UNKNOWN,
          0);

  /**
   * The latest point that the line search accepted, with the Newton step from there.
   *
   * @param rounding the error that rounding may have left in the value
   */
  record Base(double[] x, double damping, double value, double rounding, NewtonStep newton) {}

  /**
   * What the statistics prove about their trial point.
   *
   * @param bound a rigorous bound on the gap, or NaN
   */
  record Proof(boolean optimal, double value, double relativeGap, double bound) {}

  /** The iterate after a trial, and the next trial. */
  record Move(NewtonIterate iterate, TrialPoint trial) {
    boolean isSound() {
      return Vectors.isFinite(trial.x()) && trial.stepLength() > LEAST_STEP_LENGTH;
    }
  }

  Proof certify(
      TrialPoint trial,
      NewtonStatistics statistics,
      ModelLoss loss,
      Penalty penalty,
      double tolerance) {
    double value = statistics.get(Sum.LOSS) + penalty.value(trial.x());
    double gap = statistics.get(Sum.GAP) + base.newton().leftover();
    boolean rigorous = base.newton().exact();
    if (loss.isNonnegative() && value <= gap) {
      gap = value;
      rigorous = true;
    }
    boolean stalled = value > base.value() / 2;
    double rounding =
        (stalled ? Math.min(statistics.get(Sum.GAP_ROUNDING), MOST_ROUNDING * firstLoss) : 0)
            + (loss.isPiecewiseQuadratic() ? NOTHING_LEFT : 1) * NOTHING_LEFT * firstLoss;
    boolean optimal = Double.isFinite(value) && gap <= tolerance * Math.abs(value) + rounding;
    double bound = gap + statistics.get(Sum.LOSS_ROUNDING) + Vectors.ROUNDING * Math.abs(value);
    double relativeGap = gap == 0 ? 0 : gap / Math.abs(value);
    return new Proof(optimal, value, relativeGap, rigorous ? bound : Double.NaN);
  }

  /**
   * Accepts the trial point and takes a new step if the point meets Armijo's condition. Otherwise
   * it shortens the step.
   */
  Move move(TrialPoint trial, NewtonStatistics statistics, Penalty penalty) {
    double[] x = trial.x();
    double allowed =
        base.value()
            - ENOUGH_DECREASE * trial.stepLength() * base.newton().decrease()
            + base.rounding();
    if (!(statistics.lineValues()[0] + penalty.value(x) <= allowed)) {
      return new Move(counted(statistics, base), backtrack(trial, statistics, penalty));
    }
    double value = statistics.get(Sum.LOSS) + penalty.value(x);
    double rounding = statistics.get(Sum.LOSS_ROUNDING) + SUM_ROUNDING * Math.abs(value);
    NewtonStep newton = NewtonStep.from(x, statistics.moments(), statistics.gradient(), penalty);
    return new Move(
        counted(statistics, new Base(x, trial.damping(), value, rounding, newton)),
        new TrialPoint(newton.target(), newton.step(), 1, nextDamping(trial), true));
  }

  private NewtonIterate counted(NewtonStatistics statistics, Base next) {
    double first = trials == 0 ? Math.abs(statistics.get(Sum.LOSS)) : firstLoss;
    return new NewtonIterate(trials + 1, first, next, change, leastChange, stalls);
  }

  /** The Huber loss's damping falls, ever faster, while whole steps succeed. */
  private static double nextDamping(TrialPoint trial) {
    double now = trial.damping() == 0 ? MOST_DAMPING : trial.damping();
    double cut = trial.stepLength() < 1 ? 1 : Math.min(MOST_DAMPING, Math.pow(now, 0.2));
    return Math.max(LEAST_DAMPING, cut * now);
  }

  private TrialPoint backtrack(TrialPoint trial, NewtonStatistics statistics, Penalty penalty) {
    double[] step = base.newton().step();
    double best = base.value();
    double last = STEP_FRACTIONS.get(STEP_FRACTIONS.size() - 1);
    double stepLength = trial.stepLength() * last * last;
    for (int k = 1; k < STEP_FRACTIONS.size(); k++) {
      double candidate = trial.stepLength() * STEP_FRACTIONS.get(k);
      double merit =
          statistics.lineValues()[k] + penalty.value(Vectors.plus(base.x(), candidate, step));
      if (merit < best) {
        best = merit;
        stepLength = candidate;
      }
    }
    double[] x = Vectors.plus(base.x(), stepLength, step);
    penalty.project(x);
    double damping = Math.min(MOST_DAMPING, base.damping() / stepLength);
    return new TrialPoint(x, step, stepLength, damping, false);
  }

  /** Takes note of how much the step would still change a trial point whose gap is small. */
  NewtonIterate settling(TrialPoint trial) {
    double[] x = trial.x();
    double now = IntStream.range(0, x.length).mapToDouble(j -> share(x, j)).max().orElse(0);
    return new NewtonIterate(
        trials,
        firstLoss,
        base,
        now,
        Math.min(leastChange, now),
        now < leastChange / 2 ? 0 : stalls + 1);
  }

  private double share(double[] x, int j) {
    double step = base.newton().step()[j];
    return step == 0 ? 0 : Math.abs(step / x[j]);
  }

  /** Whether further steps would settle no more digits. */
  boolean isSettled() {
    return change <= SETTLED || stalls >= PATIENCE;
  }

  /**
   * The digits of x that the step leaves alone, and at least one. A coefficient that is 0 but for
   * rounding has none to settle.
   *
   * @param curvatures the typical curvature in each variable, whose root turns it into a term
   */
  int digits(double[] x, double[] curvatures) {
    double squares = base.value() == UNKNOWN ? 0 : Math.abs(base.value());
    for (int j = 0; j < x.length; j++) {
      squares += curvatures[j] * x[j] * x[j];
    }
    double largest = SETTLED / 2;
    for (int j = 0; j < x.length; j++) {
      double size = Math.abs(x[j]) + Math.abs(base.newton().step()[j]);
      if (size * Math.sqrt(curvatures[j]) > NEGLIGIBLE_TERM * Math.sqrt(squares)) {
        largest = Math.max(largest, share(x, j));
      }
    }
    return (int) Math.max(1, -Math.log10(2 * largest));
  }
}
