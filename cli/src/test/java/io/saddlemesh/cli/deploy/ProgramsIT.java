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
import java.util.stream.DoubleStream;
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
  void theManualsPageLeadsFromPulpToItsAnswer() throws Exception {
    String python = "/usr/bin/python3";
    Prerequisite.need(lab.succeeds(python, "-c", "import pulp"), "Debian's python3-pulp");
    String page = Files.readString(Lab.ROOT.resolve("docs/programs.md"));
    Files.writeString(folder.resolve("plants.py"), block(page, "python"));
    Files.writeString(folder.resolve("plants.yaml"), block(page, "yaml"));
    String said = "";
    for (String line : block(page, "sh").lines().toList()) {
      List<String> words = List.of(line.split(" "));
      List<String> arguments = words.subList(1, words.size());
      said =
          lab.run(
              words.get(0).equals("python3")
                  ? List.of(python, arguments)
                  : Lab.saddlemesh(arguments));
    }
    assertThat(said).contains("objective  4400 ", "gas  20\n");
    assertThat(json("plants/agents/steel.json").at("/variables/output").asDouble())
        .isCloseTo(40, within(1e-9));
    JsonNode glass = json("plants/agents/glass.json");
    assertThat(glass.at("/variables/output").asDouble()).isCloseTo(20, within(1e-9));

    lab.run(Lab.saddlemesh("run", "plants.yaml", "--mode", "processes", "--out", "apart"));
    JsonNode apart = ((ObjectNode) json("apart/agents/glass.json")).without("run");
    assertThat(apart).isEqualTo(((ObjectNode) glass).without("run"));
  }

  private static String block(String page, String language) {
    int start = page.indexOf("```" + language + "\n") + language.length() + 4;
    return page.substring(start, page.indexOf("```", start));
  }
}
