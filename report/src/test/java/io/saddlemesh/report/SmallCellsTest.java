package io.saddlemesh.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmallCellsTest {
  /** Counts are those of the levels and the missing values; the result adds the size and a mean. */
  @Test
  void hidesTheSharesAndDifferencesThatWouldGiveACountAway() {
    List<Map<String, String>> rows = new ArrayList<>();
    for (String count : List.of("3", "30")) {
      rows.add(
          new HashMap<>(
              Map.of("group", count, "n", count, "missing", "0", "share", "1", "smd", "0.2")));
    }

    SmallCells.suppress(rows);

    assertThat(rows)
        .extracting(row -> row.get("share") + row.get("smd"))
        .containsExactly("**", "1*");
  }

  @ParameterizedTest
  @CsvSource({
    "40 5 0, 40 5 0 45 7",
    "40 9 2 0, 40 * * 0 51 7",
    "40 9 2 1 0, 40 9 * * 0 52 7",
    "40 0 9 1, 40 0 * * 50 7",
    "40 2, * * 42 7",
    "3 20, * * 23 *",
    "3 0 0, * * * * *"
  })
  void hidesSmallCountsAndThoseThatWouldGiveThemAway(String counts, String shown) {
    List<String> cells = List.of(counts.split(" ", -1));
    List<Map<String, String>> rows = new ArrayList<>();
    for (String count : cells.subList(0, cells.size() - 1)) {
      rows.add(
          new HashMap<>(Map.of("n", count, "missing", cells.get(cells.size() - 1), "mean", "7")));
    }

    SmallCells.suppress(rows);

    assertThat(
            Stream.concat(
                rows.stream().map(row -> row.get("n")),
                Stream.of("missing", "size", "mean").map(rows.get(0)::get)))
        .containsExactly(shown.split(" ", -1));
  }
}
