package io.saddlemesh.protocol.plan;

import static io.saddlemesh.config.Parameter.optional;

import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** The sequence scale/(k+1)^power, for k from 1. */
public record Schedule(double scale, double power) {
  /** The paper's choice for both the step and ε. */
  public static final Schedule PAPER = new Schedule(3, 1);

  /** Schedules whose scale is of the given type. A bare number is a constant. */
  public static ValueType<Schedule> type(ValueType<Double> scales) {
    Parameter<Double> scale =
        optional("scale", scales, PAPER.scale, "The factor in scale/(k+1)^power.");
    Parameter<Double> power =
        optional("power", ValueType.NONNEGATIVE, PAPER.power, "The exponent.");
    Parameters keys = Parameters.of(scale, power);
    Function<ConfigValue, Schedule> reader =
        value ->
            value.isScalar()
                ? new Schedule(scales.read(value), 0)
                : new Schedule(
                    scale.read(keys.allow(value.section())), power.read(value.section()));
    return ValueType.of(reader, "'anyOf': [{" + scales.schema() + "}, {" + keys.schema() + "}]")
        .writtenAs(Schedule::plain)
        .hashedBy((schedule, out) -> out.putDoubles(new double[] {schedule.scale, schedule.power}));
  }

  private Map<String, Double> plain() {
    Map<String, Double> plain = new LinkedHashMap<>(Map.of("scale", scale));
    plain.put("power", power);
    return plain;
  }

  public double at(long k) {
    return power == 1 ? scale / (k + 1.0) : scale / Math.pow(k + 1.0, power);
  }

  public String formula() {
    String factor = Text.number(scale, 6);
    if (power == 0 || scale == 0) {
      return factor;
    }
    return factor + "/(k+1)" + (power == 1 ? "" : "^" + Text.number(power, 6));
  }
}
