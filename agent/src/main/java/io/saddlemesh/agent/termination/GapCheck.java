package io.saddlemesh.agent.termination;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Puts a candidate x̄ to all agents, has their cuts tested, and makes the next candidate of them.
 * The question is x̄, and whether to measure its rows and coordinates, which a model alone does not
 * need.
 */
final class GapCheck implements Reduction {
  /** A coordinate that has fallen to this share of its largest value may be tending to 0. */
  private static final double VANISHED = 1e-10;

  private final LocalProblem problem;
  private final CutOracle oracle;
  private final int agents;
  private final boolean hasModel;
  private final BooleanSupplier paused;

  /** Whether a candidate may lie outside the sets by the tolerance, as they are known to meet. */
  private final BooleanSupplier nearIsEnough;

  private final SeparationSearch separation;
  private final VerdictBroadcast broadcast;
  private final OptimalityTest test;
  private final Lengths lengths = new Lengths();

  /**
   * At the root: the latest candidate, the one before, and one that is renewed ever more rarely.
   */
  private double[] candidate = {};

  private double[] previous = {};
  private double[] anchor = {};

  /** At the root: the first slopes and points, which set the scale for those that tend to 0. */
  private double[] earlySlope = {};

  private double[] earlyX = {};

  /**
   * Σ|g_i| at x = 0, followed by Σ|f_i| there; with a model, only that. The root holds the total.
   */
  private double[] origin = {};

  private long candidates;
  private boolean plain;

  GapCheck(
      LocalProblem problem,
      Plan plan,
      CutOracle oracle,
      BooleanSupplier paused,
      BooleanSupplier nearIsEnough,
      SeparationSearch separation,
      VerdictBroadcast broadcast) {
    this.problem = problem;
    this.oracle = oracle;
    this.paused = paused;
    this.nearIsEnough = nearIsEnough;
    this.separation = separation;
    this.broadcast = broadcast;
    agents = plan.place().graph().agents();
    hasModel = plan.layout().data() != null;
    test = new OptimalityTest(plan.tolerance(), plan.method().traits().implicit(), hasModel);
  }

  /** At the root: the directions in which the candidates are heading. */
  List<double[]> headings() {
    return anchor.length == 0
        ? List.of()
        : List.of(candidate, Vectors.minus(candidate, previous), Vectors.minus(candidate, anchor));
  }

  /** At the root: whether all agents are known to have a model and nothing else. */
  boolean isPlain() {
    return plain;
  }

  @Override
  public String subject() {
    return "stop-rule";
  }

  @Override
  public double[][] answer(double[][] question) {
    ProxStep cut = oracle.cut(question[0]);
    Metric metric = oracle.metric();
    if (cut == null || metric == null) {
      return NOTHING;
    }
    AggregateCut own = AggregateCut.of(problem, cut, question[0], question[1][0] != 0, metric);
    return new double[][] {
      PackedArrays.join(own.parts()), question[0].length == 0 ? measureOrigin() : new double[0]
    };
  }

  /** A rough subgradient will do, since only its size matters. */
  private double[] measureOrigin() {
    double[] zero = new double[problem.dimension()];
    if (hasModel) {
      return new double[] {
        problem instanceof ModelProblem ? Math.abs(problem.value(zero)) : Double.POSITIVE_INFINITY
      };
    }
    double[] slope = new double[zero.length];
    double value = Math.abs(problem.value(zero));
    problem.subgradient(zero, value / 1000, slope);
    double[] sizes = Arrays.copyOf(Vectors.abs(slope), zero.length + 1);
    sizes[zero.length] = value;
    return sizes;
  }

  private static AggregateCut cutOf(double[][] answer) {
    return AggregateCut.of(PackedArrays.split(answer[0]));
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    return first.length == 0
        ? NOTHING
        : new double[][] {
          PackedArrays.join(cutOf(first).plus(cutOf(second)).parts()),
          Vectors.plus(first[1], 1, second[1])
        };
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (paused.getAsBoolean()) {
      return NOTHING;
    }
    if (total.length > 0) {
      AggregateCut cut = cutOf(total);
      if (candidate.length == 0) {
        origin = total[1];
        earlySlope = cut.slopeSize();
        earlyX = Vectors.times(1.0 / agents, cut.points());
      } else {
        test(cut);
      }
      previous = candidate;
      anchor = Long.bitCount(candidates++) == 1 ? candidate : anchor;
      plain = cut.get(AggregateCut.Sum.PLAIN_MODELS) == agents;
      candidate = cut.candidate(agents);
      if (problem instanceof ModelProblem) {
        problem.project(candidate);
      }
    }
    boolean measured = !plain && candidate.length > 0;
    if (measured && candidates % 2 == 0) {
      // A row whose terms all tend to 0 holds only at exactly 0, so every other candidate tries
      // that.
      candidate = lengths.withoutVanished(candidate, VANISHED);
    }
    return broadcast.isDrafted() ? NOTHING : new double[][] {candidate, {measured ? 1 : 0}};
  }

  private void test(AggregateCut cut) {
    lengths.observe(Vectors.times(1.0 / agents, Arrays.copyOf(cut.deviation(), candidate.length)));
    Candidate figures =
        new Candidate(
            candidate,
            lengths.of(candidate),
            cut,
            agents,
            requireNonNull(oracle.metric()),
            oracle.stiffness());
    RoundingLevels rounding =
        hasModel || plain
            ? RoundingLevels.ofModel(figures, earlySlope, earlyX, origin[origin.length - 1])
            : RoundingLevels.ofTerms(figures, earlySlope, Arrays.copyOf(origin, candidate.length));
    // If 0 minimises every f_i, with the value 0, then so does any other point with that value.
    boolean least =
        !hasModel && Vectors.l1Norm(origin) == 0 && cut.get(AggregateCut.Sum.VALUE_SIZE) == 0;
    OptimalityTest.Outcome outcome =
        least && cut.violation() <= FeasibilitySearch.FEASIBLE
            ? test.exact()
            : test.of(figures, rounding, plain ? ((ModelProblem) problem).spec() : null);
    Shortfall off = outcome.shortfall();
    // Separable rows do no harm where terms or sets block their direction or bound the gap.
    boolean blocked = !plain && separation.hasSeparated();
    boolean mayLackMinimum = Double.isNaN(outcome.bound()) && !separation.hasRuledOut() && !blocked;
    if (cut.get(AggregateCut.Sum.FADED_MODELS) > 0 && mayLackMinimum) {
      separation.start();
      off = Shortfall.of(Shortfall.Kind.MINIMUM);
    } else if (off == null
        && cut.violation() > FeasibilitySearch.FEASIBLE
        && !nearIsEnough.getAsBoolean()) {
      off = new Shortfall(Shortfall.Kind.FEASIBILITY, cut.violation(), -1);
    }
    if (off == null) {
      broadcast.converged(
          outcome.grounds(), candidate, outcome.gap(), outcome.bound(), outcome.digits());
    } else {
      broadcast.progress(outcome.gap(), off);
    }
  }

  @Override
  public void save(StateWriter out) {
    Stream.of(candidate, previous, anchor, earlySlope, earlyX, origin).forEach(out::putDoubles);
    out.putLong(candidates);
    out.putBoolean(plain);
    lengths.save(out);
  }

  @Override
  public void restore(StateReader in) {
    candidate = in.getDoubles();
    previous = in.getDoubles();
    anchor = in.getDoubles();
    earlySlope = in.getDoubles();
    earlyX = in.getDoubles();
    origin = in.getDoubles();
    candidates = in.getLong();
    plain = in.getBoolean();
    lengths.restore(in);
  }
}
