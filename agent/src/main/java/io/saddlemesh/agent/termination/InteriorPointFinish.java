package io.saddlemesh.agent.termination;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.Conclusion;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.LocalIterate;
import io.saddlemesh.optim.conic.solver.TreeSum;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.protocol.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link InteriorPointSearch}, one request an all-reduce. It needs the full metric's
 * permission to pool matrices, and no black box at any agent. It starts at once without a model,
 * and otherwise when Newton's method turns out not to serve.
 *
 * <p>Besides the search's requests there are two questions of one part: a ray, whose cause the
 * agents name, and an empty one, which sends them back to ADMM.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class InteriorPointFinish implements Reduction {
  /**
   * An iteration takes six times the tree's height in rounds. On a taller tree than this, thirty of
   * them would use up the default round limit.
   */
  private static final int TALLEST_TREE = 500;

  private enum Phase {
    WAITING,
    RUNNING,
    OVER,
    STALLED
  }

  /** The method itself, which is made when it is first asked for. */
  private record Engine(LocalIterate local, InteriorPointSearch search) {}

  private final LocalProblem problem;
  private final double tolerance;
  private final NewtonPolish newton;
  private final VerdictBroadcast broadcast;
  private Phase phase;
  private @Nullable Engine engine;
  private double[] leadingPoint = {};
  private long passes;

  InteriorPointFinish(
      LocalProblem problem, Plan plan, NewtonPolish newton, VerdictBroadcast broadcast) {
    this.problem = problem;
    this.newton = newton;
    this.broadcast = broadcast;
    tolerance = plan.tolerance();
    boolean affordable = plan.place().graph().height() <= TALLEST_TREE;
    phase = Termination.hasFullMetric(plan) && affordable ? Phase.WAITING : Phase.OVER;
  }

  /** At the root: whether the search is going, or may yet start. */
  boolean isActive() {
    return phase == Phase.WAITING || phase == Phase.RUNNING;
  }

  /** At the root: whether the search ran, and came to no conclusion. */
  boolean hasStalled() {
    return phase == Phase.STALLED;
  }

  /** At the root: whether the search is going. */
  boolean isRunning() {
    return phase == Phase.RUNNING;
  }

  /** At the root: whether the search has met a point that lies in all the sets. */
  boolean hasFeasiblePoint() {
    return engine != null && engine.search().hasFeasiblePoint();
  }

  /** The point that the agents take in place of their own steps; or empty. */
  double[] leadingPoint() {
    return leadingPoint;
  }

  /** At the root: the directions in which the search is heading. */
  List<double[]> headings() {
    return isRunning() && engine != null ? List.of(engine.local().direction()) : List.of();
  }

  /** The by-products of the search's point; null unless the agents follow it. */
  @Nullable Map<String, double[]> outputs() {
    return engine != null && leadingPoint.length > 0 ? engine.local().outputs() : null;
  }

  /** The requests answered, each of which is a pass over the agent's rows. */
  long work() {
    return passes;
  }

  @Override
  public double[][] opening() {
    return phase == Phase.WAITING && !newton.isActive() ? InteriorPointSearch.opening() : NOTHING;
  }

  private @Nullable Engine engine() {
    if (engine != null) {
      return engine;
    }
    ConicProgram program = new ConicProgram(problem.dimension());
    if (problem.addTo(program)) {
      LocalIterate local = new LocalIterate(program, x -> problem.value(shared(x)));
      engine = new Engine(local, new InteriorPointSearch(local, tolerance, false));
    }
    return engine;
  }

  private double[] shared(double[] point) {
    return Arrays.copyOf(point, problem.dimension());
  }

  @Override
  public String subject() {
    return "interior-point";
  }

  @Override
  public double[][] answer(double[][] question) {
    if (question.length == 1 && question[0].length > 0) {
      double[] ray = Vectors.times(1 / Vectors.norm(question[0]), question[0]);
      return new double[][] {{problem.recession(ray).cause().ordinal()}};
    }
    if (question.length == 1) {
      // The last iterate of a search that stalled may lie very far out.
      leadingPoint = new double[leadingPoint.length];
      engine = null;
      return NOTHING;
    }
    Engine own = engine();
    if (own == null) {
      return NOTHING;
    }
    double[][] figures = own.local().answer(question);
    leadingPoint = own.local().hasStarted() ? shared(own.local().point()) : leadingPoint;
    passes++;
    return figures;
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    if (first.length == 0 || second.length == 0) {
      return NOTHING;
    }
    return first.length == 1
        ? new double[][] {{Math.max(first[0][0], second[0][0])}}
        : TreeSum.merge(first, second);
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (phase == Phase.WAITING
        && newton.isPlain()
        && !newton.isActive()
        && Termination.maySeparate(problem)) {
      // On rows that may be separable, a vanishing gradient would prove nothing.
      phase = Phase.OVER;
    }
    if (question.length == 0 || !isActive()) {
      double[][] first = opening();
      phase = first.length > 0 ? Phase.RUNNING : phase;
      return first;
    }
    if (total.length == 0 || engine == null) {
      return stop(Phase.OVER);
    }
    if (question.length == 1) {
      broadcast.unbounded(Recession.Cause.values()[(int) total[0][0]]);
      return NOTHING;
    }
    phase = Phase.RUNNING;
    double[][] next = engine.search().next(question, total);
    Conclusion conclusion = engine.search().conclusion();
    broadcast.progress(engine.search().relativeGap(), Shortfall.of(Shortfall.Kind.SECOND_ORDER));
    if (conclusion instanceof Conclusion.Optimal optimal) {
      broadcast.converged(
          VerdictBroadcast.Finding.KKT,
          optimal.x(),
          optimal.relativeGap(),
          optimal.bound(),
          optimal.digits());
    } else if (conclusion instanceof Conclusion.Infeasible infeasible) {
      broadcast.infeasible(infeasible.distance());
    } else if (conclusion instanceof Conclusion.Unbounded unbounded) {
      return new double[][] {unbounded.ray()};
    } else if (conclusion instanceof Conclusion.Stalled) {
      return stop(Phase.STALLED);
    }
    return next;
  }

  private double[][] stop(Phase last) {
    phase = last;
    return new double[][] {{}};
  }

  /** Called when the agent has taken the leading point. After the search, it does so only once. */
  void followed() {
    leadingPoint = engine == null ? new double[0] : leadingPoint;
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(phase.ordinal());
    out.putLong(passes);
    out.putDoubles(leadingPoint);
    out.putBoolean(engine != null);
    if (engine != null) {
      engine.local().save(out);
      engine.search().save(out);
    }
  }

  @Override
  public void restore(StateReader in) {
    phase = Phase.values()[in.getInt()];
    passes = in.getLong();
    leadingPoint = in.getDoubles();
    if (in.getBoolean()) {
      Engine own = requireNonNull(engine());
      own.local().restore(in);
      own.search().restore(in);
    }
  }
}
