package io.saddlemesh.agent.solver;

import io.saddlemesh.optim.composite.ModelWithTerms;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.rows.ColumnValues;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.MaskingRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the columns whose mean is far larger than their spread over all agents' rows. A first
 * all-reduce only counts the agents at which each column looks suspect, and for most data that ends
 * the search. A column remains suspect if it is nearly constant at every agent. It also does if, at
 * some agent, its nonzero values are large and nearly constant, as in a date times an indicator.
 * The sums are then taken over the N agents at which the column has nonzero values a:
 *
 * <pre>
 * u = Σ mean (a − c),   T = Σ mean (a − c)²;      mean = c + u/N,   variance = T/N − (u/N)².</pre>
 *
 * This is the corrected two-pass algorithm (Chan, Golub and LeVeque, 1983): c is 0 in the first
 * pass, and the first pass's mean in the second. All agents learn c. So the second pass is skipped
 * for a column that has zeros, and nonzero values at fewer than three agents: c would be one site's
 * own mean, or would reveal one site's mean to the other.
 */
final class OffsetSearch {
  /** A column with less spread than this share of its mean costs a Hessian six digits. */
  private static final double NARROW = 1e-3;

  /** Below this share, the variance is within ten times the ridge of a Newton step. */
  private static final double HIDDEN = 1e-6;

  /** From this size whole numbers can be hidden. Indicators are far below it. */
  private static final double LARGE = 1 / HIDDEN;

  /** A variance below this share of T/N is the rounding of the subtraction, so it is 0. */
  private static final double CANCELLED = 1e-12;

  /** The largest prime below 2^24, so that the squares of residues add up without rounding. */
  private static final long PRIME = 16_777_213;

  /**
   * A column in question.
   *
   * @param whole whether it has no zeros, and is nearly constant at every agent
   * @param centre its mean c; 0 if too few agents have values for the mean to be told
   * @param spread its standard deviation as a share of its mean
   */
  record Column(int index, boolean whole, double centre, double spread) {}

  /**
   * The columns with a large offset.
   *
   * @param centrable whether every agent has a model with an intercept, on rows as they were given
   */
  record Found(List<Column> columns, boolean centrable) {
    boolean hasCentre() {
      return centrable && columns.stream().anyMatch(Column::whole);
    }

    /** What to subtract from each column. */
    double[] centre(int dimension) {
      return centreOf(columns.stream().filter(Column::whole).toList(), dimension);
    }

    /** A column whose spread rounding can hide. */
    OptionalInt hidden() {
      return columns.stream().filter(c -> c.spread() < HIDDEN).mapToInt(Column::index).findFirst();
    }
  }

  /**
   * The agents at which each column varies or has zeros, at which it is large, and that cannot be
   * centred.
   */
  record Counts(double[] varies, double[] large, long uncentrable) {}

  record Pass(List<Column> columns) {}

  /**
   * For each column of a pass: u, T and N, and what tells a constant without a second pass.
   *
   * @param residues Σ r, where r is the bits of an agent's mean modulo {@link #PRIME}
   * @param residueSquares Σ r², plus 1 for each agent at which the values differ
   */
  record Sums(
      double[] offsets,
      double[] squares,
      double[] agents,
      double[] residues,
      double[] residueSquares) {
    /** N Σ r² = (Σ r)² only if all r are equal. The sums are exact for up to two agents. */
    boolean isConstant(int k) {
      return agents[k] * residueSquares[k] == residues[k] * residues[k];
    }
  }

  private static final Query<Query.Nothing, Counts> COUNT =
      Query.sum("offsets", Query.Nothing.class, Counts.class, (site, nothing) -> count(site));
  private static final Query<Pass, Sums> SUM =
      Query.sum("offsets", Pass.class, Sums.class, OffsetSearch::sums);

  static final List<Query<?, ?>> QUERIES = List.of(COUNT, SUM);

  private OffsetSearch() {}

