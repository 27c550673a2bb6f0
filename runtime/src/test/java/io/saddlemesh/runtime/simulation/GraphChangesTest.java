package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.node.PlanPolicy;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.settings.OutagePolicy;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.runtime.TermsParty;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a firewall, a dead link and an absent agent each lead to, and what the operator is told. */
class GraphChangesTest {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Scenario strict = Scenario.ring(600);
  private final Scenario lenient = strict.dropping(PATIENCE);
  private Cluster cluster = new Cluster(lenient, 1);

  private AgentMachine agent(int number) {
    return cluster.agents.get(number - 1);
  }

  private String explanation() {
    return cluster.coordinator.outcome.explanation();
  }

  private List<String> changes() {
    List<String> changes = new ArrayList<>();
    cluster
        .result()
        .get("changes")
        .forEach(
            each ->
                changes.add(
                    each.get("kind").asText()
                        + " "
                        + each.get("agents").toString().replace("\"", "")));
    return changes;
  }

  private void runUntilChanged(int changes) {
    cluster.runUntil(
        () ->
            cluster.coordinator.progress != null
                && cluster.coordinator.progress.changes().size() == changes);
  }

  /** Agent k is drawn to k − 1, and its l1 term moves the optimum by 0.1 towards 0. */
  private void assertEndsAtMeanOf(int... numbers) {
    double mean = IntStream.of(numbers).average().orElseThrow() - 1;
    JsonNode result = cluster.finish().result();
    assertThat(result.get("x").get(0).asDouble()).isCloseTo(mean - 0.1, within(0.02));
    assertThat(result.get("agents").fieldNames())
        .toIterable()
        .containsExactlyElementsOf(IntStream.of(numbers).mapToObj(k -> "agent-" + k).toList());
  }

  @Test
  void agentsWithoutAPortDialAllTheirLinks() {
    cluster = new Cluster(strict, 1);
    agent(2).listens = false;
    agent(4).listens = false;
    cluster.start().finish().assertSameAs(new Cluster(strict, 2).start().finish());
    assertThat(cluster.network.dialled()).noneMatch(call -> call.get(1).matches("agent-[24]"));
  }

  @Test
  void refusesTwoNeighboursWithoutAPort() {
    agent(2).listens = false;
    agent(3).listens = false;
    cluster.start().finish();
    assertThat(explanation()).contains("agent-2 and agent-3 are neighbours", "a star round");
    assertThat(cluster.agents).allMatch(each -> each.exit.code() == 2);
  }

  @Test
  void aLinkComesUpInTheDirectionThatWorks() {
    cluster.network.bar(agent(1), agent(2));
    cluster.network.bar(agent(4), agent(3));
    cluster.start().runToRound(200);
    cluster.network.cut(agent(1), agent(2));
    cluster.network.cut(agent(2), agent(1));
    cluster.finish().assertSameAs(new Cluster(strict, 2).start().finish());
  }

  @Test
  void goesOnRoundADeadLink() {
    cluster.start().runToRound(100);
    cluster.network.cutForGood(agent(1), agent(2));
    assertEndsAtMeanOf(1, 2, 3, 4);
    assertThat(changes()).containsExactly("link-dropped [agent-1,agent-2]");
    assertThat(cluster.result().at("/changes/0/round").asLong()).isBetween(50L, 200L);
    assertThat(cluster.result().at("/graph/diameter").asLong()).isEqualTo(3);
    assertThat(explanation()).contains("began again").doesNotContain("leaves out");
  }

  @Test
  void keepsALinkThatComesBackInTimeOrWhoseEndIsSettingUp() {
    agent(3).computeNanos = 60 * World.SECOND;
    cluster.start().runToRound(1);
    agent(3).computeNanos = World.MILLI;
    cluster.network.partition(agent(1), agent(2), 12 * World.SECOND);
    cluster.finish().assertSameAs(new Cluster(strict, 2).start().finish());
  }

  @Test
  void failsRatherThanSplitTheGraph() {
    cluster.start().runToRound(100);
    cluster.network.cutForGood(agent(1), agent(2));
    cluster.network.cutForGood(agent(3), agent(4));
    cluster.finish();
    assertThat(cluster.coordinator.outcome.status()).isEqualTo(Status.FAILED);
    assertThat(explanation())
        .endsWith("would split the graph into [agent-1, agent-4], [agent-2, agent-3]");
  }

  @Test
  void saysWhoseObjectivesTheAnswerCovers() {
    cluster.start().runToRound(100);
    agent(4).leave();
    assertEndsAtMeanOf(1, 2, 3);
    assertThat(changes()).containsExactly("left [agent-4]");
    String coverage =
        "covers only 3 of 4 agents (agent-1, agent-2, agent-3), and leaves out agent-4";
    assertThat(explanation()).contains(coverage);
    assertThat(agent(1).exit.explanation()).contains(coverage);
    assertThat(cluster.result().get("coverage").asText())
        .contains(coverage)
        .isEqualTo(agent(1).exit.coverage());
    assertThat(cluster.trace()).contains("\n0,agent-4,4.5,").endsWith("\n600,agent-4,,,,,,,,,\n");
  }

  @Test
  void aRunThatStartsWithoutAnAgentIsThatOfTheOthers() {
    agent(4).leave();
    cluster.start().finish();
    Graph rest = strict.settings().graph().without(Set.of("agent-4"), Set.of());
    assertThat(cluster.result().get("x"))
        .isEqualTo(new Cluster(strict.on(rest), 2).start().finish().result().get("x"));
  }

