package io.saddlemesh.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ProtocolVersionsTest {
  private static final StopRule FIXED = StopRule.exactly(10);

  @Test
  void onlyThePapersMethodsAtAFixedLengthTakeTheFirstProtocol() {
    MethodSpec pd = MethodSpec.pd(new Schedule(2, 0.7), Schedule.PAPER);
    MethodSpec npd = MethodSpec.npd(Schedule.PAPER, Schedule.PAPER, 0.5);
    assertThat(ProtocolVersions.needed(pd, FIXED)).isEqualTo(1);
    assertThat(ProtocolVersions.needed(npd, FIXED)).isEqualTo(1);
    assertThat(ProtocolVersions.needed(pd, StopRule.DEFAULT)).isEqualTo(3);
    assertThat(ProtocolVersions.needed(MethodSpec.DEFAULT, FIXED)).isEqualTo(3);
    assertThat(ProtocolVersions.needed(new MethodSpec(MethodSpec.PG_EXTRA.defaults()), FIXED))
        .isEqualTo(2);
  }

  @Test
  void anAgentTakesOnlyPlansWithUnchangedFramesFromACoordinatorOfTheSecondProtocol() {
    MethodSpec pd = MethodSpec.pd(Schedule.PAPER, Schedule.PAPER);
    Layout layout = Layout.numbered(1);
    assertThat(ProtocolVersions.refusal(2, new Plan(pd, 0, layout, null))).isEmpty();
    for (Plan plan :
        List.of(new Plan(pd, 1e-3, layout, null), new Plan(MethodSpec.DEFAULT, 0, layout, null))) {
      assertThat(ProtocolVersions.refusal(2, plan).orElseThrow())
          .contains("the coordinator must upgrade");
      assertThat(ProtocolVersions.refusal(3, plan)).isEmpty();
    }
  }

  @Test
  void aRefusalNamesWhoMustUpgrade() {
    assertThat(ProtocolVersions.refusal(1, 1)).isEmpty();
    assertThat(ProtocolVersions.refusal(ToCoordinator.PROTOCOL, 1)).isEmpty();
    assertThat(ProtocolVersions.refusal(1, 2).orElseThrow()).contains("the agent must upgrade");
    assertThat(ProtocolVersions.refusal(ToCoordinator.PROTOCOL + 1, 1).orElseThrow())
        .contains("the coordinator must upgrade");
  }

  @Test
  void theRefusalOfTheFirstReleaseGainsItsRemedy() {
    String released = "it speaks protocol version 2, and the coordinator version 1";
    assertThat(ProtocolVersions.explain(released))
        .startsWith(released)
        .contains("the coordinator must upgrade");
    assertThat(ProtocolVersions.explain("the name is in use")).isEqualTo("the name is in use");
  }

  @Test
  void aCodingThatTheFirstVersionWouldMisreadNeedsTheSecond() {
    assertThat(neededFor(new Coding(List.of("1"), List.of("999"), false), "0")).isEqualTo(1);
    assertThat(neededFor(new Coding(List.of("1", "2"), List.of(), false), "0")).isEqualTo(2);
    assertThat(neededFor(new Coding(List.of(), List.of(), true), "")).isEqualTo(2);
    assertThat(neededFor(new Coding(List.of("+"), List.of(), false), "-")).isEqualTo(2);
  }

  @Test
  void aModelThatTheFirstVersionWouldIgnoreOrMisreadNeedsTheSecond() {
    Map<String, String> poisson = Map.of("loss", "poisson");
    Offer.Column plain = new Offer.Column("g", true, List.of("b"));
    Offer.Column coded = new Offer.Column("g", true, List.of("b"), Optional.of("a"));

    assertThat(neededFor(poisson, plain, Design.NONE)).isEqualTo(1);
    assertThat(neededFor(poisson, coded, Design.NONE)).isEqualTo(2);
    assertThat(neededFor(poisson, plain, new Design(true, "", false, "", List.of()))).isEqualTo(2);
    assertThat(neededFor(poisson, plain, new Design(false, "t", false, "", List.of())))
        .isEqualTo(2);
    assertThat(neededFor(Map.of("loss", "gamma"), plain, Design.NONE)).isEqualTo(2);
    assertThat(neededFor(Map.of("loss", "poisson", "inference", "robust"), plain, Design.NONE))
        .isEqualTo(2);
  }

  private static int neededFor(Map<String, String> model, Offer.Column column, Design design) {
    Layout.Data data =
        new Layout.Data(model, false, List.of(column), 1, Coding.DEFAULT, "", design);
    return ProtocolVersions.needed(new Layout(1, List.of(), data), List.of());
  }

  private static int neededFor(Coding coding, String negative) {
    Layout.Data data =
        new Layout.Data(Map.of("loss", "logistic"), false, List.of(), 1, coding, negative);
    return ProtocolVersions.needed(new Layout(1, List.of(), data), List.of());
  }
}
