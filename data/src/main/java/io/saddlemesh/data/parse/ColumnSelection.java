package io.saddlemesh.data.parse;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.NameIndex;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.protocol.layout.ColumnCodes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which columns of a table are the features and the target, from the names and numbers given. */
final class ColumnSelection {
  /** The role of a column that is not read. */
  static final int UNUSED = -1;

  /** The role of the target. A feature's role is its place among the features. */
  static final int TARGET = -2;

  private static final int SHOWN = 40;

  private final DataSpec spec;
  private final TargetKind goal;
  private final TableHeader heading;
  private final List<String> names;
  private final NameIndex index;
  private final int[] roles;
  private final List<Integer> features = new ArrayList<>();
  private final BitSet categorical = new BitSet();
  private final List<String> notes = new ArrayList<>();
  private final List<String> absent = new ArrayList<>();
  private final Map<ExtraColumn, Integer> extras = new EnumMap<>(ExtraColumn.class);
  private int target = -1;

  ColumnSelection(DataSpec spec, TargetKind goal, TableHeader heading, TablePreview sample) {
    this.spec = spec;
    this.goal = goal;
    this.heading = heading;
    this.names = takesColumnsInOrder() ? spec.features() : heading.names();
    this.index = new NameIndex(names);
    this.roles = new int[names.size()];
    Arrays.fill(roles, UNUSED);
    if (goal == TargetKind.COLUMNS) {
      addColumnsThatExist();
      return;
    }
    if (!goal.predicts()) {
      target = findTarget();
      roles[target] = TARGET;
    }
    List<String> ignore = new ArrayList<>();
    for (String name : spec.ignore()) {
      boolean lacking = index.find(name) == NameIndex.ABSENT && position(name, names.size()) < 0;
      (lacking && spec.ignoreIsCommon() ? absent : ignore).add(name);
    }
    BitSet ignored = findAll(ignore, "ignore");
    categorical.or(findAll(spec.categorical(), "categorical"));
    if (target >= 0 && ignored.get(target)) {
      throw bad("the target '" + name(target) + "' is also listed under `ignore`");
    }
    spec.design().extras().forEach(this::findExtra);
    for (String feature : spec.features()) {
      int column = find(feature, "features");
      if (!ignored.get(column)) {
        addFeature(column);
      }
    }
    for (int column = 0;
        column < roles.length && !spec.listsFeatures() && !goal.predicts();
        column++) {
      if (column != target
          && !isExtra(column)
          && !ignored.get(column)
          && isFeature(column, sample)) {
        addFeature(column);
      }
    }
    extras.forEach(this::addExtra);
    requireDistinctNames();
  }

  /** Takes those of the features that the table has, or all columns if no feature is named. */
  private void addColumnsThatExist() {
    List<String> wanted = spec.features().isEmpty() ? names : spec.features();
    wanted.stream().mapToInt(index::find).filter(c -> c >= 0).distinct().forEach(this::addFeature);
  }

  private void findExtra(ExtraColumn extra, String name) {
    extras.put(extra, find(name, extra.key()));
  }

  private void addExtra(ExtraColumn extra, int column) {
    if (roles[column] != UNUSED || categorical.get(column)) {
      throw bad(
          "`%s` names the column '%s', which has another use too; give each use a column of its own"
              .formatted(extra.key(), name(column)));
    }
    addFeature(column);
  }

  boolean isExtra(int column) {
    return extras.containsValue(column);
  }

  /** The design, with each column by its name in the file. */
  DesignSpec design() {
    Map<ExtraColumn, String> named = new EnumMap<>(ExtraColumn.class);
    extras.forEach((extra, column) -> named.put(extra, name(column)));
    Map<String, String> baselines = new TreeMap<>();
    for (Map.Entry<String, String> entry : spec.design().baselines().entrySet()) {
      int column = find(entry.getKey(), "baseline");
      if (column != target && (roles[column] == UNUSED || !categorical.get(column))) {
        throw bad(
            "`baseline` names the column '"
                + name(column)
                + "', which is not a feature under `categorical`");
      }
      if (baselines.put(name(column), entry.getValue()) != null) {
        throw bad("`baseline` names the column '" + name(column) + "' twice");
      }
    }
    ColumnCodes codes = spec.design().codes();
    return new DesignSpec(
        named,
        spec.design().firstIsBaseline(),
        baselines,
        new ColumnCodes(
            byName(codes.missing(), "missing-values", false),
            byName(codes.notMissing(), "not-missing", true)),
        spec.design().eventLabels());
  }

  /** The codes of the columns in use, by their names in the file. */
  private Map<String, List<String>> byName(
      Map<String, List<String>> codes, String key, boolean needsText) {
    Map<String, List<String>> named = new TreeMap<>();
    codes.forEach(
        (given, values) -> {
          int column = find(given, key);
          if (roles[column] == UNUSED) {
            return;
          }
          if (needsText && !holdsText(column) && goal != TargetKind.COLUMNS) {
            throw bad(
                "`%s` names the column '%s', which is read as numbers; list it under `categorical`"
                    .formatted(key, name(column)));
          }
          if (named.put(name(column), values) != null) {
            throw bad("`%s` names the column '%s' twice".formatted(key, name(column)));
          }
        });
    return named;
  }

