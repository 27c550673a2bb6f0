package io.saddlemesh.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.protocol.layout.Layout;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibsvmTest {
  @TempDir Path folder;

  private Table read(String text, String settings) {
    return new SampleFiles(folder).read(text, settings);
  }

  @Test
  void formsOfOneNumberAreOneLabel() {
    Table table = read("+1 1:1\n1 1:2\n1.0 1:3\n-1 1:4\n", "loss=logistic positive=+1.00");
    assertThat(table.offer().labels()).containsExactly("-1", "1");
    assertThat(table.examples(SampleFiles.layout(table)).targets()).containsExactly(1, 1, 1, -1);
  }

  @Test
  void theFirstIndexIsKnownOnlyFromAZeroACommentOrASetting() {
    assertThat(read("1 1:1\n", "").offer().firstIndex()).isEqualTo(-1);
    assertThat(read("1 1:1\n2 0:1\n", "").offer().firstIndex()).isZero();
    assertThat(read("# Column indices are zero-based\n1 1:1\n", "").offer().firstIndex()).isZero();
    assertThat(read("1 1:1\n", "first-index=1").offer().firstIndex()).isOne();
  }

  @Test
  void aFileFollowsTheAgreedFirstIndexUnlessItKnowsItsOwn() {
    Layout zeroBased = SampleFiles.layout(read("0 0:1 2:1\n", ""));
    assertThat(SampleFiles.rows(read("9 1:5\n", "").examples(zeroBased))[0])
        .containsExactly(0, 5, 0, 9);
    assertThat(SampleFiles.rows(read("9 1:5\n", "first-index=1").examples(zeroBased))[0])
        .containsExactly(5, 0, 0, 9);
  }

  @Test
  void sparseRowsStaySparseAndFullOnesBecomeDense() {
    Table sparse = read("1 1000000:2 5:3\n2\n", "");
    DesignMatrix examples = sparse.examples(SampleFiles.layout(sparse));
    assertThat(examples.starts()).containsExactly(0, 2, 2);
    assertThat(examples.columns()).containsExactly(4, 999_999);
    assertThat(examples.values()).containsExactly(3, 2);
    Table full = read("1 1:2 2:3\n2 2:4\n", "");
    assertThat(full.examples(SampleFiles.layout(full)).values()).containsExactly(2, 3, 0, 4);
  }

  @Test
  void dropsIncompleteRowsOnRequest() {
    Table table = read("1 1:nan 7:1\n? 1:1\n3 1:4\n", "missing=drop");
    assertThat(SampleFiles.rows(table)).isDeepEqualTo(new double[][] {{4, 3}});
    assertThat(table.notes()).containsExactly("rows.txt: dropped 2 rows with missing values");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 2000000000:1           | loss=hinge    | above the limit of 10,000,000
          1 99999999999999999999:1 | loss=hinge    | above the limit
          1 2:1 2:3                | loss=hinge    | index 2 occurs twice
          1 -2:1                   | loss=hinge    | expected INDEX:VALUE
          1 2:1 3                  | loss=hinge    | expected INDEX:VALUE
          1 2:0,5                  | loss=hinge    | `decimal`
          1 2:inf                  | loss=hinge    | not a finite number
          1 2:                     | loss=hinge    | missing value
          1,2 2:1                  | loss=hinge    | not a single number or label
          2:1 3:1                  | loss=hinge    | starts with its target
          cat 2:1                  | loss=squared  | the target
          1 0:1                    | first-index=1 | there is an index 0
          """)
  void namesTheLineAndTheCause(String line, String settings, String cause) {
    assertThatThrownBy(() -> read("1 1:1\n# note\n" + line + "\n1 1:1\n", settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("rows.txt:3: ", cause);
  }

  @Test
  void endlessBlankLinesGiveARefusal() {
    assertThatThrownBy(() -> read("1 1:1" + "\n".repeat(12_000_000), ""))
        .hasMessageContaining("lines without a row");
  }

  @Test
  void refusesSettingsThatNameColumns() {
    assertThatThrownBy(() -> read("1 1:1\n", "target=y")).hasMessageContaining("remove `target`");
  }
}
