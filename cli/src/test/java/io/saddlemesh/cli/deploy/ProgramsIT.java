package io.saddlemesh.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.saddlemesh.cli.Prerequisite;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramsIT {
  private static final String MODEL =
      """
      min
       3.17 secret_a + 5.23 secret_b + 1.9 tie
      st
       hidden_demand: 1.37 secret_a + 0.83 secret_b + tie >= %s
       hidden_mix: 0.61 secret_a - 2.9 secret_b <= 0.77
       pool: 1.21 secret_a + 0.43 secret_b - 4.7 tie >= 2.2
      end
      """;

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void open() {
    lab = new Lab(folder);
  }

  @AfterEach
  void close() {
    lab.close();
  }

  private JsonNode json(String file) throws IOException {
    return new ObjectMapper().readTree(folder.resolve(file).toFile());
  }

  /**
   * The six leading bytes of a size as a message holds them, which a sign or rounding leaves alone.
   */
  private static List<String> onTheWire(double value) {
    return Stream.of(value, -value)
        .map(
            signed ->
                ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putDouble(signed).array())
        .map(bytes -> new String(bytes, 2, 6, StandardCharsets.ISO_8859_1))
        .toList();
  }

  @Test
  void noRowAndNoPrivateVariableLeavesItsAgent() throws Exception {
    List<String> addresses = Lab.freeAddresses("127.0.0.1", "127.0.0.1", "127.0.0.1");
    String traffic;
    try (RecordingRelay organiser = new RecordingRelay(addresses.get(0));
        RecordingRelay ann = new RecordingRelay(addresses.get(1));
        RecordingRelay bob = new RecordingRelay(addresses.get(2))) {
      Files.writeString(
          folder.resolve("coordinator.yaml"),
          "graph: {edges: [[ann, bob]]}\nlisten: " + addresses.get(0));
      List<Lab.Job> jobs =
          List.of(
              lab.start(Lab.saddlemesh("coordinator", "coordinator.yaml", "--out", "organiser")),
              agent("ann", 11.3, organiser, addresses.get(1), ann),
              agent("bob", 17.9, organiser, addresses.get(2), bob));
      for (Lab.Job job : jobs) {
        job.expect(0);
      }
      traffic = organiser.traffic() + ann.traffic() + bob.traffic();
    }
    StringBuilder kept = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder.resolve("organiser"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        kept.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    double tie = json("organiser/result.json").at("/x/0").asDouble();
    assertThat(tie).isPositive();
    assertThat(traffic).contains("tie", "pool", onTheWire(tie).get(0));
    assertThat(kept).contains("pool", Double.toString(tie).substring(0, 9));
    assertThat(traffic + kept).doesNotContain("secret_", "hidden_");
    DoubleStream.of(3.17, 5.23, 1.37, 0.83, 0.61, 2.9, 0.77, 1.21, 0.43)
        .forEach(coefficient -> assertThat(traffic).doesNotContain(onTheWire(coefficient)));
    for (String name : List.of("ann", "bob")) {
      for (String variable : List.of("secret_a", "secret_b")) {
        double value =
            json("results/agents/" + name + ".json").at("/variables/" + variable).asDouble();
        assertThat(value).isPositive();
        assertThat(traffic).doesNotContain(onTheWire(value));
        assertThat(kept).doesNotContain(Double.toString(value).substring(0, 9));
      }
    }
  }

  private Lab.Job agent(
      String name, double demand, RecordingRelay organiser, String listen, RecordingRelay own)
      throws IOException {
    Files.writeString(folder.resolve(name + ".lp"), MODEL.formatted(demand));
    Files.writeString(
        folder.resolve(name + ".yaml"),
        "{name: %s, coordinator: '%s', listen: '%s', advertise: '%s', program: {file: %1$s.lp, shared: tie, coupled: pool}}"
            .formatted(name, organiser.address(), listen, own.address()));
    return lab.start(Lab.saddlemesh("agent", name + ".yaml"));
  }

  @Test
  void theGuideLeadsFromPulpToItsAnswer() throws Exception {
    String python = "/usr/bin/python3";
    Prerequisite.need(lab.succeeds(python, "-c", "import pulp"), "Debian's python3-pulp");
    String page = Files.readString(Lab.ROOT.resolve("docs/planners.md"));
    Files.writeString(folder.resolve("model.py"), block(page, "python", "model.lp"));
    Files.writeString(folder.resolve("pooled.yaml"), block(page, "yaml", "model.lp"));
    lab.run(List.of(python, "model.py"));
    assertThat(lab.run(Lab.saddlemesh("run", "pooled.yaml", "--out", "pooled")))
        .contains("objective  680466.6667 ");

    Files.writeString(folder.resolve("south.py"), block(page, "python", "LpProblem(\"south\")"));
    Files.writeString(folder.resolve("plan.yaml"), block(page, "yaml", "agents:\n"));
    Files.writeString(folder.resolve("north.lp"), north());
    lab.run(List.of(python, List.of("south.py", "0")));
    String said = lab.run(Lab.saddlemesh("run", "plan.yaml", "--out", "plan"));
    assertThat(said).contains("objective  680466.6667 ", "co2  -66.66667\n");
    JsonNode south = json("plan/agents/south.json");
    assertThat(south.at("/reduced_costs/tie_1").asDouble()).isCloseTo(-290 / 3.0, within(1e-9));

    lab.run(Lab.saddlemesh("run", "plan.yaml", "--mode", "processes", "--out", "apart"));
    JsonNode apart = ((ObjectNode) json("apart/agents/south.json")).without("run");
    assertThat(apart).isEqualTo(((ObjectNode) south).without("run"));
  }

  /** The guide's Pyomo model with the names that Pyomo writes, so that the test needs only PuLP. */
  private static String north() {
    return "min\n"
        + hourly("+ 20 coal(%1$d) + 60 gas(%1$d)\n", 0)
        + "st\n"
        + hourly("coal(%1$d) + gas(%1$d) - tie(%1$d) = %3$d\n", 0)
        + "250 <= coal(0) <= 350\n"
        + hourly("-50 <= coal(%1$d) - coal(%2$d) <= 50\n", 1)
        + "c_u_co2_:\n"
        + hourly("+ coal(%1$d) + 0.4 gas(%1$d)\n", 0)
        + "<= 8000\nbounds\n"
        + hourly("coal(%1$d) <= 500\ngas(%1$d) <= 300\n-150 <= tie(%1$d) <= 150\n", 0)
        + "end\n";
  }

  /** Fills in each hour, the hour before and the load. */
  private static String hourly(String line, int from) {
    return IntStream.range(from, 24)
        .mapToObj(t -> line.formatted(t, t - 1, 200 + 10 * t))
        .collect(Collectors.joining());
  }

  /** The first block of code in a language that holds a text. */
  private static String block(String page, String language, String text) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(match -> match.group(1))
        .filter(code -> code.contains(text))
        .findFirst()
        .orElseThrow();
  }
}
