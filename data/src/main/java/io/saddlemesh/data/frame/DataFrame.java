package io.saddlemesh.data.frame;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.NameIndex;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.parse.ColumnReader;
import io.saddlemesh.data.rows.ColumnFile;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.rows.DataColumn.Factor;
import io.saddlemesh.data.rows.DataColumn.Numbers;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A site's table, read once for all analyses of a study. Immutable. */
public final class DataFrame {
  /** As many as fit a line. */
  private static final int SHOWN_LEVELS = 8;

  private final @Nullable DataSpec spec;
  private final ColumnFile file;
  private final NameIndex index;
  private final @Nullable String site;
  private final Map<String, double[]> fitted;

  private DataFrame(
      @Nullable DataSpec spec,
      ColumnFile file,
      @Nullable String site,
      Map<String, double[]> fitted) {
    this.spec = spec;
    this.file = file;
    this.index = new NameIndex(file.header());
    this.site = site;
    this.fitted = fitted;
  }

  /**
   * Reads a table. A column that the file lacks is refused only when an expression uses it.
   *
   * @param site the value of the column {@code site}; null to take that from the file
   * @param columns the columns to keep; null for all
   */
  public static DataFrame read(
      DataSpec spec, @Nullable String site, @Nullable Set<String> columns) {
    ColumnFile file = ColumnReader.read(spec, columns == null ? Set.of() : columns, Set.of());
    return new DataFrame(spec, file, site, Map.of());
  }

  /** The table of an agent without data. It has no rows, and a column of every name. */
  public static DataFrame empty(String site) {
    ColumnFile file = new ColumnFile(List.of(), Map.of(), Map.of(), new int[0], "", "", List.of());
    return new DataFrame(null, file, site, Map.of());
  }

  /** The same table, in which {@code fitted(analysis)} has these values, one for each row. */
  public DataFrame withFitted(String analysis, double[] means) {
    Map<String, double[]> more = new HashMap<>(fitted);
    more.put(analysis, means);
    return new DataFrame(spec, file, site, more);
  }

  public int rows() {
    return file.lines().length;
  }

  /** The names of all columns of the file, also of those that were not kept. */
  public List<String> names() {
    return file.header().stream().filter(name -> !name.isEmpty()).toList();
  }

  /** The hash of the whole file as it is stored; empty if there is no file. */
  public String sha256() {
    return file.sha256();
  }

  /** What was left out or assumed, one line each, starting with the file's name. */
  public List<String> notes() {
    return file.notes();
  }

  /** One line on what was understood: rows, columns and dialect. */
  public String describe() {
    return spec == null
        ? "no data"
        : Text.count(rows(), "row")
            + ", "
            + Text.count(names().size(), "column")
            + "; "
            + file.dialect();
  }

  /** A line for each column that was kept, with its type, its values and the missing ones. */
  public List<String> describeColumns() {
    return new TreeMap<>(file.columns()).keySet().stream().map(this::describeColumn).toList();
  }

  private String describeColumn(int place) {
    DataColumn column = Objects.requireNonNull(file.columns().get(place));
    List<String> levels = column.asFactor().coding().levels();
    String values = Text.list(levels, SHOWN_LEVELS);
    if (column instanceof Numbers && levels.size() > SHOWN_LEVELS) {
      values = levels.get(0) + " to " + levels.get(levels.size() - 1);
    }
    String type =
        column instanceof Numbers numbers ? (numbers.logical() ? "logical" : "numbers") : "text";
    Integer stray = file.strayText().get(place);
    long missing = IntStream.range(0, rows()).filter(column::isMissing).count();
    return file.header().get(place)
        + ": "
        + (levels.isEmpty() ? "no values" : type + ", " + values)
        + (stray == null ? "" : "; mostly numbers, but not on line " + file.lines()[stray])
        + (missing == 0 ? "" : "; " + Text.grouped(missing) + " missing");
  }

  /** The values of an expression that is taken as labels, however many of them are numbers. */
  public DataColumn labels(Expr node) {
    return new Evaluator(this).labels(node);
  }

  public DataColumn evaluate(Expression expression) {
    return evaluate(expression.root());
  }

  /** The value of an expression in every row. */
  public DataColumn evaluate(Expr node) {
    return new Evaluator(this).evaluate(node);
  }

  /** The rows in which a condition is TRUE, and neither FALSE nor NA; all rows if there is none. */
  public BitSet subset(@Nullable Expression condition) {
    BitSet kept = new BitSet();
    kept.set(0, rows());
    if (condition != null) {
      if (!(evaluate(condition) instanceof Numbers truth) || !truth.logical()) {
        throw condition.root().error("a subset is a condition, such as age >= 40 or smoker == 1");
      }
      IntStream.range(0, rows()).filter(row -> truth.values()[row] != 1).forEach(kept::clear);
    }
    return kept;
  }

  /**
   * Looks up a column.
   *
   * @param asLabels whether the expression says that it holds labels, however many are numbers
   */
  DataColumn column(Expr.Name name, boolean asLabels) {
    if (site != null && name.name().equals(Expression.SITE)) {
      return new Factor(new int[rows()], List.of(site), false);
    }
    if (spec == null) {
      return new Numbers(new double[0], true);
    }
    int place = index.find(name.name());
    if (place == NameIndex.AMBIGUOUS) {
      throw name.error("several columns are called '" + name.name() + "'; rename one");
    }
    DataColumn column = file.columns().get(place);
    if (column == null) {
      throw name.unknown(names());
    }
    Integer stray = file.strayText().get(place);
    if (stray != null && !asLabels) {
      throw error(
          stray,
          "column '%s' holds numbers, but its cell on this line is not read as one; correct it, list it under `missing-values`, or write factor(%s)"
              .formatted(name.name(), name.label()));
    }
    return column;
  }

  double[] fitted(Expr.Name analysis) {
    double[] means = fitted.get(analysis.name());
    if (means == null) {
      throw analysis.error(
          "there are no fitted values of an analysis '" + analysis.name() + "' here");
    }
    return means;
  }

  /** Whether the settings say that labels such as Aa and aa are meant to differ. */
  boolean spellsExactly() {
    return spec == null || spec.coding().exactSpelling();
  }

  /** The refusal of a row. The cause must quote no cell, since it may be sent to other parties. */
  BadInputException error(int row, String cause) {
    return BadInputException.at(Objects.requireNonNull(spec).file(), file.lines()[row], cause);
  }
}
