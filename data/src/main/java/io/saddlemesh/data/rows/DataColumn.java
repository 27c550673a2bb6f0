package io.saddlemesh.data.rows;

import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.FormulaCoding.Variable;
import io.saddlemesh.formula.Labels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One value for each row, as a column of a table or an expression has. Its arrays are shared. */
public sealed interface DataColumn {
  int rows();

  boolean isMissing(int row);

  DataColumn select(int[] rows);

  /** The values as levels. */
  Factor asFactor();

  /** The type of these values and the levels that occur among them. */
  Variable coding();

  /** Numbers, with NaN for a missing one. If they are logical, TRUE is 1 and FALSE is 0. */
  record Numbers(double[] values, boolean logical) implements DataColumn {
    @Override
    public int rows() {
      return values.length;
    }

    @Override
    public boolean isMissing(int row) {
      return Double.isNaN(values[row]);
    }

    @Override
    public Numbers select(int[] rows) {
      double[] selected = new double[rows.length];
      Arrays.setAll(selected, k -> values[rows[k]]);
      return new Numbers(selected, logical);
    }

    @Override
    public Factor asFactor() {
      Map<Double, Integer> seen = new LinkedHashMap<>();
      int[] codes = new int[values.length];
      Arrays.setAll(
          codes, row -> isMissing(row) ? -1 : seen.computeIfAbsent(values[row], v -> seen.size()));
      Stream<String> levels =
          seen.keySet().stream().map(logical ? Labels::ofTruth : Labels::ofLevel);
      return Factor.of(codes, levels.toList(), !logical);
    }

    @Override
    public Variable coding() {
      if (Arrays.stream(values).allMatch(Double::isNaN)) {
        return Variable.NONE;
      }
      return logical
          ? Variable.of(FormulaCoding.Type.LOGICAL, asFactor().levels())
          : Variable.of(FormulaCoding.Type.NUMBER, List.of());
    }
  }

  /**
   * Text or the levels of a factor.
   *
   * @param codes each row's place among the levels, or -1 if its value is missing
   * @param levels distinct and in no particular order; some may not occur
   * @param numerals whether the levels were numbers
   */
  record Factor(int[] codes, List<String> levels, boolean numerals) implements DataColumn {
    /** Makes a factor from labels of which some may be equal, or null for a missing value. */
    public static Factor of(
        int[] codes, List<? extends @Nullable String> labels, boolean numerals) {
      Map<String, Integer> places = new LinkedHashMap<>();
      int[] moved = new int[labels.size()];
      for (int code = 0; code < moved.length; code++) {
        String label = labels.get(code);
        moved[code] = label == null ? -1 : places.computeIfAbsent(label, key -> places.size());
      }
      return new Factor(recode(codes, moved), List.copyOf(places.keySet()), numerals);
    }

    private static int[] recode(int[] codes, int[] moved) {
      return Arrays.stream(codes).map(code -> code < 0 ? -1 : moved[code]).toArray();
    }

    /** Each row's place in a list of levels; -1 if its value is missing or is not in the list. */
    public int[] codesIn(List<String> agreed) {
      Map<String, Integer> places = new HashMap<>();
      agreed.forEach(level -> places.putIfAbsent(level, places.size()));
      return recode(
          codes, levels.stream().mapToInt(level -> places.getOrDefault(level, -1)).toArray());
    }

    @Override
    public int rows() {
      return codes.length;
    }

    @Override
    public boolean isMissing(int row) {
      return codes[row] < 0;
    }

    @Override
    public Factor select(int[] rows) {
      return new Factor(Arrays.stream(rows).map(row -> codes[row]).toArray(), levels, numerals);
    }

    @Override
    public Factor asFactor() {
      return this;
    }

    @Override
    public Variable coding() {
      BitSet seen = new BitSet();
      Arrays.stream(codes).filter(code -> code >= 0).forEach(seen::set);
      return seen.isEmpty()
          ? Variable.NONE
          : Variable.of(
              numerals ? FormulaCoding.Type.NUMERALS : FormulaCoding.Type.TEXT,
              seen.stream().mapToObj(levels::get).toList());
    }
  }
}
