package io.saddlemesh.bench;

/** The paper's objectives and boxes under pd, repeated for any number of agents. */
final class PaperProblem {
  private PaperProblem() {}

  static String ring(int agents, int dimension, long rounds) {
    return on("{kind: ring, agents: " + agents + "}", agents, dimension, rounds);
  }

  static String on(String graph, int agents, int dimension, long rounds) {
    StringBuilder yaml =
        new StringBuilder("version: 1\ngraph: " + graph + "\nmethod: {name: pd}\n");
    yaml.append("stop: {rounds: " + rounds + "}\ndimension: " + dimension + "\nagents:\n");
    for (int i = 0; i < agents; i++) {
      int p = i % 10 + 1;
      yaml.append("  agent-" + (i + 1) + ":\n")
          .append("    objective: [{kind: squared-distance, center: " + 2 * p + "},")
          .append(" {kind: l1, weight: 0.1}]\n")
          .append("    set: {kind: box, lower: " + (p - 20) + ", upper: " + (15 - p) + "}\n");
    }
    return yaml.toString();
  }
}
