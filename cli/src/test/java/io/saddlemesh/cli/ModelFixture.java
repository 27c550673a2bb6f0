package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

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
