package io.saddlemesh.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real image under Testcontainers, undisturbed and with faults. */
class ContainersIT {
  /** In lockstep, enough rounds to outlast all four faults. */
  private static final long ROUNDS = 20_000;

  private static final String CLOCK = "window: 1, checkpoint-every: 200ms";

  @TempDir Path folder;
  private Lab lab;
  private String image;
  private Containers mesh;

  @BeforeEach
  void open() throws Exception {
    lab = new Lab(folder);
    image = Docker.image(lab);
    mesh = new Containers();
  }

  @AfterEach
  void close() {
    lab.close();
    if (mesh != null) {
      mesh.close();
    }
  }

  @Test
  void separateContainersGiveTheMemoryModesBits() throws Exception {
    Path problem = start(SampleProblems.regression(folder, 60, "ann", "bob", "cat"));
    JsonNode result = lab.assertSameBits(mesh.finish(folder.resolve("results")), problem);
    assertThat(result.get("status").asText()).isEqualTo("converged");
  }

  @Test
  void killsAPauseAndAPartitionChangeNoBit() throws Exception {
    Path problem = SampleProblems.terms(folder, ROUNDS, CLOCK);
    Files.writeString(problem, "trace: {every: 50}\n", StandardOpenOption.APPEND);
    start(problem);
    awaitProgress();

    for (String party : List.of("bob", "coordinator")) {
      mesh.kill(party);
      mesh.restart(party);
      awaitProgress();
    }

    mesh.pause("ann");
    awaitLog("coordinator", "waiting for ann");
    Lab.await("a health check", () -> mesh.state("bob").getHealth().getStatus().equals("healthy"));
    mesh.unpause("ann");
    awaitProgress();

    mesh.disconnect("cat");
    awaitLog("coordinator", "waiting for cat");
    // Long enough for cat to give its links up, so that TCP alone cannot restore them.
    awaitLog("cat", "nothing heard|is not known|no answer from");
    mesh.reconnect("cat");
    awaitProgress();

    JsonNode result = lab.assertSameBits(mesh.finish(folder.resolve("results")), problem);
    assertThat(result.get("recoveries").size()).isGreaterThanOrEqualTo(2);
    assertThat(result.get("recoveries").findValues("to"))
        .hasSize(result.get("recoveries").size())
        .allMatch(round -> round.asLong() > 0);
  }

  @Test
  void theRunGoesOnRoundALinkThatIsCutForGood() throws Exception {
    Path problem =
        SampleProblems.terms(folder, ROUNDS / 2, CLOCK + ", patience: 15s, dead-link: drop");
    Files.writeString(
        problem, Files.readString(problem).replace("[bob, cat]]", "[bob, cat], [cat, ann]]"));
    mesh.separateLink();
    start(problem);
    Lab.await("the first rounds", () -> mesh.round() > 0);
    mesh.cutLink();

    JsonNode result = Lab.result(mesh.finish(folder.resolve("results")));
    assertThat(result.get("changes")).hasSize(1);
    assertThat(result.at("/changes/0/agents")).hasToString("[\"ann\",\"bob\"]");
    lab.run(Lab.saddlemesh("run", problem, "--mode", "memory", "--out", "calm"));
    assertThat(result.get("objective").asDouble())
        .isCloseTo(Lab.result(folder.resolve("calm")).get("objective").asDouble(), within(1e-3));
  }

  private Path start(Path problem) throws Exception {
    lab.run(Lab.saddlemesh("deploy", problem, "--out", "out", "--image", image));
    mesh.start(image, folder.resolve("out"));
    return problem;
  }

  /** Waits for more rounds than could have been in flight, and for a checkpoint among them. */
  private void awaitProgress() throws Exception {
    long from = mesh.round();
    Lab.await("the rounds to go on", () -> mesh.round() > from + 1_000);
  }

  /** Waits for a new line in a party's log. */
  private void awaitLog(String party, String regex) throws Exception {
    int seen = mesh.log(party).length();
    Pattern line = Pattern.compile(regex);
    Lab.await(party + " to say: " + regex, () -> line.matcher(mesh.log(party)).find(seen));
  }
}
