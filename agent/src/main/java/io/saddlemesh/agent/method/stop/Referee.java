package io.saddlemesh.agent.method.stop;

import io.saddlemesh.agent.method.tree.Topic;
import io.saddlemesh.agent.problem.LocalProblem;
import io.saddlemesh.protocol.MethodSpec;
import io.saddlemesh.protocol.MetricKind;
import io.saddlemesh.protocol.Plan;
import io.saddlemesh.protocol.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One agent's part in the stop rule: the topics to be swept, and what has come of them. */
public final class Referee {
  private final Ruling ruling;
  private final Polish polish;
  private final List<Topic> topics;

  /** With a tolerance of 0 there are no topics, and never a verdict. */
  public Referee(Plan plan, LocalProblem problem, Witness witness) {
    boolean mayPolish =
        plan.tolerance() > 0
            && plan.layout().data() != null
            && plan.method() instanceof MethodSpec.Prox prox
            && prox.metricFor(problem.dimension()) == MetricKind.FULL;
    ruling = new Ruling(plan.tolerance());
    polish = new Polish(problem, plan, mayPolish, ruling);
    Audit audit = new Audit(problem, plan, witness, polish, ruling);
    Runaway runaway = new Runaway(problem, polish, audit, ruling);
    Separation separation = new Separation(problem, plan.place().graph().agents(), audit, ruling);
    topics = plan.tolerance() > 0 ? List.of(polish, audit, runaway, separation, ruling) : List.of();
  }

  /** The method's own topics, followed by those of the stop rule. */
  public List<Topic> topicsAfter(Topic... own) {
    List<Topic> all = new ArrayList<>(List.of(own));
    all.addAll(topics);
    return all;
  }

  /** At the root: whether a Newton search is under way, which will most likely end the run. */
  public boolean isPolishing() {
    return polish.isActive();
  }

  public @Nullable Verdict verdict() {
    return ruling.verdict();
  }

  /** The latest relative gap; NaN if there is none. */
  public double gap() {
    return ruling.gap();
  }

  /** A point for the agent to take instead of its own step; empty if there is none. */
  public double[] leading() {
    Verdict verdict = ruling.verdict();
    return verdict != null && verdict.x().length > 0 ? verdict.x() : polish.leading();
  }
}
