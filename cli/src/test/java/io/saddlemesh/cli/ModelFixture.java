package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands on a model of three sites, beside an agent without rows. */
abstract class ModelFixture {
  static final Path EXAMPLES = Path.of("../examples/data").toAbsolutePath();

  @TempDir Path folder;

  /** The sites have the examples' doctor visits. */
  Path visits(String model, String data) throws IOException {
    StringBuilder agents = new StringBuilder("agents:\n");
    for (String site : List.of("north", "south", "coast")) {
      agents.append(
          "  " + site + ": {data: '" + EXAMPLES.resolve("visits-" + site + ".csv") + "'}\n");
    }
    return problem(model, data, agents.toString());
  }

  /** One file is shared out. */
  Path shared(String model, String data, String rows) throws IOException {
    Files.writeString(folder.resolve("rows.csv"), rows);
    return problem(model, "file: rows.csv, " + data, "");
  }

  Path problem(String model, String data, String more) throws IOException {
    return Files.writeString(
        folder.resolve("p.yaml"),
        "graph: {kind: ring, agents: [north, south, coast, relay]}\nmodel: {%s}\ndata: {%s}\n%s"
            .formatted(model, data, more));
  }

  /** A study of the examples' doctor visits. */
  Path study(String analyses, String more) throws IOException {
    StringBuilder text =
        new StringBuilder(
            "graph: {kind: ring, agents: [relay, north, south, coast]}\nanalyses:\n"
                + analyses
                + more
                + "\nagents:\n");
    for (String site : List.of("north", "south", "coast")) {
      text.append(
          "  %s: {data: '%s'}\n".formatted(site, EXAMPLES.resolve("visits-" + site + ".csv")));
    }
    return Files.writeString(folder.resolve("p.yaml"), text);
  }

  /** Expects the first numbers of the row that starts with these cells. */
  void expect(String file, String start, double... values) throws IOException {
    String row =
        Files.readAllLines(out().resolve(file)).stream()
            .filter(line -> line.startsWith(start + ","))
            .findFirst()
            .orElseThrow();
    String[] cells = row.substring(start.length() + 1).split(",", -1);
    for (int k = 0; k < values.length; k++) {
      assertThat(Double.parseDouble(cells[k]))
          .as("%s: %s", file, row)
          .isCloseTo(values[k], within(2e-5 * Math.abs(values[k])));
    }
  }

  static String execute(int exit, Object... arguments) {
    StringWriter said = new StringWriter();
    PrintWriter both = new PrintWriter(said, true);
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    assertThat(Main.execute(both, both, words)).as("%s", said).isEqualTo(exit);
    return said.toString();
  }

  Path out() {
    return folder.resolve("out");
  }

  String run(int exit, Path problem) {
    return execute(exit, "run", problem, "--mode", "memory", "--overwrite", "--out", out());
  }

  JsonNode result() throws IOException {
    return new ObjectMapper().readTree(out().resolve("result.json").toFile());
  }

  String predict(int exit, String rows) throws IOException {
    return execute(exit, "predict", out(), Files.writeString(folder.resolve("new.csv"), rows));
  }
}
