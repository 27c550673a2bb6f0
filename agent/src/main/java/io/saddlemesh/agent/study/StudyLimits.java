package io.saddlemesh.agent.study;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RareValues;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A site's limits on what one analysis may compute from its rows, after DataSHIELD's {@code
 * nfilter} settings (Gaye and others, 2014). A count of 0 breaks none, since it is nobody's.
 */
public record StudyLimits(long minRows, long minCount, double variablesPerRow) {
  public static final StudyLimits NONE = new StudyLimits(0, 0, Double.POSITIVE_INFINITY);

  /** Those under {@code accept.columns}. DataSHIELD's default for a cell is 3 too. */
  public static final StudyLimits DEFAULT = new StudyLimits(10, 3, Double.POSITIVE_INFINITY);

  String describe() {
    return (minRows > 0 ? ", min-rows " + minRows : "")
        + (minCount > 0 ? ", min-count " + minCount : "");
  }

  /** Checks the rows that an analysis uses, and those that it leaves out. */
  public void checkRows(
      DataFrame table, List<Expression> expressions, RowChoice choice, BitSet used) {
    int rows = used.cardinality();
    if (rows > 0 && rows < minRows) {
      throw new SiteRefusal(
          "refuses under accept.min-rows", "it would use " + Text.count(rows, "row"));
    }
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
    for (String name :
        expressions.stream().flatMap(each -> each.columns().stream()).distinct().toList()) {
      DataColumn column = table.evaluate(Expression.column(name));
      // If some rows are used without a value, an expression chooses which of the missing ones
      // count.
      if (used.stream().noneMatch(column::isMissing)) {
        left.stream().filter(column::isMissing).boxed().toList().forEach(left::clear);
      }
    }
    checkCount("the complete rows that are left out", left.cardinality());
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
    RareValues.in(matrix, names::get, minCount).forEach(StudyLimits::refuseAsRare);
  }

  private static void refuseAsRare(String detail) {
    throw new SiteRefusal("refuses under accept.min-count", detail);
  }
}
