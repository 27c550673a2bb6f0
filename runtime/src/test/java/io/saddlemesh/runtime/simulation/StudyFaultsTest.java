package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.study.Consent;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.Features;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.StopRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies under the faults of {@link SimulationTest}. -Dseeds=N runs more seeds. */
class StudyFaultsTest {
  private static final Study STUDY =
      new Study(
          List.of(
              analysis("table", "describe", "x", "by", "g"),
              analysis("far", "formula", "y ~ g + I(x + 1e7)", "family", "binomial"),
              analysis("refused", "formula", "x ~ g", "family", "poisson"),
              analysis("curve", "formula", "x ~ ns(z, df = 2)", "cluster", "id"),
              analysis("mixed", "formula", "y ~ x + (1 | site:id)", "family", "binomial"),
              analysis("lasso", "formula", "x ~ z + g", "lasso.lambda", "0.02"),
              analysis("weighted", "describe", "z", "weights", "fitted(far)"),
              analysis("hazard", "formula", "Surv(z, y) ~ fitted(far)", "grid", "0.25"),
              analysis("curves", "kaplan-meier", "Surv(z, y) ~ g", "grid", "0.25")));

  @TempDir Path folder;

  private record TableParty(StudyTable studyTable) implements Party {
    @Override
    public Offer offer() {
      return new Offer(0, null);
    }

    @Override
    public String fingerprint() {
      return studyTable.fingerprint();
    }

    @Override
    public LocalProblem problem(Layout layout, int agents) {
      throw new UnsupportedOperationException();
    }

    @Override
    public double[] start(int dimension) {
      return new double[dimension];
    }

    @Override
    public boolean contributes() {
      return true;
    }

    @Override
    public Features features() {
      return Features.NONE;
    }
  }

  private static Study.Request analysis(
      String name, String key, String value, String other, String otherValue) {
    return new Study.Request(
        name,
        List.of(
            new Study.Setting(key, List.of(value)), new Study.Setting(other, List.of(otherValue))));
  }

  private Scenario scenario(long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    List<Party> sites = new ArrayList<>();
    for (int site = 0; site < 3; site++) {
      StringBuilder rows = new StringBuilder("x,z,g,y,id\n");
      for (int row = 0; row < 20; row++) {
        rows.append(
            "%s,%s,%s,%s,%s\n"
                .formatted(
                    random.nextGaussian(),
                    random.nextDouble(),
                    row % 2 == 0 ? "a" : "b",
                    random.nextInt(2),
                    row / 2));
      }
      Path file = Files.writeString(folder.resolve("rows.csv"), rows);
      DataSpec spec =
          DataSpec.read(
              ConfigValue.ofPlain("test", "data", Map.of("file", file.toString())).section(),
              false);
      DataFrame frame = DataFrame.read(spec, "site", null);
      sites.add(new TableParty(new StudyTable(frame, Consent.toOwn(STUDY), frame.sha256())));
    }
    RunSettings settings =
        Scenario.settings(Graphs.random(3, seed), MethodSpec.DEFAULT, StopRule.DEFAULT, 2)
            .with(RunSettings.ANALYSES, STUDY)
            .with(RunSettings.PRIVACY, seed % 2 == 0 ? Privacy.MASKED : Privacy.PLAIN);
    return new Scenario(settings, sites);
  }

  private static List<String> tables(Cluster cluster) {
    return STUDY.analyses().stream()
        .map(analysis -> cluster.coordinator.out.child(analysis.name()))
        .flatMap(disk -> disk.list().stream().map(disk::text))
        .toList();
  }

  @Test
  void aDisturbedStudyEndsWithTheSameBits() throws IOException {
    for (long seed = 0; seed < Long.getLong("seeds", 6); seed++) {
      Scenario scenario = scenario(seed);
      Cluster calm = new Cluster(scenario, ~seed).start().finish();
      assertThat(calm.result().get("analyses").findValuesAsText("status"))
          .hasSize(9)
          .filteredOn(status -> !status.equals("answered"))
          .containsExactly("refused");
      Cluster cluster = new Cluster(scenario, seed);
      cluster.start().runToRound(2);
      Nemesis.injectFaults(cluster, calm.world.now() / 4);
      cluster.finish().assertSameAs(calm);
      assertThat(tables(cluster)).hasSize(33).isEqualTo(tables(calm));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1})
  void aStudyThatIsKilledAgainAndAgainNeverGoesFarBack(long seed) throws IOException {
    Scenario scenario = scenario(seed);
    Cluster calm = new Cluster(scenario, seed).start().finish();
    long rounds = calm.result().get("rounds").asLong();
    Cluster cluster = new Cluster(scenario, seed).start();
    for (int tenth = 1; tenth < 10; tenth++) {
      cluster.runToRound(rounds * tenth / 10);
      cluster.agents.forEach(agent -> agent.crash(false));
    }
    cluster.finish().assertSameAs(calm);
    assertThat(tables(cluster)).isEqualTo(tables(calm));
    List<Long> resumedAt =
        cluster.result().get("recoveries").findValues("from").stream()
            .map(JsonNode::asLong)
            .toList();
    assertThat(resumedAt)
        .hasSizeGreaterThan(4)
        .isSorted()
        .last()
        .matches(round -> round > rounds * 3 / 4);
  }
}
