package io.saddlemesh.agent.study;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.protocol.layout.Coding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyLimitsTest {
  @TempDir Path folder;

  /** Checks the rows in which an expression has a value. The ages 45 to 48 lack a bmi. */
  private void check(String text) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("rows.csv"),
            "age,bmi\n41,20\n42,25\n43,22\n44,31\n45,NA\n46,NA\n47,NA\n48,NA\n");
    DataSpec spec =
        new DataSpec(
            file,
            null,
            Coding.DEFAULT,
            List.of(),
            List.of(),
            false,
            List.of(),
            true,
            Map.of(),
            DesignSpec.NONE);
    DataFrame table = DataFrame.read(spec, "north", null);
    Expression expression = Expression.parse(text);
    BitSet used = new BitSet();
    IntStream.range(0, table.rows())
        .filter(row -> !table.evaluate(expression).isMissing(row))
        .forEach(used::set);
    StudyLimits.DEFAULT.checkLeftOut(table, List.of(expression), used);
  }

  @Test
  void aMissingValueCannotBeUsedToLeaveOutOneChosenRow() {
    assertThatCode(() -> check("age + 0 * bmi")).doesNotThrowAnyException();
    assertThatThrownBy(() -> check("age + 0 * ifelse(age == 46, bmi, 0)"))
        .isInstanceOf(SiteRefusal.class);
  }
}
