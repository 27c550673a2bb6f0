package io.saddlemesh.agent.study;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.formula.Expression;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys {@code subset} and {@code same-rows-as}, which choose the rows that an analysis may use.
 *
 * @param inherited the expressions of the analysis whose rows these are
 */
public record RowChoice(
    @Nullable Expression subset, Analysis.@Nullable Named sameAs, List<Expression> inherited) {
  public static final ValueType<Expression> EXPRESSION =
      ValueType.of(
          value -> {
            String text = value.text();
            return value.blamed(() -> Expression.parse(text));
          },
          ValueType.NAME.schema());

  private static final Parameter<Expression> SUBSET =
      Parameter.optional("subset", EXPRESSION, null, "A condition that the rows must meet.");
  private static final Parameter<String> SAME_ROWS =
      Parameter.optional(
          "same-rows-as", ValueType.NAME, null, "Use only the rows that this analysis uses.");

  public static final Parameters KEYS = Parameters.of(SUBSET, SAME_ROWS);

  public static RowChoice read(ConfigSection keys, Function<ConfigValue, Analysis.Named> others) {
    Analysis.Named other = keys.find(SAME_ROWS.key()).map(others).orElse(null);
    return new RowChoice(
        SUBSET.find(keys), other, other == null ? List.of() : other.analysis().expressions());
  }

  /** The expressions on which the choice depends, after those of the analysis itself. */
  public List<Expression> after(Stream<Expression> own) {

    return Stream.of(own, Stream.ofNullable(subset), inherited.stream())
        .flatMap(part -> part)
        .distinct()
        .toList();
  }

  public BitSet in(DataFrame table) {
    BitSet rows = (BitSet) table.subset(subset).clone();
    if (sameAs != null) {
      rows.and(sameAs.analysis().rows(table));
    }
    return rows;
  }

  /** Ends a description of the analysis. */
  public String describe() {
    return (subset == null ? "" : ", where " + subset.label())
        + (sameAs == null ? "" : ", on the rows of " + sameAs.name());
  }
}