  @Test
  void takesBackAnAgentThatWakes() {
    cluster.start().runToRound(100);
    agent(2).pause(14 * World.SECOND);
    assertEndsAtMeanOf(1, 2, 3, 4);
    assertThat(changes()).containsExactly("left [agent-2]", "joined [agent-2]");
    assertThat(explanation()).doesNotContain("leaves out");
  }

  @Test
  void anAgentWaitsUntilAPathJoinsItToTheOthers() {
    cluster = new Cluster(lenient.on(Graphs.path(4)), 1);
    agent(3).leave();
    agent(4).leave();
    cluster.start().runToRound(20);
    agent(4).comeBack();
    cluster.runUntil(
        () -> cluster.notes.contains("agent-4 is back, and waits for a neighbour that takes part"));
    agent(3).comeBack();
    cluster.finish();
    assertThat(changes()).containsExactly("left [agent-3,agent-4]", "joined [agent-3,agent-4]");
  }

  @Test
  void aLatecomerThatDoesNotFitIsRefusedAlone() {
    agent(4).leave();
    agent(4).settings = agent(4).settings.with(TermsParty.near(1, 2));
    cluster.start().runToRound(20);
    agent(4).comeBack();
    assertEndsAtMeanOf(1, 2, 3);
    assertThat(agent(4).exit.explanation()).contains("disagree on the dimension");
  }

  @Test
  void aLatecomerThatRefusesThePlanIsLeftOutAgain() {
    PlanPolicy choosy =
        new PlanPolicy(Set.of("agent-3"), null, Privacy.PLAIN, true, Double.POSITIVE_INFINITY);
    agent(4).leave();
    agent(4).settings =
        new AgentSettings("agent-4", agent(4).settings.party(), Scenario.PATIENCE, choosy);
    cluster.start().runToRound(20);
    agent(4).comeBack();
    assertEndsAtMeanOf(1, 2, 3);
    assertThat(agent(4).exit.code()).isEqualTo(2);
    assertThat(cluster.notes)
        .anyMatch(note -> note.startsWith("agent-4 cannot join: the plan makes agent-1"));
  }

  @Test
  void beginsAtRoundZeroIfALatecomerBringsVariables() {
    SplittableRandom random = new SplittableRandom(1);
    ModelSpec model = Site.model("squared", Map.of("l2", "1"));
    List<Party> parties =
        List.of(
            new TermsParty(0, List.of(), List.of(), null, null),
            new TermsParty(0, List.of(), List.of(), null, null),
            new TermsParty(0, List.of(), List.of(), null, null),
            Site.random(random, model, 9, 1));
    Scenario widening = new Scenario(strict.settings(), parties);
    cluster = new Cluster(widening.dropping(PATIENCE), 1);
    agent(4).leave();
    cluster.start().runToRound(100);
    agent(4).comeBack();
    cluster.finish();
    assertThat(cluster.trace()).isEqualTo(new Cluster(widening, 2).start().finish().trace());
    assertThat(cluster.result().at("/changes/1/round").asLong()).isZero();
  }

  @Test
  void changesSurviveARestartOfTheCoordinator() {
    cluster.start().runToRound(100);
    agent(4).leave();
    runUntilChanged(1);
    cluster.coordinator.crash(false);
    assertEndsAtMeanOf(1, 2, 3);
    assertThat(cluster.notes).filteredOn(note -> note.startsWith("changing the graph")).hasSize(1);
  }

  @Test
  void aRunThatFailedCanBeResumedWithoutTheAgentAndThenWithIt() {
    cluster = new Cluster(strict, 1);
    cluster.start().runToRound(100);
    agent(4).leave();
    assertThat(cluster.finish().coordinator.outcome.status()).isEqualTo(Status.FAILED);
    cluster.coordinator.settings = lenient.settings();
    cluster.start();
    runUntilChanged(1);
    cluster.coordinator.interrupt();
    cluster.finish().coordinator.settings = strict.settings();
    cluster.start().runUntil(() -> explanation().startsWith("gave up"));
    cluster.finish();
    assertThat(explanation()).endsWith("agent-4 (never registered)");
    cluster.start();
    agent(4).comeBack();
    cluster.runToRound(600);
    assertEndsAtMeanOf(1, 2, 3, 4);
    assertThat(cluster.result().at("/changes/0/round").asLong()).isGreaterThan(50);
  }

  @Test
  void aProgrammeGoesOnRoundADeadLink() {
    Scenario program =
        LongStream.iterate(0, seed -> seed + 2)
            .mapToObj(Scenario::program)
            .filter(each -> each.parties().size() == 4)
            .findFirst()
            .orElseThrow()
            .on(Graphs.ring(4));
    cluster =
        new Cluster(
            new Scenario(
                program.settings().with(OutagePolicy.DEAD_LINK, OutagePolicy.DROP),
                program.parties()),
            1);
    cluster.start().runToRound(20);
    cluster.network.cutForGood(agent(1), agent(2));
    double optimum = new Cluster(program, 2).start().finish().result().get("objective").asDouble();
    assertThat(cluster.finish().result().get("objective").asDouble())
        .isCloseTo(optimum, within(1e-6));
    assertThat(changes()).hasSize(1);
  }
}
