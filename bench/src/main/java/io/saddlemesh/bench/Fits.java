package io.saddlemesh.bench;

import com.fasterxml.jackson.databind.JsonNode;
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
    Path unmasked = shop.write("unmasked.yaml", problem);
    Path masked = shop.write("masked.yaml", problem + "privacy: masked\n");
    requireSame(
        shop.run(masked, "grpc").result().get("objective").asDouble(),
        shop.run(unmasked, "grpc").result().get("objective").asDouble());
    double[] seconds = CommandRunner.medians(5, ours(masked, "grpc"), ours(unmasked, "grpc"));
    FigureTable.atMost(
        "masked fit of " + name + " rows by ten sites over gRPC, against the unmasked fit",
        seconds[0],
        seconds[1],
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
    double optimum = Double.parseDouble(shop.time(python).output().strip());
    requireSame(shop.run(problem, "memory").result().get("objective").asDouble(), optimum);
    double[] seconds = CommandRunner.medians(9, ours(problem, "memory"), theirs(python));
    FigureTable.atMost(
        "whole fit of the breast cancer data, against scikit-learn",
        seconds[0],
        seconds[1],
        "s",
        1.5);
  }

  void dense() throws IOException, InterruptedException {
    Path file = LabelledRows.generate(500_000, 50, 50).write(shop.scratch().resolve("rows.libsvm"));
    Contest fit = contest(file, false);
    double[] seconds =
        CommandRunner.medians(5, ours(fit.problem(), "memory"), theirs(fit.liblinear()));
    FigureTable.atMost(
        "whole fit of 500,000 × 50 dense rows, against liblinear", seconds[0], seconds[1], "s", 1);
  }

  void sparse() throws IOException, InterruptedException {
    for (String columns : List.of("even", "text")) {
      Contest fit = contest(sparseRows(columns), false);
      String work =
          "whole fit of 100,000 × 100,000 sparse rows, " + columns + ", against liblinear";
      double[] seconds =
          CommandRunner.medians(
              5,
              theirs(fit.liblinear()),
              ours(fit.problem(), "memory"),
              ours(fit.problem(), "grpc"));
      FigureTable.atMost(work, seconds[1], seconds[0], "s", 1.5);
      FigureTable.ratio("the same in `grpc` mode", seconds[2], seconds[0], "s", "");
      JsonNode result = shop.result();
      double bytes = result.findValues("bytes_sent").stream().mapToDouble(JsonNode::asDouble).sum();
      FigureTable.alone(
          "sent in its " + result.get("exchanges") + " exchanges", bytes / 1e6, "MB", "");
    }
  }

  void lasso() throws IOException, InterruptedException {
    for (String columns : List.of("even", "text")) {
      Contest fit = contest(sparseRows(columns), true);
      double[] seconds =
          CommandRunner.medians(5, ours(fit.problem(), "memory"), theirs(fit.liblinear()));
      FigureTable.atMost(
          "the same rows with l1, " + columns + ", against liblinear's `-s 6`",
          seconds[0],
          seconds[1],
          "s",
          3);
    }
  }

  /** The generator is among the reference cases, which are kept beside the repository. */
  private Path sparseRows(String columns) throws IOException, InterruptedException {
    Path file = shop.scratch().resolve("rows.libsvm");
    Path generator = shop.root().resolveSibling("shared/tools/sparse-rows");
    shop.time(List.of(generator.toString(), columns, file.toString()));
    return file;
  }

  /** A problem that both solve to the same gap. */
  private record Contest(Path problem, List<String> liblinear) {}

  /** There is no intercept, as liblinear would penalise it. It gets its loosest sufficient -e. */
  private Contest contest(Path file, boolean l1) throws IOException, InterruptedException {
    LabelledRows data = LabelledRows.read(file);
    double optimum = data.objective(weights(liblinear(file, l1, l1 ? 1e-7 : 1e-9)), l1);
    double tolerance = 1e-2;
    while (data.objective(weights(liblinear(file, l1, tolerance)), l1) > optimum * (1 + GAP)) {
      tolerance /= Math.sqrt(10);
    }
    String text = problem(file, ", intercept: false");
    Path problem = shop.write("rows.yaml", l1 ? text.replace("l2:", "l1:") : text);
    CommandRunner.Run run = shop.run(problem, "memory");
    requireSame(
        data.objective(new ObjectMapper().convertValue(run.result().get("x"), double[].class), l1),
        optimum);
    return new Contest(problem, liblinear(file, l1, tolerance));
  }

  private CommandRunner.Measure ours(Path problem, String mode) {
    return () -> shop.run(problem, mode).seconds();
  }

  private CommandRunner.Measure theirs(List<String> command) {
    return () -> shop.time(command).seconds();
  }

  private static List<String> liblinear(Path file, boolean l1, double tolerance) {
    return List.of(
        "liblinear-train",
        "-q",
        "-s",
        l1 ? "6" : "0",
        "-c",
        "1",
        "-e",
        "" + tolerance,
        file.toString(),
        "model");
  }

  private double[] weights(List<String> command) throws IOException, InterruptedException {
    shop.time(command);
    List<String> model = Files.readAllLines(shop.scratch().resolve("model"));
    double sign = model.contains("label 1 -1") ? 1 : -1;
    return model.subList(model.indexOf("w") + 1, model.size()).stream()
        .mapToDouble(line -> sign * Double.parseDouble(line))
        .toArray();
  }

  private static void requireSame(double ours, double theirs) throws IOException {
    if (!(Math.abs(ours - theirs) <= GAP * Math.abs(theirs))) {
      throw new IOException("the objectives differ: " + ours + " against " + theirs);
    }
  }
}
