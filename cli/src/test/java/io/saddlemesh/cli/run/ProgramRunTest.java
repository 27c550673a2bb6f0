package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.saddlemesh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramRunTest {
  private static final String PROBLEM =
      """
      graph: {kind: path, agents: [mill, hub, Plant_2]}
      agents:
        mill: {program: {file: mill.lp, shared: [flow], coupled: [gas]}}
        Plant_2: {program: {file: plant.lp, shared: [flow], coupled: [gas]}}
      """;

  @TempDir Path folder;
  private String said;

  /** Both have a private x. The optimum is x = 3 and 2, and flow = 2. */
  private void write(String millsRows) throws IOException {
    Files.writeString(
        folder.resolve("mill.lp"),
        "max\n5 x - flow + 10\nst\ngas: 2 x <= 3\ncap: x <= 3\n" + millsRows + "end\n");
    Files.writeString(
        folder.resolve("plant.lp"),
        "max\n3 x\nst\ngas: x <= 5\nsupply: x - flow <= 0\nroom: x <= 99\nend\n");
  }

  private int run(String settings, String... options) throws IOException {
    Path problem = Files.writeString(folder.resolve("problem.yaml"), PROBLEM + settings);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    Stream<String> command =
        Stream.of("run", problem.toString(), "--out", folder.resolve("out").toString());
    int code =
        Main.execute(out, out, Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    said = text.toString();
    return code;
  }

  private JsonNode read(String file) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("out").resolve(file).toFile());
  }

  private void assertFigure(String file, String pointer, double value) throws IOException {
    assertThat(read(file).at(pointer).asDouble(Double.NaN)).isCloseTo(value, within(1e-9));
  }

  @Test
  void eachPartyGetsItsOwnSolutionAndTheOrganiserTheTotals() throws IOException {
    write("");
    assertThat(run("")).as(said).isZero();
    assertThat(said)
        .contains(
            "primal residual",
            "objective  29 ",
            "below the maximum",
            "flow  2\n",
            "gas  2\n",
            "agents/");
    assertFigure("agents/mill.json", "/variables/x", 3);
    assertFigure("agents/mill.json", "/duals/cap", 1);
    assertFigure("agents/Plant_2.json", "/variables/x", 2);
    assertFigure("agents/Plant_2.json", "/duals/supply", 1);
    assertFigure("agents/Plant_2.json", "/duals/room", 0);
    assertFigure("result.json", "/program/prices/0", 2);
    assertThat(read("result.json").at("/agents/mill/objective").isNull()).isTrue();
    assertThat(folder.resolve("out/agents/hub.json")).doesNotExist();
  }

  @Test
  void aRunResumedInAnotherModeGivesTheSameBits() throws IOException {
    write("");
    assertThat(run("", "--mode", "grpc")).isZero();
    JsonNode undisturbed = read("agents/mill.json").<ObjectNode>require().without("run");
    assertThat(run("stop: {max-rounds: 20}\n", "--mode", "memory", "--overwrite")).isEqualTo(3);
    assertThat(read("agents/mill.json").get("status").asText()).isEqualTo("unsolved");
    assertThat(run("", "--mode", "memory", "--resume")).as(said).isZero();
    assertThat(said).contains("resuming from round 20");
    JsonNode resumed = read("agents/mill.json").<ObjectNode>require().without("run");
    assertThat(resumed).isEqualTo(undisturbed);
  }

  @Test
  void eachPartyIsToldWhichOfItsRowsAreToBlame() throws IOException {
    write("order: x >= 5\nspare: x + flow <= 50\n");
    assertThat(run("", "--mode", "memory")).isEqualTo(3);
    assertThat(said)
        .contains("mill: the certificate of infeasibility rests on its rows ")
        .doesNotContain("spare", "room", "supply");
    assertThat(read("agents/mill.json").get("rows").fieldNames())
        .toIterable()
        .contains("cap", "order");
    assertThat(read("result.json").toString()).doesNotContain("order");
  }

  @Test
  void warningsFromComparingTheFilesReachEachPartyInItsOwnProcess() throws IOException {
    Files.writeString(
        folder.resolve("mill.lp"),
        "min\nx\nst\ngas: x = 3\nuse: x - flow >= 0\nbounds\n-77 <= flow <= 5\nend\n");
    Files.writeString(
        folder.resolve("plant.lp"),
        "min\nx\nst\ngas: - x = 0\nuse: x + flow >= 0\nbounds\nflow <= 5\nend\n");
    assertThat(run("", "--mode", "processes")).as(said).isZero();
    for (String party : new String[] {"mill", "Plant_2"}) {
      assertThat(read("agents/" + party + ".json").get("warnings").toString())
          .contains("gas with opposite signs", "may be negative")
          .doesNotContain("77", ".lp");
    }
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    Main.execute(out, out, "check", folder.resolve("problem.yaml").toString());
    assertThat(text.toString())
        .contains("flow at mill: - flow + x >= 0", "flow at Plant_2: flow + x >= 0");
  }

  @Test
  void boundsThatContradictEachOtherNeedNoRow() throws IOException {
    write("bounds\n-9 <= flow <= -1\n");
    assertThat(run("", "--mode", "memory")).isEqualTo(3);
    assertThat(said)
        .contains(
            "mill: the certificate of infeasibility rests on its bounds on flow (from -9 to -1)\n");
  }
}
