package io.saddlemesh.optim.rays;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.composite.ModelWithTerms;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.Separation;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.solve.Lbfgs;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A search that decides whether a model's rows are separable, in which case the model has no
 * minimum. For a direction d, let v_r(d) be the rate of change of a row r whose loss rises along d,
 * and let m(d) be the mean rate at which d separates the rows. The search minimises
 *
 * <pre>φ(d) = ½Σv_r(d)² + n/2·(m(d) − 1)².</pre>
 *
 * If φ tends to 0, then d tends to a separating direction, which {@link UnboundednessCheck}
 * verifies. A positive minimum shows that no such direction exists. The agents sum only gradients,
 * so the search can run under any metric.
 *
 * @param direction the next d to measure; empty while the search has not been started
 * @param confirmations the steps running in which φ was positive and at its minimum
 * @param zeros the steps in which φ was 0
 */
public record SeparationSearch(double[] direction, Lbfgs descent, int confirmations, int zeros) {
  public static final SeparationSearch NOT_STARTED =
      new SeparationSearch(new double[0], Lbfgs.START, 0, 0);

  /** φ is at its minimum when steps promise less than this share of it: its rounding. */
  private static final double STATIONARY = 1e-14;

  /**
   * One quasi-Newton step may underrate what is left, so that has to hold several times running.
   */
  private static final int CONFIRMATIONS = 5;

  /** Below this share of its first value, φ is too near to 0 to count as positive. */
  private static final double ZERO = 1e-18;

  /** Preconditioned by the Hessian, the search takes tens of steps where it succeeds. */
  private static final int MOST_STEPS = 1_000;

  public static final Query<Query.Vector, Separation.Violation> QUERY =
      Query.sum(
          "separation",
          Query.Vector.class,
          Separation.Violation.class,
          (site, d) -> requireNonNull(rowsOf(site.problem())).measure(d.values()));

  private static final Query<Query.Nothing, Query.Vector> SQUARES =
      Query.sum(
          "separation",
          Query.Nothing.class,
          Query.Vector.class,
          (site, nothing) ->
              new Query.Vector(
                  requireNonNull(rowsOf(site.problem()))
                      .columnSquares(site.problem().dimension())));

  public static final List<Query<?, ?>> QUERIES = List.of(QUERY, SQUARES);

  /** The pooled sum of squares of each variable's column, for a model that may be separable. */
  public static double[] columnSquares(Sites sites) {
    return sites.ask(SQUARES, new Query.Nothing()).values();
  }

  /** The rows of a model whose coefficients may grow without limit; null for any other problem. */
  public static @Nullable Separation rowsOf(LocalProblem problem) {
    LocalProblem part = problem instanceof ModelWithTerms mixed ? mixed.model() : problem;
    return part instanceof ModelProblem model && model.separation().isPossible()
        ? model.separation()
        : null;
  }

  /**
   * A search that runs by itself.
   *
   * @param ray null unless a separating direction has been verified
   */
  public record Run(SeparationSearch search, int steps, SolverResult.@Nullable Ray ray) {}

  /** Searches until the rows are shown to be separable or not, or for a limited number of steps. */
  public static Run run(Sites sites, Metric metric) {
    return sites.iterate(
        new Run(NOT_STARTED.started(metric.dimension()), 0, null),
        run -> run.ray() != null || run.search().hasRuledOut() || run.steps() >= MOST_STEPS,
        run -> {
          Pending<SeparationSearch> next = run.search().send(sites, metric);
          UnboundednessCheck.Rays rays =
              UnboundednessCheck.along(run.search().candidateRays(), j -> metric.entry(j, j), 0);
          Optional<SolverResult.Ray> ray =
              UnboundednessCheck.find(sites, rays, j -> metric.entry(j, j)).get();
          return new Run(next.get(), run.steps() + 1, ray.orElse(null));
        });
  }

  /** The search, begun at 0 unless it is under way. All agents have the same model. */
  public SeparationSearch started(int dimension) {
    return direction.length > 0 ? this : new SeparationSearch(new double[dimension], descent, 0, 0);
  }

  /** Whether the rows have been shown not to be separable. */
  public boolean hasRuledOut() {
    return confirmations >= CONFIRMATIONS;
  }

  /** Whether a separating direction has been found, and offered as a candidate ray. */
  public boolean hasSeparated() {
    return zeros >= CONFIRMATIONS;
  }

  public List<double[]> candidateRays() {
    return direction.length == 0 || hasRuledOut() ? List.of() : List.of(direction);
  }

  /** The search after one more step, if it is under way. The metric preconditions that step. */
  public Pending<SeparationSearch> send(Sites sites, @Nullable Metric metric) {
    return direction.length == 0 || hasRuledOut()
        ? Pending.of(this)
        : sites
            .send(QUERY, new Query.Vector(direction))
            .map(total -> after(total, requireNonNull(metric)));
  }

  private SeparationSearch after(Separation.Violation total, Metric metric) {
    double rows = total.rows();
    double excess = Vectors.dot(total.rateGradient(), direction) / rows - 1;
    double value = total.value() + rows / 2 * excess * excess;
    double[] gradient = Vectors.plus(total.gradient(), excess, total.rateGradient());
    Lbfgs.Step step = descent.next(direction, value, gradient, metric::solve);
    boolean stationary = value > ZERO * rows && step.state().promise() <= STATIONARY * value;
    return new SeparationSearch(
        step.x(),
        step.state(),
        stationary ? confirmations + 1 : 0,
        zeros + (value <= ZERO * rows ? 1 : 0));
  }
}
