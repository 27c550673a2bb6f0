package io.saddlemesh.cli.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;

/** Small problems for the deployment tests. */
final class SampleProblems {
  static final String HOSTILE = "../$(touch x) ${HOME}: \"é\" #";

  private SampleProblems() {}

  /** A regression whose rows are shared out over a path of three agents, under prox. */
  static Path regression(Path folder, int rows, String... names) throws IOException {
    StringBuilder table = new StringBuilder("dose,age,y\n");
    Random random = new Random(7);
    for (int row = 0; row < rows; row++) {
      double dose = 1000 + row + 0.25;
      double age = random.nextDouble() * 60;
      table.append(dose + "," + age + "," + (0.3 * dose - age + random.nextGaussian()) + "\n");
    }
    Files.writeString(folder.resolve("rows.csv"), table);
    return Files.writeString(
        folder.resolve("problem.yaml"),
        """
        version: 1
        graph:
          edges: [['%s', '%s'], ['%2$s', '%s']]
        model: {loss: huber, delta: 1, l2: 0.1}
        data: {file: rows.csv, target: y, split: blocks}
        """
            .formatted(names[0], names[1], names[2]));
  }

  /** The path ann - bob - cat under pd, for a fixed number of rounds. */
  static Path terms(Path folder, long rounds, String clock) throws IOException {
    return Files.writeString(
        folder.resolve("problem.yaml"),
        """
        version: 1
        graph:
          edges: [[ann, bob], [bob, cat]]
        method: {name: pd, step: {scale: 1, power: 0.6}}
        stop: {rounds: %s}
        clock: {%s}
        agents:
          ann:
            objective: [{kind: squared-distance, center: [1.125, 2]}, {kind: l1, weight: 0.1}]
          bob:
            objective: [{kind: squared-distance, center: [-3.375, 4]}]
            set: {kind: box, lower: -10, upper: 3}
          cat:
            objective: [{kind: distance, center: [7.625, 6]}]
            start: 5
        """
            .formatted(rounds, clock));
  }

  /** A masked study on a table each for ann, bob and cat, of which it leaves one column unused. */
  static Path study(Path folder) throws IOException {
    Random random = new Random(7);
    for (String site : List.of("ann", "bob", "cat")) {
      StringBuilder table = new StringBuilder("dose;age;ward;y\n");
      for (int row = 0; row < 40; row++) {
        int dose = random.nextInt(10);
        int age = row == 0 ? 999 : 20 + random.nextInt(60);
        table.append(dose + ";" + age + ";w" + row % 2 + ";" + (dose + random.nextInt(9)) + "\n");
      }
      Files.writeString(folder.resolve(site + ".csv"), table);
    }
    return Files.writeString(
        folder.resolve("study.yaml"),
        """
        version: 1
        graph: {kind: ring, agents: [ann, bob, cat]}
        privacy: masked
        data: {missing-values: [999]}
        agents: {ann: {data: ann.csv}, bob: {data: bob.csv}, cat: {data: {file: cat.csv}}}
        analyses:
          fit: {formula: y ~ dose + age, weights: 1.0}
        """);
  }

  /** The farmer of the examples, with a year each for ann, bob and cat. */
  static Path program(Path folder) throws IOException {
    Path examples = Lab.ROOT.resolve("examples");
    return Files.writeString(
        folder.resolve("farmer.yaml"),
        Files.readString(examples.resolve("farmer.yaml"))
            .replace("poor:", "ann:")
            .replace("fair:", "bob:")
            .replace("good:", "cat:")
            .replaceAll("data/[^,]*", "'" + Matcher.quoteReplacement(examples + "/") + "$0'"));
  }
}
