package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of the stop rule that deals with a model's columns whose offset dwarfs their spread.
 * Such a column differs from a constant only in its last digits, which a backward error takes for
 * rounding. An {@link OffsetSearch} finds these columns. The method then starts again on centred
 * rows, and an {@link UncentringCheck} brings its verdict back to the given variables. Beside such
 * a column that cannot be centred, only a rigorous bound on the gap counts.
 */
final class OffsetRule {
  private final Plan plan;
  private final VerdictBroadcast broadcast;
  private final OffsetSearch search;
  private final @Nullable UncentringCheck check;

  OffsetRule(Plan plan, LocalProblem problem, VerdictBroadcast broadcast) {
    this.plan = plan;
    this.broadcast = broadcast;
    search = new OffsetSearch(plan, problem);
    check =
        problem instanceof ModelProblem model && !model.shift().isNone()
            ? new UncentringCheck(plan, model, broadcast)
            : null;
  }

  List<Summation> summations() {
    return check == null ? List.of(search) : List.of(search, check);
  }

  /** Whether the agents have yet to learn if they start again. */
  boolean isOpen() {
    return search.isOpen();
  }

  /** The centre about which all agents start again in this round; otherwise empty. */
  double[] centre() {
    return search.centre();
  }

  /** What becomes of the other tests' verdict; null while there is none, or it is held back. */
  @Nullable Verdict review(@Nullable Verdict found) {
    if (found == null || search.isOpen()) {
      return null;
    }
    boolean stands =
        search.hidden() < 0 || found.status() == Status.INFEASIBLE || broadcast.hasBoundedGap();
    Verdict verdict =
        stands
            ? found
            : new Verdict(
                Status.ROUND_LIMIT,
                explain("Nothing could be certified."),
                found.x(),
                Double.NaN,
                0);
    return check == null ? verdict : check.review(verdict);
  }

  /** Adds what is known of offsets to the sentences on what is still off. */
  String explain(String diagnosis) {
    return search.hidden() < 0 || diagnosis.isEmpty()
        ? diagnosis
        : "%s The nonzero values of %s agree in their first six digits, so rounding can hide its effect. Fit an intercept, and subtract the same typical value from them at every site."
            .formatted(diagnosis, Inferences.column(search.hidden(), plan.layout()));
  }
}
