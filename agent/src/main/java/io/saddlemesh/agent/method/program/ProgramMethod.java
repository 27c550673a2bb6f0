package io.saddlemesh.agent.method.program;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.AllReduceMethod;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One party's side of a programme. There is no ADMM: the messages carry only the all-reduces of the
 * {@link ProgramSearch}, and are empty otherwise.
 *
 * <p>The party's own objective could give away a private variable, so it is in none of the figures
 * for the coordinator. The root reports the total.
 */
public final class ProgramMethod extends AllReduceMethod {

  private final ProgramSearch search;
  private final TreeAllReduce allReduce;
  private final int unknowns;
  private final boolean isRoot;

  /** Shared variables have one value at all agents, and so no multipliers. */
  private final double[] noMultipliers;

  public ProgramMethod(Plan plan, ProgramPart part) {
    Sharing sharing = requireNonNull(plan.layout().program());
    search = new ProgramSearch(part, sharing, plan.tolerance());
    allReduce = new TreeAllReduce(plan.place(), List.of(search));
    unknowns = sharing.unknowns();
    isRoot = plan.place().depth() == 0;
    noMultipliers = Vectors.filled(sharing.variables().size(), Double.NaN);
  }

  @Override
  protected TreeAllReduce allReduce() {
    return allReduce;
  }

  @Override
  public int longestMessage() {
    return TreeAllReduce.longestLoad(unknowns, true);
  }

  @Override
  public double[] x() {
    return search.sharedVariables();
  }

  @Override
  public double[] v() {
    return noMultipliers;
  }

  /** The search takes no step that is not finite; it stalls instead. */
  @Override
  public boolean isFinite() {
    return true;
  }

  @Override
  public RoundStatistics statistics() {
    double none = Double.NaN;
    return new RoundStatistics(none, none, none, none, none, 0, search.relativeGap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return search.verdict();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    return new Evaluation(
        Double.NaN, Double.NaN, Map.of(), 0, 0, "", isRoot ? search.totals() : null);
  }

  @Override
  public ProgramSolution solution() {
    return search.solution();
  }

  @Override
  public boolean isLight() {
    return false;
  }

  @Override
  public void save(StateWriter out) {
    allReduce.save(out);
  }

  @Override
  public void restore(StateReader in) {
    allReduce.restore(in);
  }
}
