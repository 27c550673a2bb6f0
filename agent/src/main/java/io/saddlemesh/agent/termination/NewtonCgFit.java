package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.NewtonCgSearch;
import io.saddlemesh.optim.model.sums.HessianProducts;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link NewtonCgSearch} on a model's pooled rows, one sum an all-reduce. A question is the
 * stage and its vector. An agent whose problem is not a suitable model answers with nothing, which
 * ends the search. The {@link OffsetRule} runs beside it.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
public final class NewtonCgFit implements Reduction {
  /** Below this, ADMM's rounds are cheap, and the sums could add up to the whole Hessian. */
  private static final int FEWEST_VARIABLES = 2_000;

  /** A sum crosses the tree twice, so on a taller one ADMM takes far fewer exchanges. */
  private static final int TALLEST_TREE = 10;

  /** Several times what columns as uneven as the words of a text take. */
  private static final int MOST_SUMS = 500;

  private record Sides(ModelProblem model, HessianProducts local, NewtonCgSearch search) {}

  private final VerdictBroadcast broadcast;
  private final OffsetRule offsets;
  private final @Nullable Sides sides;
  private double[] x;
  private double objective;
  private int sums;
  private boolean failed;

  public NewtonCgFit(Plan plan, LocalProblem problem, double[] start) {
    broadcast = new VerdictBroadcast(plan);
    offsets = new OffsetRule(plan, problem, broadcast);
    sides =
        problem instanceof ModelProblem model && model.suitsNewtonCg()
            ? new Sides(model, model.hessianProducts(), model.newtonCgSearch(plan.tolerance()))
            : null;
    x = start;
    objective = problem.value(start);
  }

  /** Whether to try the search, as all agents can tell from the plan. */
  public static boolean isWorthTrying(Plan plan) {
    Layout layout = plan.layout();
    return plan.tolerance() > 0
        && plan.method().metricFor(layout.dimension()) == MetricKind.DIAGONAL
        && layout.dimension() > FEWEST_VARIABLES
        && plan.place().graph().height() <= TALLEST_TREE
        && layout.data() != null
        && layout.data().hasRidge();
  }

  public List<Reduction> reductions() {
    List<Reduction> all =
        new ArrayList<>(List.of(new UntilVerdict(this, broadcast::verdict), broadcast));
    all.addAll(offsets.summations());
    return all;
  }

  /** The centre of the rows about which all agents start again in this round; or empty. */
  public double[] centre() {
    return offsets.centre();
  }

  /** The agent's start, and from then on the latest trial point at which its loss is finite. */
  public double[] x() {
    return x;
  }

  /** The agent's own objective there. */
  public double objective() {
    return objective;
  }

  /** Whether the search has given up for good, which all agents learn in the same round. */
  public boolean hasFailed() {
    return failed && !offsets.isOpen();
  }

  public @Nullable Verdict verdict() {
    return offsets.review(broadcast.verdict());
  }

  public double gap() {
    return broadcast.gap();
  }

  public String diagnosis() {
    return broadcast.diagnosis();
  }

  @Override
  public String subject() {
    return "newton-cg";
  }

  @Override
  public double[][] opening() {
    return question(new NewtonCgSearch.Request(NewtonCgSearch.Stage.MEASURE, new double[x.length]));
  }

  private static double[][] question(NewtonCgSearch.Request request) {
    return new double[][] {{request.stage().ordinal()}, request.vector()};
  }

  private static NewtonCgSearch.Stage stageOf(double[][] question) {
    return NewtonCgSearch.Stage.values()[(int) question[0][0]];
  }

  @Override
  public double[][] answer(double[][] question) {
    failed = stageOf(question) == NewtonCgSearch.Stage.FAILED;
    if (sides == null) {
      return NOTHING;
    }
    double[] vector = question[1];
    return switch (stageOf(question)) {
      case MEASURE -> measure(sides, vector);
      case MULTIPLY -> new double[][] {sides.local().times(vector)};
      case CERTIFY -> new double[][] {{sides.local().fenchelGap(vector[0])}};
      case CONVERGED, FAILED -> NOTHING;
    };
  }

  private double[][] measure(Sides own, double[] trial) {
    HessianProducts.Local local = own.local().measure(trial);
    if (Double.isFinite(local.value())) {
      x = trial;
      objective = local.value() + own.model().penaltyAt(trial);
    }
    return local.parts();
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    if (first.length == 0 || second.length == 0) {
      return NOTHING;
    }
    return first.length == 1
        ? new double[][] {Vectors.plus(first[0], 1, second[0])}
        : HessianProducts.Local.of(first).plus(HessianProducts.Local.of(second)).parts();
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (sides == null || total.length == 0 || ++sums >= MOST_SUMS) {
      return question(new NewtonCgSearch.Request(NewtonCgSearch.Stage.FAILED, new double[0]));
    }
    NewtonCgSearch search = sides.search();
    NewtonCgSearch.Request next =
        switch (stageOf(question)) {
          case MEASURE -> search.measured(question[1], HessianProducts.Local.of(total));
          case MULTIPLY -> search.multiplied(question[1], total[0]);
          default -> search.certified(total[0][0]);
        };
    if (next.stage() == NewtonCgSearch.Stage.CONVERGED) {
      broadcast.converged(
          VerdictBroadcast.Finding.SMALL_GAP,
          search.x(),
          search.relativeGap(),
          search.gap(),
          search.digits());
      return NOTHING;
    }
    broadcast.progress(search.relativeGap(), Shortfall.of(Shortfall.Kind.SECOND_ORDER));
    return question(next);
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(x);
    out.putDouble(objective);
    out.putInt(sums);
    out.putBoolean(failed);
    if (sides != null) {
      sides.local().save(out);
      sides.search().save(out);
    }
  }

  @Override
  public void restore(StateReader in) {
    x = in.getDoubles();
    objective = in.getDouble();
    sums = in.getInt();
    failed = in.getBoolean();
    if (sides != null) {
      sides.local().restore(in);
      sides.search().restore(in);
    }
  }
}
