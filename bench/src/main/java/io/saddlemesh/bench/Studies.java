package io.saddlemesh.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Studies of logistic models by three sites. */
final class Studies {
  private static final int SITES = 3;

  private final CommandRunner shop;

  Studies(CommandRunner shop) {
    this.shop = shop;
  }

  /** A small model on sites that are up already, from the coordinator's start to its exit. */
  void standing() throws IOException, InterruptedException {
    writeTables(600, 5);
    String study = study(List.of(formula(5, 0)));
    Path whole = shop.write("study.yaml", study);
    try (LoopbackDeployment sites = LoopbackDeployment.standing(shop, study, SITES)) {
      sites.finish();
      double[] seconds =
          CommandRunner.medians(
              9, sites::runAgain, () -> seconds(whole, "grpc"), () -> seconds(whole, "memory"));
      FigureTable.atMost(
          "a further small model on three standing sites, against `run`",
          seconds[0],
          seconds[1],
          "s",
          1);
      FigureTable.ratio("the same against `run --mode memory`", seconds[0], seconds[2], "s", "");
    }
  }

  /** The first model has all columns, and each of the others leaves one out. */
  void tenModels() throws IOException, InterruptedException {
    writeTables(500_000, 50);
    List<String> formulas = IntStream.range(0, 10).mapToObj(k -> formula(50, k)).toList();
    Path ten = shop.write("ten.yaml", study(formulas));
    Path one = shop.write("one.yaml", study(formulas.subList(0, 1)));
    double[] seconds =
        CommandRunner.medians(3, () -> seconds(ten, "grpc"), () -> seconds(one, "grpc"));
    FigureTable.atMost(
        "a study of ten models on 500,000 × 50 rows, against one of them",
        seconds[0],
        seconds[1],
        "s",
        5);
  }

  private double seconds(Path problem, String mode) throws IOException, InterruptedException {
    return shop.time(shop.runCommand(problem, mode)).seconds();
  }

  /** The regression of y on the columns x1, x2 and so on, without the one numbered {@code less}. */
  private static String formula(int columns, int less) {
    return IntStream.rangeClosed(1, columns)
        .filter(j -> j != less)
        .mapToObj(j -> "x" + j)
        .collect(Collectors.joining(" + ", "y ~ ", ""));
  }

  private static String study(List<String> formulas) {
    StringBuilder text =
        new StringBuilder("version: 1\ngraph: {kind: ring, agents: " + SITES + "}\nagents:\n");
    for (int site = 1; site <= SITES; site++) {
      text.append("  agent-%d: {data: site-%1$d.csv}\n".formatted(site));
    }
    text.append("analyses:\n");
    for (int k = 0; k < formulas.size(); k++) {
      text.append("  model-%d: {formula: '%s', family: binomial}\n".formatted(k, formulas.get(k)));
    }
    return text.toString();
  }

  /** Deals the rows out to the sites in turn. */
  private void writeTables(int rows, int columns) throws IOException {
    LabelledRows data = LabelledRows.generate(rows, columns, columns);
    for (int site = 1; site <= SITES; site++) {
      try (Writer out = Files.newBufferedWriter(shop.scratch().resolve("site-" + site + ".csv"))) {
        out.append(formula(columns, 0).replaceAll(" [~+] ", ",")).append('\n');
        for (int r = site - 1; r < rows; r += SITES) {
          StringBuilder line = new StringBuilder(data.labels()[r] > 0 ? "1" : "0");
          for (double value : data.values()[r]) {
            line.append(',').append(value);
          }
          out.append(line).append('\n');
        }
      }
    }
  }
}
