package io.saddlemesh.protocol.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.wire.v1.PlanProto;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlanCodecTest {
  private static final Parameter<Schedule> MOMENTUM =
      Parameter.optional("momentum", Schedule.type(ValueType.POSITIVE), Schedule.PAPER, "");
  private static final Kind<MethodSpec.Traits> EXTENDED = MethodSpec.PD.plus(MOMENTUM);

  @Test
  void aParameterWithoutAFieldTravelsAsText() {
    MethodSpec method = new MethodSpec(EXTENDED.defaults().with(MOMENTUM, new Schedule(0.1, 1e-9)));
    PlanProto.Method sent = PlanCodec.encode(method);
    assertThat(PlanCodec.decode(sent, new Kinds<>("name", List.of(EXTENDED), null)))
        .isEqualTo(method);
    assertThatThrownBy(() -> PlanCodec.decode(sent, MethodSpec.KINDS))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("momentum");
  }

  @Test
  void atItsDefaultItIsNotSent() {
    assertThat(PlanCodec.encode(new MethodSpec(EXTENDED.defaults())))
        .isEqualTo(PlanCodec.encode(new MethodSpec(MethodSpec.PD.defaults())));
  }
}
