package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.agent.method.ForwardingMethod;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.runtime.LocalAgent;
import io.saddlemesh.runtime.MemoryRun;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.NoFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Follows the solvers' attempts from the root's method to what the user reads. */
@Timeout(60)
class SolverOutputTest {
  private static final SolverAttempt NEWTON = SolverAttempt.of("newton", 0, "the loss has kinks");

  @TempDir Path folder;
  private List<String> printed;
  private String progressLine;

  /** Runs nine rounds, in which the root, agent-2, lists attempts that depend on the round. */
  private JsonNode run(String method, LongFunction<List<SolverAttempt>> attempts)
      throws IOException {
    ProblemFile problem =
        ProblemFile.read(SmallProblem.write(folder, "method: " + method + "\nstop: {rounds: 9}"));
    UnaryOperator<Method> listing =
        inner ->
            new ForwardingMethod(inner) {
              private long rounds;

              @Override
              public void receive(double[][] messages) {
                super.receive(messages);
                rounds++;
              }

              @Override
              public List<SolverAttempt> solvers() {
                return attempts.apply(rounds);
              }
            };
    List<LocalAgent> agents = new ArrayList<>();
    for (String name : problem.settings().graph().names()) {
      Methods methods =
          name.equals("agent-2") ? Methods.BUILT_IN.decoratedBy(listing) : Methods.BUILT_IN;
      agents.add(
          new LocalAgent(
              AgentSettings.of(name, problem.parties().get(name)).with(methods), new NoFolder()));
    }
    StringWriter text = new StringWriter();
    ProgressDisplay display = new ProgressDisplay(new PrintWriter(Writer.nullWriter()));
    RunStore store =
        new RunStore(new DiskFolder(folder, false), new NoFolder(), problem.settings());
    RunOutcome outcome =
        new MemoryRun(new RunSetup(problem.settings(), Map.of(), store, display), agents)
            .outcome()
            .join();
    new ResultSummary(new PrintWriter(text, true), new PrintWriter(Writer.nullWriter()))
        .print(outcome);
    printed = text.toString().lines().toList();
    progressLine = ProgressDisplay.line(display.latest(), problem.settings());
    return new ObjectMapper().readTree(folder.resolve("result.json").toFile());
  }

  @Test
  void namesTheSolverItsLatestIterationAndTheOneBeforeIt() throws IOException {
    JsonNode result =
        run(
            "prox",
            rounds ->
                List.of(
                    NEWTON,
                    new SolverAttempt(
                        "interior-point", rounds / 3, "", 12.5, 1e-5, 0.25, Double.NaN)));

    assertThat(printed.get(0))
        .startsWith("completed after 3 interior-point iterations (9 rounds), in ");
    assertThat(printed).contains("Newton's method was not used: the loss has kinks.");
    assertThat(progressLine)
        .startsWith("round 9 of 9 | interior-point iteration 3 | ")
        .endsWith(" s | objective 12.5 | primal 1e-5 | dual 0.25");
    assertThat(result.get("method").asText()).isEqualTo("prox");
    assertThat(result.get("solver").asText()).isEqualTo("interior-point");
    assertThat(result.get("iterations").asLong()).isEqualTo(3);
    assertThat(result.get("gave_up").toString())
        .isEqualTo("[{\"solver\":\"newton\",\"iterations\":0,\"reason\":\"the loss has kinks\"}]");
  }

  @Test
  void anEarlierAnswerStandsIfTheNextSolverGivesUp() throws IOException {
    JsonNode result =
        run(
            "prox",
            rounds ->
                List.of(
                    SolverAttempt.of("newton", 1, ""), SolverAttempt.of("admm", 7, "it stalled")));

    assertThat(printed.get(0)).startsWith("completed after 1 Newton iteration (9 rounds)");
    assertThat(printed).contains("ADMM gave up after 7 iterations: it stalled.");
    assertThat(result.get("solver").asText()).isEqualTo("newton");
  }

  @Test
  void theLastSolverIsNamedIfAllGiveUp() throws IOException {
    JsonNode result =
        run("prox", rounds -> List.of(NEWTON, SolverAttempt.of("admm", 7, "it stalled")));

    assertThat(result.get("solver").asText()).isEqualTo("admm");
    assertThat(result.get("gave_up").findValuesAsText("solver")).containsExactly("newton");
  }

  @Test
  void aFirstOrderMethodIsItsOwnSolver() throws IOException {
    JsonNode result = run("pd", rounds -> List.of());

    assertThat(printed.get(0)).startsWith("completed after 9 rounds of pd, in ");
    assertThat(progressLine).doesNotContain("iteration").contains("disagreement");
    assertThat(result.get("solver").asText()).isEqualTo("pd");
    assertThat(result.get("iterations").asLong()).isEqualTo(9);
  }

  @Test
  void noSolverIsGuessedForProx() {
    assertThat(SolverHistory.of(List.of(), MethodSpec.DEFAULT, 9).fields()).isEmpty();
  }

  @Test
  void aSiteLearnsTheSolversButNotTheTotalObjective() {
    SolverHistory solvers =
        new SolverHistory(List.of(NEWTON, new SolverAttempt("admm", 7, "", 12.5, 1, 2, 3)));

    assertThat(solvers.forSites()).containsExactly(NEWTON, SolverAttempt.of("admm", 7, ""));
  }
}
