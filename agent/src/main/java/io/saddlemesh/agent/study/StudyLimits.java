package io.saddlemesh.agent.study;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RareValues;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * A site's limits on what one analysis may compute from its rows, after DataSHIELD's {@code
 * nfilter} settings (Gaye and others, 2014). A count of 0 breaks none, since it is nobody's.
 *
 * @param grid the finest on which risk sets may be pooled: 0 for any, and infinite for none
 */
public record StudyLimits(long minRows, long minCount, double variablesPerRow, double grid) {
  public static final StudyLimits NONE = new StudyLimits(0, 0, Double.POSITIVE_INFINITY, 0);

  /** Those under {@code accept.columns}. DataSHIELD's default for a cell is 3 too. */
  public static final StudyLimits DEFAULT =
      new StudyLimits(10, 3, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  String describe() {
    return (minRows > 0 ? ", min-rows " + minRows : "")
        + (minCount > 0 ? ", min-count " + minCount : "")
        + (grid > 0 && Double.isFinite(grid) ? ", grid " + Text.exact(grid) : "");
  }

  /** Checks the grid on which counts or sums for each of these times would leave the site. */
  public void checkGrid(double step, List<Expr> times) {
    String told = "refuses under accept.grid";
    if (Double.isInfinite(grid)) {
      throw new SiteRefusal(told, "without that key, no sums for single times leave it");
    }
    if (step < grid) {
      throw new SiteRefusal(
          told, "the grid " + Text.exact(step) + " is finer than " + Text.exact(grid));
    }
    if (grid > 0 && !times.stream().allMatch(time -> time instanceof Expr.Name)) {
      throw new SiteRefusal(
          told + ", which takes only columns as times", "an expression could change their unit");
    }
  }

  /** Checks the number of rows over which the root would learn sums. */
  public void checkSize(String what, int rows) {
    if (rows > 0 && rows < minRows) {
      throw new SiteRefusal(
          "refuses under accept.min-rows", what + " would use " + Text.count(rows, "row"));
    }
  }

  /** Checks the rows that an analysis uses, and those that it leaves out. */
  public void checkRows(
      DataFrame table, List<Expression> expressions, RowChoice choice, BitSet used) {
    checkSize("it", used.cardinality());
    if (minCount > 1) {
      checkCount(
          "the rows that the subset leaves out",
          table.rows() - table.subset(choice.subset()).cardinality());
      checkLeftOut(table, expressions, used);
    }
  }

  /**
   * Checks the rows that are left out although they have a value in every column. An expression
   * that gives NA or a weight of 0 would otherwise do what a subset may not.
   */
  public void checkLeftOut(DataFrame table, List<Expression> expressions, BitSet used) {
    BitSet left = new BitSet();
    left.set(0, table.rows());
    left.andNot(used);
    for (Expr input : expressions.stream().flatMap(StudyLimits::inputs).distinct().toList()) {
      DataColumn column = table.evaluate(input);
      // If some rows are used without a value, an expression chooses which of the missing ones
      // count.
      if (used.stream().noneMatch(column::isMissing)) {
        left.stream().filter(column::isMissing).boxed().toList().forEach(left::clear);
      }
    }
    checkCount("the complete rows that are left out", left.cardinality());
  }

  /** The columns and the fitted values that an expression reads. */
  private static Stream<Expr> inputs(Expression expression) {
    return Stream.concat(
            expression.columns().stream().map(Expression::column),
            expression.fitted().stream().map(name -> Expression.parse("fitted('" + name + "')")))
        .map(Expression::root);
  }

  public void checkCount(String what, long count) {
    if (count > 0 && count < minCount) {
      refuseAsRare(what + " are only " + count);
    }
  }

  /** Checks the rows of each level, before any level's name leaves the site. */
  public void checkLevels(String what, DataColumn column) {
    DataColumn.Factor factor = column.asFactor();
    int[] counts = new int[factor.levels().size()];
    Arrays.stream(factor.codes()).filter(code -> code >= 0).forEach(code -> counts[code]++);
    for (int k = 0; k < counts.length; k++) {
      checkCount("the rows with the level '" + factor.levels().get(k) + "' of " + what, counts[k]);
    }
  }

  /** Checks the rows that differ from the commonest value. */
  public void checkValues(String what, double[] values) {
    RareValues.in(values, what, minCount).ifPresent(StudyLimits::refuseAsRare);
  }

  /** Checks a model's size, and each column, the outcome, the weights and the offsets. */
  public void checkDesign(DesignMatrix matrix, List<String> names, int variables) {
    if (matrix.rows() > 0 && (double) variables / matrix.rows() > variablesPerRow) {
      throw new SiteRefusal(
          "refuses under accept.max-variables-per-row",
          "it has "
              + Text.count(matrix.rows(), "row")
              + " for "
              + Text.count(variables, "variable"));
    }
    checkColumns("", matrix, names);
  }

  /** The same without the size, for rows that these words at the start of a refusal name. */
  public void checkColumns(String where, DesignMatrix matrix, List<String> names) {
    RareValues.in(matrix, names::get, minCount).forEach(rare -> refuseAsRare(where + rare));
  }

  private static void refuseAsRare(String detail) {
    throw new SiteRefusal("refuses under accept.min-count", detail);
  }
}
