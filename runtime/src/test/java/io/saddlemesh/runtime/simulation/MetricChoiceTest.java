package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Status;
import org.junit.jupiter.api.Test;

/** How an agent's accept.metric bears on the metric of a run. */
class MetricChoiceTest {
  private static Cluster withAStrictAgent(MethodSpec method) {
    Scenario ring = Scenario.ring(600);
    Scenario scenario =
        new Scenario(ring.settings().with(RunSettings.METHOD, method), ring.parties());
    return new Cluster(scenario, 1, MetricKind.DIAGONAL).start();
  }

  @Test
  void theDefaultYieldsToTheStrictestAgent() {
    Cluster cluster = withAStrictAgent(MethodSpec.DEFAULT).finish();

    assertThat(cluster.answer()).contains("\"completed\"", "\"metric\":\"diagonal\"");
    assertThat(cluster.notes).anyMatch(note -> note.endsWith("the most that agent-4 accepts"));
  }

  @Test
  void aNamedMetricIsRefused() {
    Cluster cluster = withAStrictAgent(MethodSpec.prox(MetricKind.FULL, null)).finish();

    assertThat(cluster.coordinator.outcome.status()).isEqualTo(Status.FAILED);
    assertThat(cluster.coordinator.outcome.explanation()).contains("accept.metric is diagonal");
  }

  @Test
  void aResumedRunKeepsItsMetric() {
    Cluster cluster = withAStrictAgent(MethodSpec.DEFAULT);
    cluster.runToRound(300);
    cluster.machines().forEach(machine -> machine.crash(false));
    AgentMachine strict = cluster.agents.get(3);
    strict.settings = AgentSettings.of(strict.settings.name(), strict.settings.party());

    cluster.finish().assertSameAs(withAStrictAgent(MethodSpec.DEFAULT).finish());
    assertThat(cluster.notes).anyMatch(note -> note.startsWith("resuming from round"));
  }
}
