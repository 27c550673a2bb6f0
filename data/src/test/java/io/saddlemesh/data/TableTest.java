package io.saddlemesh.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.optim.loss.HuberLoss;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
  private static final String FIVE = "row,y\n1,30\n2,10\n3,20\n4,10\n5,-1\n";

  @TempDir Path folder;

  private Table read(String text, String settings) {
    return new SampleFiles(folder).read(text, settings);
  }

  private static String shares(Table table, RowSplit split, int agents) {
    return table.split(split, agents).stream()
        .map(
            shard ->
                Arrays.stream(SampleFiles.rows(shard))
                    .map(row -> "" + (int) row[0])
                    .collect(Collectors.joining()))
        .collect(Collectors.joining("/"));
  }

  @ParameterizedTest
  @CsvSource({
    "BLOCKS,2,123/45",
    "INTERLEAVED,2,135/24",
    "BY_TARGET,3,52/43/1",
    "BLOCKS,7,1/2/3/4/5//",
    "INTERLEAVED,6,1/2/3/4/5/"
  })
  void sharesRowsOut(RowSplit split, int agents, String expected) {
    assertThat(shares(read(FIVE, "target=y"), split, agents)).isEqualTo(expected);
  }

  @Test
  void labelsSortInTheirNaturalOrder() {
    assertThat(
            shares(
                read("row,y\n1,10\n2,9\n3,10.0\n4,9\n", "target=y loss=hinge"),
                RowSplit.BY_TARGET,
                2))
        .isEqualTo("24/13");
  }

  @Test
  void rowsFollowTheAgreedColumnsLevelsAndLabels() {
    Layout layout =
        SampleFiles.layout(
            read(
                "a,site,b,y\n0,east,0,no\n0,north,0,yes\n0,south,0,no\n",
                "target=y categorical=site loss=hinge"));
    Table other =
        read("Y,B ,Site,A\nYES,2,South,1\nYES,4,north,3\n", "target=y categorical=site loss=hinge");
    assertThat(SampleFiles.rows(other.examples(layout)))
        .isDeepEqualTo(new double[][] {{1, 0, 0, 1, 2, 1}, {3, 0, 1, 0, 4, 1}});
  }

  @Test
  void agentsWithoutRowsSuitAnyLayout() {
    Layout layout = SampleFiles.layout(read(FIVE, "target=y"));
    for (Table none :
        List.of(
            Tables.empty(SampleFiles.model("squared")),
            read("row,y\n", "target=y"),
            read("", ""))) {
      assertThat(none.offer().hasRows()).isFalse();
      assertThat(none.examples(layout).rows()).isZero();
      assertThat(none.examples(layout).features()).isOne();
    }
    assertThatThrownBy(() -> read("row,y\n", "target=y").split(RowSplit.BLOCKS, 2))
        .hasMessageContaining("no complete rows");
  }

  @Test
  void aDroppedRowBringsNoLevelOrLabel() {
    Offer.Data offer =
        read(
                "c,a,y\nred,1,no\ngreen,NA,maybe\nNone,2,yes\n",
                "target=y categorical=c missing=drop loss=hinge")
            .offer();
    assertThat(offer.labels()).containsExactly("no", "yes");
    assertThat(offer.columns().get(0).levels()).containsExactly("None", "red");
  }

  @Test
  void theFingerprintTellsRowsSettingsAndSharesApart() {
    Table table = read(FIVE, "target=y");
    List<Table> all = new ArrayList<>(table.split(RowSplit.BLOCKS, 2));
    all.addAll(
        List.of(
            table,
            read(FIVE + "6,0\n", "target=y"),
            read(FIVE, "target=row"),
            read(FIVE, "target=y loss=absolute")));
    assertThat(all).extracting(Table::fingerprint).doesNotHaveDuplicates();
    assertThat(read(FIVE, "target=y").fingerprint()).isEqualTo(table.fingerprint());
    assertThat(table.sha256()).isEqualTo(Hashes.of(FIVE));
  }

  @Test
  void awkwardNamesSurviveAShardAndStayText() throws IOException {
    Table table =
        read(
            "\"#c\",\"a,\"\"b\",=y\n\"#1\",-0.0,@no\n=2+2,1e300,-1\n'q,3,-1\n",
            "target=3 categorical=1 loss=hinge");
    DataSpec spec = table.writeTo(folder);
    Table copy = Tables.read(spec, SampleFiles.model("hinge"));
    assertThat(copy.offer()).isEqualTo(table.offer());
    assertThat(SampleFiles.rows(copy)).isDeepEqualTo(SampleFiles.rows(table));
    assertThat(spec.file()).content().contains("'=y", "'=2+2", "'@no");
  }

  @Test
  void modelSettingsReadBack() {
    ModelSpec model =
        new ModelSpec(
            SampleFiles.model("huber")
                .spec()
                .with(HuberLoss.DELTA, 0.1)
                .with(ModelSpec.L1, 1e-9)
                .with(ModelSpec.L2, 2.0)
                .with(ModelSpec.LOWER, Coordinates.of(0, Double.NEGATIVE_INFINITY))
                .with(ModelSpec.UPPER, Coordinates.all(3))
                .with(ModelSpec.INTERCEPT, false));
    assertThat(ModelSettings.parse(ModelSettings.of(model)))
        .usingRecursiveComparison()
        .isEqualTo(model);
    assertThat(ModelSettings.of(SampleFiles.model("squared")))
        .containsOnlyKeys("loss", "l1", "l2", "intercept");
  }
}
