package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Brings a verdict on centred rows back to the given variables. Their intercept is huge, and its
 * rounding moves the certified point x to a point x̃. So the agents add up F(x̃) − F(x). That rise
 * joins the bound, and {@code converged} stands only if the gap and the rise together are within
 * the tolerance.
 */
final class UncentringCheck implements Summation {
  /** The share of the tolerance that is left for the rise if the gap has used up all of it. */
  private static final double LEAST_ROOM = 1e-2;

  /** Residuals below this share of those at x = 0 are a perfect fit, whose F has no digits. */
  private static final double PERFECT = 1e-10;

  private static final double[][] MEASURE = {{}};

  private final Plan plan;
  private final ModelProblem model;
  private final ColumnShift shift;
  private final VerdictBroadcast broadcast;

  /** The rise, and whether it is small enough; empty until that is known. */
  private double[] result = {};

  UncentringCheck(Plan plan, ModelProblem model, VerdictBroadcast broadcast) {
    this.plan = plan;
    this.model = model;
    this.broadcast = broadcast;
    shift = model.shift();
  }

  /** The verdict in the given variables; null while it is held back. */
  @Nullable Verdict review(Verdict found) {
    if (found.status() == Status.CONVERGED && result.length == 0) {
      return null;
    }
    double[] x = shift.uncentredClosely(found.x());
    if (found.status() != Status.CONVERGED || result[1] != 0) {
      double bound = found.bound() + (result.length == 0 ? 0 : result[0]);
      return new Verdict(
          found.status(), found.explanation(), x, bound, found.digits(), found.inference());
    }
    String explanation =
        "The offset of %s makes the intercept so large that its rounding moves x off the optimum by more than the tolerance. Subtract the same typical value from that column at every site."
            .formatted(Inferences.column(shift.leadingColumn(x), plan.layout()));
    return new Verdict(Status.ROUND_LIMIT, explanation, x, Double.NaN, 0);
  }

  @Override
  public String subject() {
    return "uncentring";
  }

  @Override
  public double[][] answer(double[][] question) {
    Verdict found = broadcast.verdict();
    if (question[0].length > 0 || found == null) {
      result = question[0];
      return NOTHING;
    }
    double rounded = model.value(shift.centred(shift.uncentredClosely(found.x())));
    double atZero = model.value(new double[model.dimension()]);
    return new double[][] {
      {rounded - model.value(found.x()), rounded, Math.abs(rounded), Math.abs(atZero)}
    };
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (total.length == 0) {
      Verdict found = broadcast.verdict();
      boolean due = found != null && found.status() == Status.CONVERGED && result.length == 0;
      return due ? MEASURE : NOTHING;
    }
    double rise = Math.max(0, total[0][0]);
    double size = total[0][2];
    double left = plan.tolerance() - broadcast.gap();
    double room = left > LEAST_ROOM * plan.tolerance() ? left : LEAST_ROOM * plan.tolerance();
    double perfect = model.spec().loss().isKinked() ? PERFECT : PERFECT * PERFECT;
    double rounding = Vectors.ROUNDING * size;
    boolean small =
        rise <= room * Candidate.scale(total[0][1], size) + rounding
            || size <= perfect * total[0][3];
    return new double[][] {{rise + rounding, small && Double.isFinite(rise) ? 1 : 0}};
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(result);
  }

  @Override
  public void restore(StateReader in) {
    result = in.getDoubles();
  }
}
