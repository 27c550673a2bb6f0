package io.saddlemesh.coordinator.clock;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MixedVersionsTest {
  private static ToAgent answerToAnAgentOfVersion1(MethodSpec method) {
    return answerToAnAgentOfVersion1(RunSettings.of(Graphs.path(1), method, StopRule.exactly(9)));
  }

  private static ToAgent answerToAnAgentOfVersion1(RunSettings settings) {
    List<ToAgent> answers = new ArrayList<>();
    Link<ToAgent> link =
        new Link<>() {
          @Override
          public void send(ToAgent message) {
            answers.add(message);
          }

          @Override
          public void close(String cause) {}
        };
    new Coordinator(RunSetup.unrecorded(settings), outcome -> {})
        .accept(link)
        .onMessage(
            new ToCoordinator.Register(1, "agent-1", 1, "h:1", 0, "", new Offer(2, null), null));
    return answers.get(0);
  }

  @Test
  void anAgentOfVersion1JoinsPdAndMustUpgradeForProx() {
    assertThat(answerToAnAgentOfVersion1(MethodSpec.pd(Schedule.PAPER, Schedule.PAPER)))
        .isInstanceOf(ToAgent.NewGeneration.class);
    assertThat(answerToAnAgentOfVersion1(MethodSpec.DEFAULT))
        .isInstanceOfSatisfying(
            ToAgent.Refusal.class,
            refusal -> assertThat(refusal.cause()).contains("the agent must upgrade"));
  }

  @Test
  void anAgentOfVersion1CannotJoinAMaskedRun() {
    RunSettings masked =
        RunSettings.of(Graphs.path(3), MethodSpec.DEFAULT, StopRule.DEFAULT)
            .with(RunSettings.PRIVACY, Privacy.MASKED);
    assertThat(answerToAnAgentOfVersion1(masked))
        .isInstanceOfSatisfying(
            ToAgent.Refusal.class,
            refusal -> assertThat(refusal.cause()).contains("the agent must upgrade"));
  }
}
