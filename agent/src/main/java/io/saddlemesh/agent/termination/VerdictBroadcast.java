package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import org.jspecify.annotations.Nullable;

/** Brings the root's conclusion, or else what is still off, to all agents in the same round. */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class VerdictBroadcast implements Summation {
  /** The conclusions, from the weakest to the one that overrides all others. */
  enum Finding {
    NONE,
    /** The slopes cancel. */
    STATIONARY,
    /** The duality gap is small. */
    SMALL_GAP,
    /** The optimality conditions hold in every row and column. */
    KKT,
    UNBOUNDED,
    INFEASIBLE
  }

  private final Plan plan;

  /** At the root, while it decides: the finding and the gap, the finding's figures, and x. */
  private double[][] draft = NOTHING;

  private double[][] known = NOTHING;
  private @Nullable Verdict verdict;

  VerdictBroadcast(Plan plan) {
    this.plan = plan;
  }

  void progress(double gap, Shortfall off) {
    propose(Finding.NONE, gap, new double[0], off.kind().ordinal(), off.size(), off.variable());
  }

  /** The bound is NaN unless it is rigorous. */
  void converged(Finding grounds, double[] x, double gap, double bound, int digits) {
    propose(grounds, gap, x, bound, digits);
  }

  void unbounded(Recession.Cause cause) {
    propose(Finding.UNBOUNDED, Double.NaN, new double[0], cause.ordinal());
  }

  void infeasible(double distance) {
    propose(Finding.INFEASIBLE, Double.NaN, new double[0], distance);
  }

  /** Whether the root has come to a conclusion, so that nothing more needs asking. */
  boolean isDrafted() {
    return draft.length > 0 && draft[0][0] > 0;
  }

  private void propose(Finding finding, double gap, double[] x, double... figures) {
    if (draft.length == 0 || finding.ordinal() >= draft[0][0]) {
      draft = new double[][] {{finding.ordinal(), gap}, figures, x};
    }
  }

  @Nullable Verdict verdict() {
    return verdict;
  }

  /** Whether the verdict rests on a rigorous bound on the gap, and on no backward error. */
  boolean hasBoundedGap() {
    return verdict != null
        && known[0][0] == Finding.SMALL_GAP.ordinal()
        && Double.isFinite(verdict.bound());
  }

  double gap() {
    return known.length == 0 || Double.isInfinite(known[0][1]) ? Double.NaN : known[0][1];
  }

  /** What is still off; empty after a verdict. */
  String diagnosis() {
    if (known.length == 0) {
      return Shortfall.of(Shortfall.Kind.START).explain(plan);
    }
    double[] off = known[1];
    return verdict != null
        ? ""
        : new Shortfall(Shortfall.Kind.values()[(int) off[0]], off[1], (int) off[2]).explain(plan);
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    double[][] decided = draft;
    draft = NOTHING;
    return decided;
  }

  @Override
  public String subject() {
    return "verdict";
  }

  @Override
  public double[][] answer(double[][] question) {
    if (verdict == null && question.length > 0) {
      known = question;
      verdict = verdict(Finding.values()[(int) question[0][0]], question[1], question[2]);
    }
    return NOTHING;
  }

  private @Nullable Verdict verdict(Finding finding, double[] figures, double[] x) {
    String within = "within the tolerance of " + Text.number(plan.tolerance(), 3) + ".";
    return switch (finding) {
      case NONE -> null;
      case STATIONARY ->
          converged("The agents agree, and their subgradients cancel, " + within, figures, x);
      case SMALL_GAP -> converged("The duality gap is " + within, figures, x);
      case KKT ->
          converged(
              "The optimality conditions hold in every row and variable, and the duality gap is "
                  + within,
              figures,
              x);
      case UNBOUNDED ->
          new Verdict(
              Status.UNBOUNDED,
              Recession.Cause.values()[(int) figures[0]].explanation(),
              x,
              Double.NaN,
              0);
      case INFEASIBLE -> new Verdict(Status.INFEASIBLE, disjoint(figures[0]), x, Double.NaN, 0);
    };
  }

  private static Verdict converged(String explanation, double[] figures, double[] x) {
    return new Verdict(Status.CONVERGED, explanation, x, figures[0], (int) figures[1]);
  }

  private static String disjoint(double distance) {
    return "The agents' sets have no point in common"
        + (Double.isFinite(distance)
            ? ": every point is at least " + Text.number(distance, 3) + " away from one of them."
            : ".");
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(PackedArrays.join(known));
  }

  @Override
  public void restore(StateReader in) {
    answer(PackedArrays.split(in.getDoubles()));
  }
}