  static Found run(Sites sites) {
    return sites.once(
        Found.class,
        () -> {
          Counts counts = sites.ask(COUNT, new Query.Nothing());
          List<Column> suspects =
              IntStream.range(0, counts.varies().length)
                  .filter(j -> counts.varies()[j] == 0 || counts.large()[j] > 0)
                  .mapToObj(j -> new Column(j, counts.varies()[j] == 0, 0, 0))
                  .toList();
          List<Column> first = pass(sites, suspects, true);
          List<Column> found =
              new ArrayList<>(
                  pass(sites, first.stream().filter(c -> c.centre() != 0).toList(), false));
          first.stream().filter(c -> c.centre() == 0).forEach(found::add);
          return new Found(found, counts.uncentrable() == 0);
        });
  }

  /** The columns that stay in question, with their means and spreads. */
  private static List<Column> pass(Sites sites, List<Column> columns, boolean first) {
    if (columns.isEmpty()) {
      return columns;
    }
    Sums total = sites.ask(SUM, new Pass(columns));
    List<Column> kept = new ArrayList<>();
    for (int k = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      double offset = total.offsets()[k] / total.agents()[k];
      double square = total.squares()[k] / total.agents()[k];
      double mean = column.centre() + offset;
      double variance = square - offset * offset;
      boolean secret = !column.whole() && total.agents()[k] < MaskingRules.FEWEST_SITES;
      boolean mayVary = secret ? !total.isConstant(k) : first;
      // A large constant hides the intercept's column of 1.
      double ofConstant = mayVary ? 0 : column.whole() ? 1 : Double.POSITIVE_INFINITY;
      double spread =
          (variance <= CANCELLED * square ? ofConstant : Math.sqrt(variance)) / Math.abs(mean);
      if (spread < NARROW) {
        kept.add(new Column(column.index(), column.whole(), secret ? 0 : mean, spread));
      }
    }
    return kept;
  }

  private static double[] centreOf(List<Column> columns, int dimension) {
    double[] centre = new double[dimension];
    columns.forEach(column -> centre[column.index()] = column.centre());
    return centre;
  }

  private static ColumnValues values(LocalProblem problem, List<Column> columns) {
    LocalProblem part = problem instanceof ModelWithTerms mixed ? mixed.model() : problem;
    return part instanceof ModelProblem model
        ? model.columnValues(centreOf(columns, problem.dimension()))
        : ColumnValues.none(problem.dimension());
  }

  private static Counts count(Site site) {
    LocalProblem problem = site.problem();
    ColumnValues own = values(problem, List.of());
    double[] varies = new double[problem.dimension()];
    double[] large = new double[varies.length];
    Arrays.fill(varies, own.counts().length, varies.length, 1);
    for (int j = 0; j < own.counts().length; j++) {
      boolean narrow = own.spreads()[j] < NARROW;
      varies[j] = narrow && own.counts()[j] == own.rows() ? 0 : 1;
      large[j] = narrow && Math.abs(own.means()[j]) >= LARGE ? 1 : 0;
    }
    boolean centrable =
        problem instanceof ModelProblem model && model.spec().intercept() && model.shift().isNone();
    return new Counts(varies, large, centrable ? 0 : 1);
  }

  private static Sums sums(Site site, Pass pass) {
    List<Column> columns = pass.columns();
    ColumnValues own = values(site.problem(), columns);
    IntToDoubleFunction residue =
        j -> Math.floorMod(Double.doubleToLongBits(own.means()[j]), PRIME);
    IntToDoubleFunction square =
        j -> residue.applyAsDouble(j) * residue.applyAsDouble(j) + Math.signum(own.spreads()[j]);
    return new Sums(
        columns.stream().mapToDouble(column -> own.means()[column.index()]).toArray(),
        columns.stream().mapToDouble(column -> own.squares()[column.index()]).toArray(),
        columns.stream().mapToDouble(column -> Math.min(1, own.counts()[column.index()])).toArray(),
        columns.stream().mapToInt(Column::index).mapToDouble(residue).toArray(),
        columns.stream().mapToInt(Column::index).mapToDouble(square).toArray());
  }
}
