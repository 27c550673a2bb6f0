package io.saddlemesh.optim.model;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.ModelLoss;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.NewtonStatistics.Sum;
import io.saddlemesh.optim.model.sums.TrialPoint;
import org.jspecify.annotations.Nullable;

/**
 * The side of a Newton search that sees only sums over all agents, and chooses the next point.
 *
 * <p>It is a damped proximal Newton method for a smooth loss. It ends when the duality gap is
 * within the tolerance and the next step would change no coefficient in its seventh digit, because
 * the gap alone leaves only half as many digits in the coefficients as in the objective.
 */
public final class NewtonSearch implements Stateful {
  /** Several times what a fit with a minimum takes. */
  private static final int MOST_TRIALS = 200;

  /** A step so short that backtracking has failed. */
  private static final double LEAST_STEP_LENGTH = 1e-60;

  /** The usual constant of Armijo's condition. */
  private static final double ENOUGH_DECREASE = 1e-4;

  /**
   * The fraction of the first loss, or its square for a quadratic, that counts as no loss at all.
   */
  private static final double NOTHING_LEFT = 1e-20;

  /** The most of the first loss that rounding may excuse, however large x has become. */
  private static final double MOST_ROUNDING = 1e-9;

  /** The Huber loss's damping starts well below reweighted least squares, and ends at rounding. */
  private static final double MOST_DAMPING = 0.3;

  private static final double LEAST_DAMPING = 1e-12;

  /** A Newton step below this share of a coefficient leaves its seventh digit alone. */
  private static final double SETTLED = 5e-8;

  /** Steps at an optimal value that fail to halve, before they count as rounding noise. */
  private static final int PATIENCE = 3;

  private final ModelLoss loss;
  private final Penalty penalty;
  private final double tolerance;
  private int trials;
  private double firstValue;
  private double[] base = {};
  private double baseDamping;
  private double baseValue = Double.POSITIVE_INFINITY;
  private double baseRounding;
  private double leastChange = Double.POSITIVE_INFINITY;
  private int stalls;
  private NewtonStep newton = new NewtonStep(base, base, 0, 0, false);

  /**
   * What the statistics prove about their trial point.
   *
   * @param relativeGap the gap over the objective's size
   * @param bound a rigorous bound on the gap, or NaN
   */
  public record Proof(boolean optimal, double relativeGap, double bound) {}

  NewtonSearch(ModelLoss loss, Penalty penalty, double tolerance) {
    this.loss = loss;
    this.penalty = penalty;
    this.tolerance = tolerance;
  }

  public Proof certify(TrialPoint trial, NewtonStatistics statistics) {
    double value = statistics.get(Sum.LOSS) + penalty.value(trial.x());
    double gap = statistics.get(Sum.GAP) + newton.leftover();
    boolean rigorous = newton.exact();
    if (loss.isNonnegative() && value <= gap) {

      gap = value;
      rigorous = true;
    }
    boolean stalled = value > baseValue / 2;
    double rounding =
        (stalled ? Math.min(statistics.get(Sum.GAP_ROUNDING), MOST_ROUNDING * firstValue) : 0)
            + (loss.isPiecewiseQuadratic() ? NOTHING_LEFT : 1) * NOTHING_LEFT * firstValue;
    boolean optimal = Double.isFinite(value) && gap <= tolerance * Math.abs(value) + rounding;
    double bound = gap + statistics.get(Sum.LOSS_ROUNDING) + Vectors.ROUNDING * Math.abs(value);
    return new Proof(optimal, gap == 0 ? 0 : gap / Math.abs(value), rigorous ? bound : Double.NaN);
  }

  /** The trial after the given one; null if the search has given up. */
  public @Nullable TrialPoint next(TrialPoint trial, NewtonStatistics statistics) {
    if (trials++ == 0) {
      firstValue = Math.abs(statistics.get(Sum.LOSS));
    }
    TrialPoint next =
        isBetter(trial, statistics) ? stepFrom(trial, statistics) : backtrack(trial, statistics);
    boolean sound = Vectors.isFinite(next.x()) && next.stepLength() > LEAST_STEP_LENGTH;
    return sound && trials < MOST_TRIALS ? next : null;
  }

