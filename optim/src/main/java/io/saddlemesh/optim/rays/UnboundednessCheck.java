package io.saddlemesh.optim.rays;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Checks whether a direction d proves that the problem has no minimum. Every row of every set must
 * allow d, and the slope F∞(d) of the objective far out along d must satisfy
 *
 * <pre>
 * F∞(d) &lt; −MARGIN·(the sizes of its terms),     or     F∞(d) = 0 while d separates some row.
 * </pre>
 *
 * The problem is then unbounded if there is a point that lies in all the sets.
 */
@SuppressWarnings("EnumOrdinal") // The causes are counted in an array.
public final class UnboundednessCheck {
  /** Rows may be off by {@link Recession#SLACK}, so the slope has to be far beyond that. */
  private static final double MARGIN = 1e3 * Recession.SLACK;

  /** A coordinate that tends to 0 does so slowly in a position, and quickly in a difference. */
  private static final double[] MINOR_SHARES = {1e-3, 1e-8};

  /** Directions of length 1. */
  public record Rays(List<double[]> directions) {
    public static final Rays NONE = new Rays(List.of());
  }

  /**
   * The agents' {@link Recession}s along one ray, as sums.
   *
   * @param separating the number of agents at which the ray separates a row
   * @param causes for each cause, the number of agents that give it
   */
  record Slope(double slope, double size, double separating, double[] causes) {
    Recession recession() {
      int last = IntStream.range(0, causes.length).filter(k -> causes[k] > 0).max().orElseThrow();
      return new Recession(slope, size, separating, Recession.Cause.values()[last]);
    }
  }

  record Slopes(List<Slope> rays) {
    IntStream falling() {
      return IntStream.range(0, rays.size()).filter(k -> falls(rays.get(k).recession()));
    }
  }

  public static final Query<Rays, Slopes> QUERY =
      Query.sum(
          "unboundedness",
          Rays.class,
          Slopes.class,
          (site, rays) -> new Slopes(rays.directions().stream().map(d -> slope(site, d)).toList()));

  private UnboundednessCheck() {}

  private static Slope slope(Site site, double[] direction) {
    Recession own = site.problem().recession(direction);
    double[] causes = new double[Recession.Cause.values().length];
    causes[own.cause().ordinal()] = 1;
    return new Slope(own.slope(), own.size(), Math.signum(own.separationRate()), causes);
  }

  /** Whether the sum of the agents' recessions shows that F falls along the whole ray. */
  public static boolean falls(Recession sum) {
    return sum.slope() < -MARGIN * sum.size() || (sum.separationRate() > 0 && sum.slope() <= 0);
  }

  /** Why there is no minimum, if F falls along one of the rays. */
  public static Pending<Optional<Recession.Cause>> send(Sites sites, Rays rays) {
    return find(sites, rays, j -> 1).map(found -> found.map(SolverResult.Ray::cause));
  }

  /**
   * The ray with the fewest variables among those along which F falls.
   *
   * @param curvature the typical curvature in each coordinate, which gives its scale
   */
  public static Pending<Optional<SolverResult.Ray>> find(
      Sites sites, Rays rays, IntToDoubleFunction curvature) {
    if (rays.directions().isEmpty()) {
      return Pending.of(Optional.empty());
    }
    Comparator<SolverResult.Ray> preference =
        Comparator.comparing(SolverResult.Ray::cause)
            .thenComparing(ray -> Arrays.stream(ray.terms()).filter(term -> term == 0).count());
    return sites
        .send(QUERY, rays)
        .map(
            total ->
                total
                    .falling()
                    .mapToObj(
                        k ->
                            new SolverResult.Ray(
                                total.rays().get(k).recession().cause(),
                                terms(rays.directions().get(k), curvature)))
                    .max(preference));
  }

  /** The places of the rays along which F falls. */
  public static IntStream falling(Sites sites, Rays rays) {
    return sites.ask(QUERY, rays).falling();
  }

  private static double[] terms(double[] direction, IntToDoubleFunction curvature) {
    double[] terms = new double[direction.length];
    Arrays.setAll(terms, j -> Math.abs(direction[j]) * Math.sqrt(curvature.applyAsDouble(j)));
    return terms;
  }

  /** What it means that F falls along a ray which has been verified in another way. */
  public static Recession.Cause causeOf(Sites sites, double[] ray) {
    Rays unit = new Rays(List.of(Vectors.times(1 / Vectors.norm(ray), ray)));
    return sites.ask(QUERY, unit).rays().get(0).recession().cause();
  }

  /**
   * Returns the rays to check: each candidate, and a copy of it with its negligible coordinates set
   * to 0.
   *
   * @param curvature the typical curvature in each coordinate, which says what is minor
   * @param dimension that of x in a solver's first check, which also tries a model's intercept
   *     alone; 0 in later ones
   */
  public static Rays along(
      List<double[]> candidates, IntToDoubleFunction curvature, int dimension) {
    List<double[]> directions = new ArrayList<>();
    for (double[] candidate : candidates) {
      add(candidate, directions);
      for (double share : MINOR_SHARES) {
        add(mainPart(candidate, curvature, share), directions);
      }
    }
    for (int sign = -1; sign <= 1 && dimension > 0; sign += 2) {
      double[] intercept = new double[dimension];
      intercept[dimension - 1] = sign;
      add(intercept, directions);
    }
    return new Rays(directions);
  }

  private static void add(double[] candidate, List<double[]> directions) {
    double length = Vectors.norm(candidate);
    double[] unit = Vectors.times(1 / length, candidate);
    if (length > Double.MIN_NORMAL
        && Double.isFinite(length)
        && directions.stream().noneMatch(other -> Arrays.equals(other, unit))) {
      directions.add(unit);
    }
  }

  private static double[] mainPart(
      double[] direction, IntToDoubleFunction curvature, double share) {
    double[] lengths = terms(direction, curvature);
    double least = share * Vectors.norm(lengths);
    double[] main = new double[direction.length];
    Arrays.setAll(main, j -> lengths[j] < least ? 0 : direction[j]);
    return main;
  }
}
