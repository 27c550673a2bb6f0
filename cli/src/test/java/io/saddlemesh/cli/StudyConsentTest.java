package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.cli.config.CoordinatorFile;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.transport.NetworkLoop;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three deployed sites on loopback: the studies that each takes part in, and its limits. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StudyConsentTest {
  private static final String COLUMNS = "columns: [age, ward, ill, rare]";
  private static final String AGE = "{age: {formula: ill ~ age, family: binomial}}";

  @TempDir Path folder;

  /** What the organiser and the last site saw. */
  private record Ended(RunOutcome outcome, String site) {
    Map<String, String> explanations() {
      return outcome.result().analyses().stream()
          .collect(Collectors.toMap(AnalysisResult::name, AnalysisResult::explanation));
    }
  }

  private Path coordinatorFile(String analyses) throws IOException {
    return Files.writeString(
        folder.resolve("hub.yaml"),
        "listen: 127.0.0.1:0\ngraph: {kind: ring, agents: [a, b, c]}\nprivacy: masked\nanalyses: "
            + analyses);
  }

  /** Each site has the ages 41 to 70, two rows of the ward icu, and two with a 1 under rare. */
  private Ended study(String analyses, String lastSite) throws Exception {
    Files.writeString(
        folder.resolve("rows.csv"),
        IntStream.rangeClosed(41, 70)
            .mapToObj(
                age ->
                    "%s,%s,%s,%s,%s"
                        .formatted(
                            age,
                            age < 43 ? "icu" : "general",
                            age % 3 == 0 ? 1 : 0,
                            age % 13 == 0 ? 1 : 0,
                            age % 7))
            .collect(Collectors.joining("\n", "age,ward,ill,rare,secret\n", "\n")));
    CoordinatorFile file = CoordinatorFile.read(coordinatorFile(analyses), Map.of());
    ExecutorService threads = Executors.newCachedThreadPool();
    try (NetworkLoop loop = new NetworkLoop()) {
      GrpcCoordinator hub =
          new GrpcCoordinator(RunSetup.unrecorded(file.settings()), file.endpoint(), loop);
      List<Future<String>> sites = new ArrayList<>();
      for (String name : List.of("a", "b", "c")) {
        String own =
            name.equals("c")
                ? lastSite
                : "data: rows.csv\naccept: {min-rows: 0, min-count: 0, grid: 1, columns: [age, ward, ill, rare, secret, site]}";
        Path agent =
            Files.writeString(
                folder.resolve(name + ".yaml"),
                "name: %s\ncoordinator: %s\n%s".formatted(name, hub.address(), own));
        sites.add(
            threads.submit(
                () -> said("agent", agent.toString(), "--out", folder.resolve(name).toString())));
      }
      for (Future<String> site : sites) {
        site.get();
      }
      return new Ended(hub.outcome().join(), sites.get(2).get());
    } finally {
      threads.shutdown();
    }
  }

  private static String accepting(String keys) {
    return "data: rows.csv\naccept: {" + keys + "}";
  }

  private static String said(String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    Main.execute(out, out, arguments);
    return text.toString();
  }

  @Test
  void onlyASiteItselfLearnsWhichOfItsCodesDiffer() throws Exception {
    Files.writeString(
        folder.resolve("own.csv"), "age,ward\n" + "50,GEN\n60,ITU\n70,GEN\n".repeat(6));
    Ended ended =
        study(
            "{coded: {describe: \"ward == 'general'\"}}",
            "data: own.csv\naccept: {" + COLUMNS + "}");
    assertThat(ended.outcome().result().analyses().get(0).warnings())
        .singleElement()
        .asString()
        .contains("code ward differently", "at 1 site")
        .doesNotContain("GEN");
    assertThat(ended.site()).contains("this site has GEN, ITU in ward, and never general");
    assertThat(said("check", folder.resolve("c.yaml").toString()))
        .contains("ward: text, GEN, ITU", "age: numbers, 50, 60, 70");
  }

  @Test
  void aRefusalOfRowsWithinOneStepNamesTheGrid() throws Exception {
    Files.writeString(
        folder.resolve("own.csv"), "rare,age,ill\n1,2,1\n" + "0,50,1\n0,60,0\n".repeat(9));
    Ended ended =
        study(
            "{late: {kaplan-meier: 'Surv(rare, age, ill) ~ 1', grid: 5}}",
            "data: own.csv\naccept: {grid: 5, " + COLUMNS + "}");
    assertThat(ended.explanations().get("late")).contains("finer grid").doesNotContain("only 1");
    assertThat(ended.site()).contains("are only 1", "finer grid");
  }

  @Test
  void limitsAreOnByDefaultAndEndOnlyTheAnalysisThatBreaksThem() throws Exception {
    Ended ended =
        study(
            """
            {few: {describe: age, subset: age > 65}, level: {formula: age ~ ward}, column: {formula: age ~ rare},
              most: {describe: age, subset: age > 41}, cell: {describe: ill, by: age > 45},
              zero: {formula: age ~ ill, weights: "ifelse(age == 50, 0, 1)"}, gap: {describe: "ifelse(age == 50, NA, age)"},
              heavy: {formula: age ~ ill, weights: "ifelse(age == 50, 1000, 1)"}, outcome: {formula: rare ~ ill},
              fine: {formula: ill ~ age, family: binomial}}""",
            accepting(COLUMNS));
    Map<String, String> told = new HashMap<>(ended.explanations());
    assertThat(told.remove("fine")).isEmpty();
    assertThat(told.remove("few")).isEqualTo("c refuses under accept.min-rows");
    assertThat(told.values()).hasSize(8).containsOnly("c refuses under accept.min-count");
    assertThat(ended.outcome().exitCode()).isEqualTo(2);
    assertThat(ended.site()).contains("the level 'icu' of ward are only 2", "Std. Error");
    assertThat(folder.resolve("c/fine/coefficients.csv"))
        .hasSameTextualContentAs(folder.resolve("a/fine/coefficients.csv"));
  }

  @Test
  void limitsHoldForEachFoldAndForGroupsOfEachSize() throws Exception {
    Ended ended =
        study(
            """
            {small: {formula: ill ~ age, lasso: {lambda: 0.1, folds: 4}},
              column: {formula: age ~ I(age < 46), lasso: {lambda: 0.1, folds: age %% 2}},
              events: {formula: I(age < 46) ~ age, family: binomial, lasso: {lambda: 0.1, folds: age %% 2}},
              single: {formula: "ill ~ age + (1 | site:pmin(age, 42))"},
              halves: {formula: ill ~ age, family: binomial, lasso: {lambda: 0.1, folds: age %% 2}},
              thirds: {formula: "age ~ 1 + (1 | site:ill)"}}""",
            accepting("columns: [age, ill, site]"));
    Map<String, String> told = new HashMap<>(ended.explanations());
    assertThat(List.of(told.remove("halves"), told.remove("thirds"))).containsOnly("");
    assertThat(told.remove("small")).isEqualTo("c refuses under accept.min-rows");
    assertThat(told.values()).hasSize(3).containsOnly("c refuses under accept.min-count");
    assertThat(ended.site()).contains("a fold would use", "the rows in groups of 1 are only 1");
  }

  @Test
  void sumsForSingleTimesNeedAGridThatTheSiteAllows() throws Exception {
    String analyses =
        """
        {fine: {kaplan-meier: "Surv(age, ill) ~ 1", grid: 1},
          scaled: {formula: "Surv(9 * age, ill) ~ secret", grid: 5},
          small: {kaplan-meier: "Surv(age, ill) ~ ward", grid: 5},
          coarse: {formula: "Surv(age, ill) ~ secret", grid: 5}}""";
    String columns = "columns: [age, ill, ward, secret, site]";
    assertThat(study(analyses, accepting(columns + ", grid: 5")).explanations())
        .containsEntry("fine", "c refuses under accept.grid")
        .containsEntry(
            "scaled",
            "each of a, b, c refuses under accept.grid, which takes only columns as times")
        .containsEntry("small", "c refuses under accept.min-count")
        .containsEntry("coarse", "");
  }

  @Test
  void withoutAGridOnlyASitesOwnRiskSetsAreAllowed() throws Exception {
    String analyses =
        """
        {pooled: {formula: "Surv(age, ill) ~ secret", grid: 5},
          own: {formula: "Surv(age, ill) ~ secret + strata(site)", cluster: age}}""";
    assertThat(study(analyses, accepting("columns: [age, ill, secret, site]")).explanations())
        .containsEntry("pooled", "c refuses under accept.grid")
        .containsEntry("own", "");
  }

  @Test
  void aFaultInTheRowsStaysAtTheSite() throws Exception {
    Ended ended = study("{range: {formula: age ~ ill, family: binomial}}", accepting(COLUMNS));
    assertThat(ended.explanations().get("range"))
        .contains("c cannot compute it")
        .doesNotContain("rows.csv");
    assertThat(ended.site()).contains("rows.csv:2:");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{a: {formula: ill ~ secret}}",
        "{a: {formula: ill ~ site}}",
        "{a: {describe: age, subset: secret > 1}}",
        "{a: {formula: ill ~ age, cluster: secret}}"
      })
  void aStudyOnAnotherColumnIsRefusedAndRecorded(String analyses) throws Exception {
    Ended ended = study(analyses, accepting(COLUMNS));
    assertThat(ended.outcome().explanation()).contains("not in accept.columns");
    assertThat(Files.readString(folder.resolve("c/audit.jsonl")))
        .containsPattern("\"event\":\"study\".*(secret|site)")
        .doesNotContain(".sums");
  }

  @Test
  void aStudyThatWasReadRunsWithoutDefaultLimitsAndNoOtherRuns() throws Exception {
    String analyses = "{wards: {describe: ward}}";
    Matcher printed =
        Pattern.compile("\\p{XDigit}{64}")
            .matcher(said("check", coordinatorFile(analyses).toString()));
    assertThat(printed.find()).isTrue();
    // Sites keep these hashes in their files, so a release may not change them.
    assertThat(printed.group())
        .isEqualTo("e43a8398e3dc4660f27da4eca983ae3370a58ed4236e1d82c79d7dd624ac29aa");
    String accept = accepting("studies: [" + printed.group() + "]");
    assertThat(study(analyses, accept).outcome().exitCode()).isZero();
    assertThat(folder.resolve("c/wards/table.csv")).exists();
    assertThat(study(AGE, accept).outcome().explanation()).contains("not in accept.studies");
    assertThat(folder.resolve("c/wards/table.csv")).as("the answer of another run").doesNotExist();
    assertThat(folder.resolve("c/wards/table.csv.previous")).exists();
  }

  @Test
  void anAgentWithoutConsentTakesNoFormula() throws Exception {
    Ended ended =
        study(AGE, "model: {loss: logistic}\ndata: {file: rows.csv, target: ill, features: age}");
    assertThat(ended.outcome().explanation()).contains("neither accept.studies nor accept.columns");
  }
}