  /** The column that says which rows are events; -1 if there is none. */
  int event() {
    return extras.getOrDefault(ExtraColumn.EVENT, -1);
  }

  /** New rows without a header may hold just the model's columns, in the model's order. */
  private boolean takesColumnsInOrder() {
    return goal.predicts()
        && !heading.hasHeader()
        && heading.names().size() == spec.features().size()
        && spec.features().stream().anyMatch(name -> position(name, heading.names().size()) < 0)
        && (spec.format().containsKey("header")
            || spec.features().stream().allMatch(name -> position(name, Integer.MAX_VALUE) >= 0));
  }

  /**
   * The column, from 0, that a number from 1 stands for; negative if the text is no such number.
   */
  static int position(String text, int width) {
    String digits = text.strip();
    boolean whole = !digits.isEmpty() && digits.length() < 9;
    for (int i = 0; whole && i < digits.length(); i++) {
      whole = digits.charAt(i) >= '0' && digits.charAt(i) <= '9';
    }
    return whole && Integer.parseInt(digits) <= width ? Integer.parseInt(digits) - 1 : -1;
  }

  private int findTarget() {
    if (spec.target() == null) {
      throw bad("set `target` to the column to predict; " + offerColumns());
    }
    return find(spec.target(), "target");
  }

  private BitSet findAll(List<String> wanted, String key) {
    BitSet columns = new BitSet();
    for (String name : wanted) {
      columns.set(find(name, key));
    }
    return columns;
  }

  private int find(String name, String key) {
    int column = index.find(name);
    if (column == NameIndex.AMBIGUOUS) {
      throw bad("several columns are called '" + name + "'; rename one, or give its number from 1");
    }
    column = column >= 0 ? column : position(name, names.size());
    if (column < 0) {
      String user = goal.predicts() ? "the model needs" : "`" + key + "` names";
      throw bad(user + " the column '" + name + "', which is not there; " + offerColumns());
    }
    return column;
  }

  private String offerColumns() {
    if (!heading.hasHeader()) {
      return "no header was found (`header` overrules that), so the columns go by number, from 1 to "
          + names.size();
    }
    return "the columns are "
        + Text.list(names.stream().filter(name -> !name.isEmpty()).toList(), SHOWN);
  }

  /** Unnamed columns at the left are a row index. Elsewhere they count unless they are empty. */
  private boolean isFeature(int column, TablePreview sample) {
    if (!isUnnamed(column) || categorical.get(column)) {
      return true;
    }
    boolean leading = true;
    for (int c = 0; c < column && leading; c++) {
      leading = isUnnamed(c);
    }
    if (sample.typical().stream().allMatch(row -> row.cell(column).isEmpty())) {
      return false;
    }
    notes.add(
        "column "
            + (column + 1)
            + " has no name and "
            + (leading ? "is left out as a row index" : "goes by its number"));
    return !leading;
  }

  private boolean isUnnamed(int column) {
    String name = names.get(column);
    return name.isEmpty()
        || (name.startsWith("Unnamed: 0") && name.matches("Unnamed: 0(\\.\\d+)?"));
  }

  private void addFeature(int column) {
    if (roles[column] != UNUSED) {
      throw bad(
          "'"
              + name(column)
              + "' is listed under `features` "
              + (column == target ? "but is the target" : "twice"));
    }
    roles[column] = features.size();
    features.add(column);
  }

  private void requireDistinctNames() {
    Map<String, Integer> seen = new HashMap<>();
    for (int column = 0; column < roles.length; column++) {
      Integer other = roles[column] == UNUSED ? null : seen.put(name(column), column);
      if (other != null) {
        throw bad(
            "columns %s and %s are both called '%s'; rename one, or list its number under `ignore`"
                .formatted(other + 1, column + 1, name(column)));
      }
    }
  }

  private BadInputException bad(String cause) {
    return new BadInputException(spec.file() + ": " + cause);
  }

  /** The role of each column of the file. */
  int[] roles() {
    return roles;
  }

  /** The column of each feature, and then each extra column. */
  List<Integer> features() {
    return features;
  }

  String name(int column) {
    return names.get(column).isEmpty() ? Integer.toString(column + 1) : names.get(column);
  }

  /** The names under a common {@code ignore} that are not columns of this table. */
  List<String> absent() {
    return absent;
  }

  /** The target's column; -1 if it is not read. */
  int target() {
    return target;
  }

  String targetName() {
    return target < 0 ? "" : name(target);
  }

  /** Whether a column that is read holds labels or levels. */
  boolean holdsText(int column) {
    return column == target
        ? goal == TargetKind.CLASSES
        : categorical.get(column) || (column == event() && !spec.design().eventLabels().isEmpty());
  }

  BitSet numericColumns() {
    BitSet numeric = new BitSet();
    for (int column = 0; column < roles.length; column++) {
      numeric.set(column, roles[column] != UNUSED && !holdsText(column));
    }
    return numeric;
  }

  List<String> notes() {
    return notes;
  }
}
