package io.saddlemesh.agent.study;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Literals;
import io.saddlemesh.formula.Operation;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Finds from sums the sites that seem to code a column differently. As for a single model, the sign
 * is that two sites each have a value that the other lacks. Each site judges its own rows.
 *
 * <p>For a factor, the root knows how many sites have each level. It does not know the values of a
 * column that is only compared with constants, as in {@code dead == 'yes'}. If a site has none of
 * the constants, the sites that have one hash their values into bins. The first site then looks for
 * a common value of its own in an empty bin.
 */
final class CodeComparison {
  /** A column with more values is likely to have some that only a few sites have. */
  private static final int MOST_CODES = 8;

  /** A site with fewer values may lack a code by chance. */
  private static final int FEWEST_ROWS = 10;

  /** A value is common if it has so many rows, and such a share. A rarer one may be a true one. */
  private static final int COMMON_ROWS = 5;

  private static final double COMMON_SHARE = 0.1;

  /** Enough to keep apart the digits, and the capitals. */
  private static final int BINS = 37;

  /** The number of sites that have a factor, and that have each of its levels. */
  record Levels(long sites, List<String> names, double[] holders) {
    /** Whether two levels are missing somewhere, as two codes for one thing would be. */
    boolean mayDiffer() {
      return names.size() <= MOST_CODES
          && Arrays.stream(holders).sum() > sites
          && Arrays.stream(holders).filter(count -> count < sites).count() > 1;
    }
  }

  record Columns(List<String> names) {}

  /** For each column, the sites that mark each bin. */
  record Marks(double[][] bins) {}

  /** The levels of each of the {@link Analysis.Part#codings}, and the marks of some columns. */
  record Totals(List<Levels> factors, Columns columns, Marks marks) {}

  static final Query<Columns, Marks> MARKS =
      Query.sum("codes", Columns.class, Marks.class, (site, names) -> of(site).marks(names));
  static final Query<Totals, StudySite.Readiness> JUDGE =
      Query.sum(
          "codes",
          Totals.class,
          StudySite.Readiness.class,
          (site, totals) -> StudySite.of(site).attempt(() -> of(site).judge(totals)));

  private final StudySite site;
  private final Analysis.Part part;
  private final Map<String, Set<String>> constants = new TreeMap<>();

  CodeComparison(StudySite site, Analysis.Part part) {
    this.site = site;
    this.part = part;
    site.analysis().expressions().forEach(expression -> findConstants(expression.root()));
  }

  private static CodeComparison of(Site site) {
    return new CodeComparison(StudySite.of(site), StudySite.part(site, Analysis.Part.class));
  }

  private void findConstants(Expr node) {
    if (node instanceof Expr.Call call) {
      call.arguments().forEach(this::findConstants);
      boolean equality = call.is(Operation.EQUAL) || call.is(Operation.UNEQUAL);
      for (int side = 0; side < (equality ? 2 : call.is(Operation.IN) ? 1 : 0); side++) {
        Expr other = call.operands().get(1 - side);
        if (call.operands().get(side) instanceof Expr.Name column
            && (!equality || other instanceof Expr.Quoted || other instanceof Expr.Numeral)) {
          constants
              .computeIfAbsent(column.name(), name -> new TreeSet<>())
              .addAll(Literals.levels(other));
        }
      }
    }
  }

  /** The rows of each value in the table, without the codes that min-count protects. */
  private Map<String, Integer> values(DataColumn column) {
    Map<String, Integer> rows = new TreeMap<>();
    if (!(column instanceof DataColumn.Numbers numbers && numbers.logical())) {
      DataColumn.Factor factor = column.asFactor();
      Arrays.stream(factor.codes())
          .filter(code -> code >= 0)
          .forEach(code -> rows.merge(factor.levels().get(code), 1, Integer::sum));
    }
    if (rows.size() <= MOST_CODES) {
      rows.values().removeIf(count -> count < site.limits().minCount());
    }
    return rows;
  }

  private Map<String, Integer> values(String column) {
    return values(site.table().labels(Expression.column(column).root()));
  }

