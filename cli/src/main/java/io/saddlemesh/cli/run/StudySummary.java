package io.saddlemesh.cli.run;

import io.saddlemesh.agent.study.kind.Analyses;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.StudyFiles;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.ResultTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints a study: each answer's tables on standard output, and why there is none on error. */
record StudySummary(PrintWriter out, PrintWriter err) {
  private static final int DIGITS = 5;

  /** More than a paper's table holds. */
  private static final int MOST_ROWS = 100;

  void print(Study study, List<AnalysisResult> results) {
    Map<String, String> headings = new HashMap<>();
    Analyses.read(study.asConfig())
        .forEach(each -> headings.put(each.name(), each.analysis().describe()));
    for (AnalysisResult result : results.stream().filter(AnalysisResult::isAnswered).toList()) {
      out.println();
      out.println(Text.printable(result.name() + ": " + headings.get(result.name())));
      AnalysisResult.Model model = result.model();
      if (model != null && !model.inference().refusal().isEmpty()) {
        printLasso(result, model);
      } else if (model != null) {
        byte[] digits = new byte[model.x().length];
        Arrays.fill(digits, (byte) model.digits());
        Layout names = new Layout(model.x().length, model.variables(), null);
        new InferenceSummary(
                StudyFiles.coefficients(model), model.x(), new Caveats(digits, ""), names)
            .lines()
            .forEach(out::println);
        result.tables().stream()
            .filter(table -> table.name().equals(ResultTable.SUMMARY))
            .flatMap(table -> table.rows().stream())
            .filter(row -> row.keys().contains("clusters") && row.values()[0] > 0)
            .forEach(row -> out.println("  Clusters: " + number(row.values()[0])));
      }
      for (ResultTable table : result.tables()) {
        // A model's own lines have its summary, and tests of one coefficient.
        boolean shown =
            (model == null && !table.name().equals(ResultTable.SURVIVAL))
                || (table.name().equals(ResultTable.TERMS)
                    && table.rows().stream().anyMatch(row -> row.values()[0] > 1));
        if (shown) {
          print(result.name(), table);
        }
      }
    }
    out.flush();
    for (AnalysisResult result : results) {
      if (!result.isAnswered()) {
        err.println(
            Text.printable(
                "\nerror: " + result.name() + " has no answer: " + result.explanation()));
      }
    }
    err.flush();
  }

  /** Prints the coefficients that are not 0, and the summary. */
  private void printLasso(AnalysisResult result, AnalysisResult.Model model) {
    List<ResultTable.Row> chosen =
        IntStream.range(0, model.x().length)
            .filter(j -> model.x()[j] != 0)
            .mapToObj(j -> ResultTable.Row.of(model.variables().get(j), model.x()[j]))
            .toList();
    print(result.name(), new ResultTable("coefficients", List.of("", "Estimate"), chosen));
    result.tables().stream()
        .filter(table -> table.name().equals(ResultTable.SUMMARY))
        .forEach(table -> print(result.name(), table));
  }

  private void print(String folder, ResultTable table) {
    List<List<String>> rows =
        new ArrayList<>(
            table.name().equals(ResultTable.SUMMARY) ? List.of() : List.of(table.columns()));
    for (ResultTable.Row row : table.rows().subList(0, Math.min(MOST_ROWS, table.rows().size()))) {
      rows.add(
          Stream.concat(
                  row.keys().stream(), Arrays.stream(row.values()).mapToObj(StudySummary::number))
              .toList());
    }
    // A curve's label says all that its group does.
    int first = Math.max(0, table.columns().indexOf("label"));
    rows.replaceAll(row -> row.subList(first, row.size()));
    InferenceSummary.aligned(rows)
        .forEach(
            line -> out.println(("  " + Text.printable(line).replace('\n', ' ')).stripTrailing()));
    if (table.rows().size() > MOST_ROWS) {
      out.println(
          "  and "
              + Text.grouped(table.rows().size() - MOST_ROWS)
              + " more in "
              + folder
              + "/"
              + table.name()
              + ".csv");
    }
  }

  private static String number(double value) {
    return Double.isNaN(value)
        ? ""
        : value == Math.rint(value) ? Text.exact(value) : Text.number(value, DIGITS);
  }
}