  /**
   * The digits of an optimal trial point that the step from it leaves alone; 0 while further steps
   * would settle more of them. It is asked after {@link #next}.
   */
  public int settledDigits(TrialPoint trial, @Nullable TrialPoint next) {
    double change = 0;
    double significant = 0;
    for (int j = 0; j < trial.x().length; j++) {
      double share = newton.step()[j] == 0 ? 0 : Math.abs(newton.step()[j] / trial.x()[j]);
      change = Math.max(change, share);
      // A coefficient that is 0 but for rounding has no digits to settle.
      significant = share < 0.01 ? Math.max(significant, share) : significant;
    }
    stalls = change < leastChange / 2 ? 0 : stalls + 1;
    leastChange = Math.min(leastChange, change);
    boolean done = change <= SETTLED || stalls >= PATIENCE || next == null;
    return done ? (int) -Math.log10(2 * Math.max(significant, SETTLED / 2)) : 0;
  }

  private boolean isBetter(TrialPoint trial, NewtonStatistics statistics) {
    double allowed =
        baseValue - ENOUGH_DECREASE * trial.stepLength() * newton.decrease() + baseRounding;
    return statistics.lineValues()[0] + penalty.value(trial.x()) <= allowed;
  }

  private TrialPoint stepFrom(TrialPoint trial, NewtonStatistics statistics) {
    base = trial.x();
    baseDamping = trial.damping();

    baseValue = statistics.get(Sum.LOSS) + penalty.value(base);
    baseRounding = statistics.get(Sum.LOSS_ROUNDING) + 1e-13 * Math.abs(baseValue);
    newton = NewtonStep.from(base, statistics.moments(), statistics.gradient(), penalty);
    return new TrialPoint(newton.target(), newton.step(), 1, nextDamping(trial), true);
  }

  /** The Huber loss's damping falls, ever faster, while whole steps succeed. */
  private static double nextDamping(TrialPoint trial) {
    double now = trial.damping() == 0 ? MOST_DAMPING : trial.damping();
    double cut = trial.stepLength() < 1 ? 1 : Math.min(MOST_DAMPING, Math.pow(now, 0.2));
    return Math.max(LEAST_DAMPING, cut * now);
  }

  private TrialPoint backtrack(TrialPoint trial, NewtonStatistics statistics) {
    double best = baseValue;
    double last = NewtonStatistics.STEP_FRACTIONS.get(NewtonStatistics.STEP_FRACTIONS.size() - 1);
    double stepLength = trial.stepLength() * last * last;
    for (int k = 1; k < NewtonStatistics.STEP_FRACTIONS.size(); k++) {
      double candidate = trial.stepLength() * NewtonStatistics.STEP_FRACTIONS.get(k);
      double merit =
          statistics.lineValues()[k] + penalty.value(Vectors.plus(base, candidate, newton.step()));
      if (merit < best) {
        best = merit;
        stepLength = candidate;
      }
    }
    double[] x = Vectors.plus(base, stepLength, newton.step());
    penalty.project(x);
    double damping = Math.min(MOST_DAMPING, baseDamping / stepLength);
    return new TrialPoint(x, newton.step(), stepLength, damping, false);
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(trials);
    out.putDoubles(base);
    out.putDouble(firstValue);
    out.putDouble(baseDamping);
    out.putDouble(baseValue);
    out.putDouble(baseRounding);
    out.putDouble(leastChange);
    out.putInt(stalls);
    newton.save(out);
  }

  @Override
  public void restore(StateReader in) {
    trials = in.getInt();
    base = in.getDoubles();
    firstValue = in.getDouble();
    baseDamping = in.getDouble();
    baseValue = in.getDouble();
    baseRounding = in.getDouble();
    leastChange = in.getDouble();
    stalls = in.getInt();
    newton = NewtonStep.read(in);
  }
}
