package io.saddlemesh.data.spec;

import io.saddlemesh.common.Text;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.text.LineFault;
import java.util.Locale;
import java.util.function.DoublePredicate;

/**
 * The numeric columns that are neither features nor the target. A row stores them last, in order.
 */
@SuppressWarnings("ImmutableEnumChecker")
public // The predicates hold no state.
enum ExtraColumn {
  WEIGHT("The column of case weights.", value -> value >= 0, "a weight cannot be negative"),
  EXPOSURE(
      "The column whose logarithm is an offset, such as person-years.",
      value -> value > 0,
      "an exposure has to be above 0, since its logarithm is the offset"),
  EVENT(
      "For cox: the column with 1 for an event and 0 for a censored time.",
      value -> value == 0 || value == 1,
      "`event` takes 1 for an event and 0 for a censored time; for other codes, list those of an event under `positive`"),
  FREQUENCY(
      "The column with the number of identical rows that each row stands for.",
      value -> value >= 0 && value <= Integer.MAX_VALUE && value == Math.rint(value),
      "a frequency has to be a whole number from 0 to 2 billion; other weights go under `weight`");

  private final String description;
  private final DoublePredicate accepts;
  private final String rule;

  ExtraColumn(String description, DoublePredicate accepts, String rule) {
    this.description = description;
    this.accepts = accepts;
    this.rule = rule;
  }

  /** Its key under {@code data}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  Parameter<String> parameter() {
    return Parameter.optional(key(), ValueType.NAME, null, description);
  }

  /** Whether a row with this value adds nothing to a fit. */
  public boolean cancels(double value) {
    return value == 0 && (this == WEIGHT || this == FREQUENCY);
  }

  /** Throws unless the named column can hold this value. */
  public void check(double value, String column, int line) {
    if (!accepts.test(value)) {
      throw new LineFault(
          line,
          "column %s holds %s, but %s"
              .formatted(LineFault.quote(column), Text.number(value, 6), rule));
    }
  }
}
