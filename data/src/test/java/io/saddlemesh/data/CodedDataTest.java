package io.saddlemesh.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.Notes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Labels, levels and missing values as statistics packages and survey tools write them. */
class CodedDataTest {
  private static final String CLASSES = "target=y loss=hinge";

  @TempDir Path folder;

  private Table read(String text, String settings) {
    return new SampleFiles(folder).read(text, settings);
  }

  private static double[] targets(Table table) {
    return table.examples(SampleFiles.layout(table)).targets();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"'-1'|'1'", "'-1'|'+1'", "−1|1", "\"'9'\"|'10'", "'no'|'yes'"})
  void quotedAndSignedLabelsAreReadForWhatTheyAre(String low, String high) {
    Table table = read("x,y\n1," + low + "\n2," + high + "\n", CLASSES);
    assertThat(targets(table)).containsExactly(-1, 1);
    assertThat(table.offer().labels()).noneMatch(label -> label.contains("'"));
  }

  @Test
  void severalLabelsMayBePositive() {
    assertThat(targets(read("x,y\n1,0\n2,1\n3,2.0\n4,3\n", CLASSES + " positive=1,2")))
        .containsExactly(-1, 1, 1, -1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "999,a,1",
        "999.0,a,1",
        "1,a,-99",
        "1,999,1",
        "Refused,a,1",
        "1,refused,1",
        "1,.,1",
        "1,.a,1",
        ".b,a,1",
        "1,'?',1"
      })
  void aMissingValueIsRefusedOrDropped(String row) {
    String text = "x,c,y\n1,a,2\n" + row + "\n3,b,4\n";
    String settings = "target=y categorical=c missing-values=999,-99,refused";
    assertThatThrownBy(() -> read(text, settings)).hasMessageContainingAll(":3:", "missing value");
    assertThat(SampleFiles.rows(read(text, settings + " missing=drop")))
        .isDeepEqualTo(new double[][] {{1, 1, 0, 2}, {3, 0, 1, 4}});
  }

  @Test
  void declaredCodesCountInLibsvmDataAndWithDecimalCommas() {
    String settings = "missing=drop missing-values=-99";
    assertThat(targets(read("1 1:-99\n-99 1:2\n3 1:4\n", settings))).containsExactly(3);
    assertThat(targets(read("x;y\n-99,0;1\n1,5;2\n", "target=y " + settings))).containsExactly(2);
  }

  @Test
  void mergedSpellingsAreReportedAndCanBeKeptApart() throws IOException {
    String text = "g,c,y\nAA,7.1,1\nAa,7.10,2\naa,7.1,3\n";
    Table loose = read(text, "target=y categorical=g,c");
    assertThat(loose.notes()).hasSize(2).allMatch(Notes::isWarning);
    assertThat(String.join("\n", loose.notes()))
        .contains("'AA', 'Aa' and 'aa'", "'7.1' and '7.10'", "`spelling: exact`");

    Table exact = read(text, "target=y categorical=g,c spelling=exact");
    assertThat(exact.notes()).isEmpty();
    assertThat(SampleFiles.rows(exact))
        .isDeepEqualTo(new double[][] {{1, 0, 0, 1, 0, 1}, {0, 1, 0, 0, 1, 2}, {0, 0, 1, 1, 0, 3}});
    assertThat(Tables.read(exact.writeTo(folder), SampleFiles.model("squared")).offer())
        .isEqualTo(exact.offer());
  }

  @Test
  void aLevelThatEndsInAnApostropheSurvivesAShard() throws IOException {
    Table table = read("c,y\n-5',1\n-5,2\n", "target=y categorical=c");
    assertThat(
            Tables.read(table.writeTo(folder), SampleFiles.model("squared"))
                .offer()
                .columns()
                .get(0)
                .levels())
        .containsExactly("-5", "-5'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "no|yes|true",
        "-1|+1|true",
        "Yes|yes|true",
        "'-1'|'1'|false",
        "−1|1|false",
        "-|+|false",
        ".|1|false"
      })
  void theFingerprintChangesOnlyWhereTheReadingHas(String first, String second, boolean same) {
    Table table = read("x,y\n1," + first + "\n2," + second + "\n", CLASSES + " missing=drop");
    String released =
        "[%s, %s, [y, null, [], [], [], true, {}], ]"
            .formatted(table.sha256(), table.offer().model());
    assertThat(table.fingerprint().equals(Hashes.of(released))).isEqualTo(same);
  }

  @Test
  void newSettingsEnterTheFingerprint() {
    assertThat(
            Stream.of("", " spelling=exact", " missing-values=9", " positive=0", " positive=0,1")
                .map(more -> read("x,y\n1,0\n2,1\n", CLASSES + more).fingerprint()))
        .doesNotHaveDuplicates();
  }

  @Test
  void aRangeShowsTheDigitsInWhichItsEndsDiffer() {
    assertThat(
            read("id,y\n202401011201,1.00000000001\n202401011205,1.00000000002\n", "target=y")
                .columnSummary())
        .containsExactly(
            "id: 202401011201 to 202401011205; 0 missing",
            "y: 1.00000000001 to 1.00000000002; 0 missing");
  }

  /** The product 1000000000000001·(1 + 2⁻⁵²) has no double, and the intercept cancels its bulk. */
  @Test
  void anOffsetCostsAPredictionNoDigits() {
    Table table = read("id,y\n1000000000000001,1\n", "target=y");
    double[] x = {1 + 0x1p-52, -1e15};

    assertThat(
            LinearPredictors.of(
                    SampleFiles.layout(table).data(),
                    x,
                    folder.resolve("rows.txt"),
                    Map.of(),
                    false)
                .values())
        .containsExactly(1 + 1000000000000001.0 * 0x1p-52);
  }

  @Test
  void eachColumnIsSummarised() {
    assertThat(
            read(
                    "age,sex,y\n31,F,1\n999,M,2\nNA,F,3\n,.,4\n40,F,-0.5\n",
                    "target=y categorical=sex missing=drop")
                .columnSummary())
        .containsExactly(
            "age: 31 to 999; 2 missing", "sex: F (2), M (1); 1 missing", "y: -0.5 to 2; 0 missing");
    assertThat(read("1 1:2 2:5\n3 2:7\n", "").columnSummary())
        .containsExactly("index 1: 0 to 2", "index 2: 5 to 7", "target: 1 to 3");
  }

  @Test
  void oneRefusalListsEveryTextColumnWithItsYaml() {
    String text =
        "ward,kind,\"town, area\",seen,dose,y\n1,red,Aby,2024-01-02,1,2\n2,blue,Bex,2024-01-03,n.d.,4\n1,red,Aby,2024-01-04,3,4\n";
    assertThatThrownBy(() -> read(text, "target=y categorical=ward"))
        .hasMessageContainingAll(
            ":2:", "categorical: [ward, kind, 'town, area']", "ignore: [seen]", "dose ('n.d.')");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <stata_dta><header>                 | Stata
          r\\2\\1\\0\\2\\0                    | Stata
          $FL2@(#) IBM SPSS STATISTICS        | SPSS
          \\0\\0\\0\\0\\0\\0\\0\\0\\0\\0\\0\\0Âê\\201` | SAS
          HEADER RECORD*******LIBRARY HEADER  | SAS
          RDX3\\nX\\n                         | R data
          % a\\n@RELATION r\\n@attribute x numeric\\n@attribute y numeric\\n@data\\n1,2\\n | ARFF
          [{"x": 1, "y": 2}]                  | JSON
          {"x": 1, "y": 2}\\n{"x": 2, "y": 3} | JSON
          """)
  void otherFormatsAreNamedWithTheWayOut(String start, String format) {
    byte[] bytes = start.translateEscapes().getBytes(ISO_8859_1);
    assertThatThrownBy(() -> new SampleFiles(folder).read(bytes, "target=y"))
        .hasMessageContainingAll(format, "export it as CSV");
  }
}