  private static List<String> common(Map<String, Integer> rows) {
    int total = rows.values().stream().mapToInt(count -> count).sum();
    double least = Math.max(COMMON_ROWS, COMMON_SHARE * total);
    return total < FEWEST_ROWS || rows.size() > MOST_CODES
        ? List.of()
        : rows.entrySet().stream()
            .filter(each -> each.getValue() >= least)
            .map(Map.Entry::getKey)
            .toList();
  }

  private boolean lacksConstants(String column, Map<String, Integer> rows) {
    return Collections.disjoint(rows.keySet(), constants.getOrDefault(column, Set.of()));
  }

  /** The compared columns that have codes here, but none of their constants. */
  List<String> unmatched() {
    return constants.keySet().stream()
        .filter(
            column -> {
              Map<String, Integer> rows = values(column);
              return lacksConstants(column, rows) && !common(rows).isEmpty();
            })
        .toList();
  }

  private static int bin(String value) {
    return Math.floorMod(value.hashCode(), BINS);
  }

  private Marks marks(Columns columns) {
    double[][] bins = new double[columns.names().size()][BINS];
    for (int k = 0; k < bins.length; k++) {
      String column = columns.names().get(k);
      Map<String, Integer> rows = constants.containsKey(column) ? values(column) : Map.of();
      double[] own = bins[k];
      // Ids and measurements show nothing, and a single value describes the site itself.
      if (rows.size() > MOST_CODES) {
        Arrays.fill(own, 1);
      } else if (rows.size() > 1 && !lacksConstants(column, rows)) {
        rows.keySet().forEach(value -> own[bin(value)] = 1);
      }
    }
    return new Marks(bins);
  }

  private void judge(Totals totals) {
    for (String column : unmatched()) {
      int k = totals.columns().names().indexOf(column);
      double[] bins = k < 0 ? new double[BINS] : totals.marks().bins()[k];
      List<String> own =
          common(values(column)).stream().filter(value -> bins[bin(value)] == 0).toList();
      if (Arrays.stream(bins).sum() > 0 && !own.isEmpty()) {
        warn(column, List.copyOf(constants.getOrDefault(column, Set.of())), own);
      }
    }
    for (int k = 0; k < Math.min(totals.factors().size(), part.coded().size()); k++) {
      Expr node = part.coded().get(k);
      if (totals.factors().get(k).mayDiffer() && isSpeltByTheSite(node)) {
        judge(node, totals.factors().get(k));
      }
    }
  }

  private static boolean isSpeltByTheSite(Expr node) {
    return node instanceof Expr.Name
        || ((node.is(Operation.FACTOR) || node.is(Operation.RELEVEL))
            && isSpeltByTheSite(((Expr.Call) node).operands().get(0)));
  }

  /**
   * Looks for a common level, and one that is lacking here, of which no site need have both. The
   * rarer coding is the one in doubt. Levels that each belong to one of many sites are its wards.
   */
  private void judge(Expr node, Levels pooled) {
    Map<String, Integer> rows = values(site.table().labels(node));
    double[] holders = pooled.holders();
    for (String own : common(rows)) {
      int b = pooled.names().indexOf(own);
      List<String> lacking =
          IntStream.range(0, b < 0 ? 0 : holders.length)
              .filter(a -> holders[a] >= Math.max(holders[b], Math.min(2, pooled.sites() - 1.0)))
              .filter(a -> holders[a] + holders[b] <= pooled.sites())
              .mapToObj(pooled.names()::get)
              .filter(level -> !rows.containsKey(level))
              .toList();
      if (!lacking.isEmpty()) {
        warn(node.label(), lacking, List.copyOf(rows.keySet()));
        return;
      }
    }
  }

  private void warn(String column, List<String> lacking, List<String> own) {
    site.doubt(
        column,
        "has %s in %s, and never %s as other sites do"
            .formatted(Text.list(own, MOST_CODES), column, Text.list(lacking, MOST_CODES)));
  }
}
