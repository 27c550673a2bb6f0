package io.saddlemesh.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Whole fits of a logistic model by ten agents, against central solvers on the pooled rows. */
final class Fits {
  private static final double GAP = 1e-6;
  private static final String PYTHON = "/usr/bin/python3";

  private final CommandRunner shop;

  Fits(CommandRunner shop) {
    this.shop = shop;
  }

  static String problem(Path data, String more) {
    return """
        version: 1
        graph: {kind: ring, agents: 10}
        model: {loss: logistic, l2: 1%s}
        data: {file: '%s', positive: 1%s}
        """
        .formatted(more, data, data.toString().endsWith(".csv") ? ", target: y" : "");
  }

  /** Few rows show the cost of the keys, many columns that of the masks. */
  void masked() throws IOException, InterruptedException {
    againstPlain("1,000 × 20", LabelledRows.generate(1_000, 20, 20));
    againstPlain("100,000 × 50", LabelledRows.generate(100_000, 50, 50));
    againstPlain("8,000 × 120 sparse", LabelledRows.generate(8_000, 120, 20));
    againstPlain("10,000 × 200", LabelledRows.generate(10_000, 200, 200));
  }

  private void againstPlain(String name, LabelledRows data)
      throws IOException, InterruptedException {
    String problem = problem(data.write(shop.scratch().resolve("rows.libsvm")), "");
    Path plain = shop.write("plain.yaml", problem);
    Path masked = shop.write("masked.yaml", problem + "privacy: masked\n");
    requireSame(
        shop.run(masked, "grpc").result().get("objective").asDouble(),
        shop.run(plain, "grpc").result().get("objective").asDouble());
    FigureTable.atMost(
        "masked fit of " + name + " rows by ten sites over gRPC, against the plain fit",
        CommandRunner.median(5, () -> shop.run(masked, "grpc").seconds()),
        CommandRunner.median(5, () -> shop.run(plain, "grpc").seconds()),
        "s",
        1.5);
  }

  /** The Wisconsin breast cancer data, as scikit-learn ships it. */
  void small() throws IOException, InterruptedException {
    String script = shop.root().resolve("bench/fit.py").toString();
    Path data = shop.scratch().resolve("cancer.csv");
    shop.time(List.of(PYTHON, script, "export", data.toString()));
    Path problem = shop.write("cancer.yaml", problem(data, ""));
    List<String> python = List.of(PYTHON, script, "fit", data.toString());
    double theirs = Double.parseDouble(shop.time(python).output().strip());
    requireSame(shop.run(problem, "memory").result().get("objective").asDouble(), theirs);
    FigureTable.atMost(
        "whole fit of the breast cancer data, against scikit-learn",
        CommandRunner.median(9, () -> shop.run(problem, "memory").seconds()),
        CommandRunner.median(9, () -> shop.time(python).seconds()),
        "s",
        1.5);
  }

  void dense() throws IOException, InterruptedException {
    againstLiblinear("500,000 × 50 dense", LabelledRows.generate(500_000, 50, 50), 1);
  }

  void sparse() throws IOException, InterruptedException {
    againstLiblinear("100,000 × 100,000 sparse", LabelledRows.generate(100_000, 100_000, 50), 5);
  }

  /** There is no intercept, as liblinear would penalise it. It gets its loosest sufficient -e. */
  private void againstLiblinear(String name, LabelledRows data, double target)
      throws IOException, InterruptedException {
    Path file = data.write(shop.scratch().resolve("rows.libsvm"));
    double optimum = liblinearObjective(data, liblinear(file, 1e-9));
    double tolerance = 1e-2;
    while (liblinearObjective(data, liblinear(file, tolerance)) > optimum * (1 + GAP)) {
      tolerance /= Math.sqrt(10);
    }
    List<String> theirs = liblinear(file, tolerance);
    Path problem = shop.write("rows.yaml", problem(file, ", intercept: false"));
    var x = shop.run(problem, "memory").result().get("x");
    requireSame(data.objective(new ObjectMapper().convertValue(x, double[].class)), optimum);
    FigureTable.atMost(
        "whole fit of " + name + " rows, against liblinear",
        CommandRunner.median(3, () -> shop.run(problem, "memory").seconds()),
        CommandRunner.median(3, () -> shop.time(theirs).seconds()),
        "s",
        target);
  }

  private static List<String> liblinear(Path file, double tolerance) {
    return List.of(
        "liblinear-train",
        "-q",
        "-s",
        "0",
        "-c",
        "1",
        "-e",
        "" + tolerance,
        file.toString(),
        "model");
  }

  private double liblinearObjective(LabelledRows data, List<String> command)
      throws IOException, InterruptedException {
    shop.time(command);
    List<String> model = Files.readAllLines(shop.scratch().resolve("model"));
    double sign = model.contains("label 1 -1") ? 1 : -1;
    return data.objective(
        model.subList(model.indexOf("w") + 1, model.size()).stream()
            .mapToDouble(line -> sign * Double.parseDouble(line))
            .toArray());
  }

  private static void requireSame(double ours, double theirs) throws IOException {
    if (!(Math.abs(ours - theirs) <= GAP * Math.abs(theirs))) {
      throw new IOException("the objectives differ: " + ours + " against " + theirs);
    }
  }
}
