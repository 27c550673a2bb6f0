package io.saddlemesh.coordinator.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.Csv;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.storage.Folder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Writes coefficients.csv: one row for each variable, with every digit. */
public final class CoefficientsFile {
  public static final String NAME = "coefficients.csv";

  private CoefficientsFile() {}

  /** Writes the file, if the result has standard errors. */
  public static void publish(RunResult result, Folder out) {
    result
        .coefficients()
        .ifPresent(
            table ->
                publish(
                    table,
                    requireNonNull(result.answer()).x(),
                    requireNonNull(result.layout()),
                    out));
  }

  static void publish(CoefficientTable table, double[] x, Layout layout, Folder out) {
    if (table.refused().isEmpty()) {
      out.replace(NAME, stream -> stream.write(table(table, x, layout::name).getBytes(UTF_8)));
    }
  }

  static String table(CoefficientTable table, double[] x, IntFunction<String> names) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put("estimate", x);
    columns.put("standard_error", table.standardErrors());
    columns.put(table.statistic(), table.statistics());
    columns.put("p", table.pValues());
    columns.put("lower", table.lower());
    columns.put("upper", table.upper());
    if (!table.ratio().isEmpty()) {
      String ratio = table.ratio().replace(' ', '_');
      columns.put(ratio, table.ratios());
      columns.put(ratio + "_lower", table.ratioLower());
      columns.put(ratio + "_upper", table.ratioUpper());
    }
    columns.values().removeIf(column -> column.length < x.length); // A lasso has no errors.
    StringBuilder text = new StringBuilder("variable," + String.join(",", columns.keySet()) + "\n");
    for (int j = 0; j < x.length; j++) {
      text.append(Csv.cell(names.apply(j)));
      for (double[] column : columns.values()) {
        text.append(',').append(Double.isNaN(column[j]) ? "" : Double.toString(column[j]));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
