package io.saddlemesh.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Real runs of the command line, for the page to show. */
final class Runs {
  /** Three agents on a path, one with a hostile name, and two variables. */
  static final String PARTIES =
      """
      version: 1
      graph: {edges: [[north, 'NAME'], ['NAME', south]]}
      reference: [2, 20]
      agents:
        north: {objective: [{kind: squared-distance, center: [1, 10]}]}
        'NAME': {objective: [{kind: squared-distance, center: [2, 20]}]}
        south: {objective: [{kind: squared-distance, center: [3, 30]}]}
      """
          .replace("NAME", Browser.HOSTILE);

  record Output(int exit, String text) {}

  private Runs() {}

  static Output saddlemesh(Object... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter both = new PrintWriter(text, true);
    int exit =
        Main.execute(both, both, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new Output(exit, text.toString());
  }

  /** Runs a problem in memory, and returns its output folder. */
  static Path run(Path folder, String name, String problem) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".yaml"), problem);
    Path out = folder.resolve(name);
    Output output = saddlemesh("run", file, "--mode", "memory", "--out", out);
    assertThat(out.resolve("report.html")).as(output.text()).exists();
    return out;
  }
}
