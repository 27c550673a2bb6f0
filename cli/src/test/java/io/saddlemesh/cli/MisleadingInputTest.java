package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input that could be misread, or fitted as something other than what was meant. */
class MisleadingInputTest extends ModelFixture {
  private static final List<String> SITES = List.of("north", "south", "coast");

  /** The three sites have these files, and the last has further settings of its own. */
  private Path sites(String model, String data, String own, String... files) throws IOException {
    StringBuilder agents = new StringBuilder("agents:\n");
    for (int s = 0; s < SITES.size(); s++) {
      Files.writeString(folder.resolve(SITES.get(s) + ".csv"), files[s % files.length]);
      agents.append(
          "  %1$s: {data: {file: %1$s.csv, %2$s}}\n".formatted(SITES.get(s), s == 2 ? own : ""));
    }
    return problem(model, data, agents.toString());
  }

  private String warnings() throws IOException {
    return result().get("warnings").toString();
  }

  private static void assertClose(JsonNode found, JsonNode wanted) {
    assertThat(found.size()).isEqualTo(wanted.size());
    assertThat(found.asDouble()).isCloseTo(wanted.asDouble(), within(1e-6));
    IntStream.range(0, wanted.size()).forEach(j -> assertClose(found.get(j), wanted.get(j)));
  }

  @ParameterizedTest
  @CsvSource({
    "squared,classical",
    "gamma,robust",
    "poisson,robust",
    "multinomial,robust",
    "cox,robust",
    "cox,classical"
  })
  void aFrequencyGivesTheResultsOfRepeatedRows(String loss, String errors) throws IOException {
    Random random = new Random(1);
    StringBuilder counted = new StringBuilder("x,y,e,w,n\n");
    StringBuilder repeated = new StringBuilder(counted);
    for (int r = 0; r < 30; r++) {
      int count = random.nextInt(5);
      String row =
          "%s,%s,%s,%s,%s\n"
              .formatted(random.nextGaussian(), 1 + r % 3, random.nextInt(2), 0.5 + r % 2, count);
      counted.append(row);
      repeated.append(row.repeat(count));
    }
    String model = "loss: %s, inference: %s".formatted(loss, errors);
    String data =
        "target: y, features: [x], weight: w, baseline: first"
            + (loss.equals("cox") ? ", event: e" : "");
    run(0, sites(model, data, "", repeated.toString()));
    JsonNode wanted = result();
    run(0, sites(model, data + ", frequency: n", "", counted.toString()));

    for (String key :
        List.of(
            "/x",
            "/inference/standard_errors",
            "/inference/p_values",
            "/inference/aic",
            "/inference/rows_used",
            "/inference/events")) {
      assertClose(result().at(key), wanted.at(key));
    }
  }

  @Test
  void sitesThatNameDifferentOutcomesAreNamedWithTheirColumns() throws IOException {
    String said =
        run(
            0,
            sites(
                "loss: squared", "target: y, features: [x]", "target: z", "x,y,z\n1,2,3\n2,1,5\n"));

    assertThat(List.of(said, warnings()))
        .allMatch(text -> text.contains("'y' at north, south, but 'z' at coast"));
    assertThat(result().at("/model/outcome/target").asText()).isEqualTo("y or z");
    assertThat(Files.readString(out().resolve("report.html"))).contains("y or z", "at coast");
  }

  @Test
  void aCodeMeansMissingInItsColumnAloneAndASiteLeftWithoutRowsIsNamed() throws IOException {
    String rows = "x,sex,y\n1,0,0\n2,1,3\n3,0,2\n0,1,50\n";
    run(
        0,
        sites(
            "loss: squared",
            "target: y, missing: drop, missing-values: {X: [0]}",
            "",
            rows,
            rows,
            "x,sex,y\n0,1,1\n"));

    assertThat(result().at("/x/1").asDouble()).isCloseTo(2, within(1e-6));
    assertThat(warnings()).contains("no complete row at coast").doesNotContain("relay");
    assertThat(predict(2, "x,sex\n0,1\n")).contains("'x' has a missing value");
    predict(0, "x,sex\n1,0\n");
  }

  @Test
  void theAdviceOnALevelCalledNaWorks() throws IOException {
    String rows = "region,y\nEU,1\nNA,4\n";
    String data = "target: y, categorical: [region], baseline: first";
    assertThat(run(2, sites("loss: squared", data, "", rows)))
        .contains("`not-missing: {region: [NA]}`");

    run(0, sites("loss: squared", data + ", not-missing: {region: [NA]}", "", rows));
    assertThat(result().at("/variables/0").asText()).isEqualTo("region=NA");
    predict(0, "region\nNA\n");
  }

  @Test
  void theAdviceOnEventsInWordsWorksAndTimesAreTiedDespiteRounding() throws IOException {
    String words = "t,s,x\n0.1,dead,1\n0.100000000001,Dead,0\n2,alive,1\n3,dead,0\n4,lost,1\n";
    String data = "target: t, event: s";
    assertThat(run(2, sites("loss: cox", data, "", words)))
        .contains("under `positive`")
        .doesNotContain("categorical");
    run(0, sites("loss: cox", data, "", "t,s,x\n1,1,1\n1,1,0\n2,0,1\n3,1,0\n4,0,1\n"));
    JsonNode wanted = result().get("x");

    run(0, sites("loss: cox", data + ", positive: dead", "", words));
    assertClose(result().get("x"), wanted);
    run(0, sites("loss: cox", data + ", positive: [dead, lapsed]", "", words));
    assertThat(warnings()).contains("not every label under `positive` occurs");
  }

  @Test
  void anEmptyListOfFeaturesIsTheInterceptAlone() throws IOException {
    run(
        0,
        sites(
            "loss: squared, inference: classical",
            "target: y, features: []",
            "",
            "x,y\n1,2\n2,5\n"));

    assertThat(result().get("x")).hasSize(1);
    assertThat(result().at("/x/0").asDouble()).isCloseTo(3.5, within(1e-9));
  }

  @Test
  void aProportionGetsAdviceOfItsOwn() throws IOException {
    assertThat(run(2, shared("loss: logistic", "target: y", "x,y\n1,0.25\n2,0.5\n3,1\n")))
        .contains("proportions", "`frequency`");
  }

  @ParameterizedTest
  @CsvSource({"privacy: masked", "privacy: plain", "'method: {name: prox, metric: diagonal}'"})
  void aLevelThatSeparatesIsNamedEvenIfItIsTheBaseline(String setting) throws IOException {
    String rows = "g,x,y\nb,1,0\nb,2,1\nb,3,0\nc,1,1\nc,2,0\nc,4,1\n";
    Path problem =
        sites(
            "loss: logistic",
            "target: y, categorical: [g], baseline: first",
            "",
            rows,
            rows,
            rows + "a,2,1\na,3,1\n");
    Files.writeString(problem, Files.readString(problem) + setting);

    assertThat(run(3, problem)).contains("separated by the baseline level 'a' of column 'g'.");
  }

  @Test
  void columnsThatSeparateOnlyTogetherAreNamedWithoutTheOthers() throws IOException {
    String rows = "u,v,x,y\n1,1,1,0\n1,1,1,1\n2,2,5,0\n2,2,5,1\n4,4,2,0\n4,4,2,1\n3,2,1,1\n";

    assertThat(run(3, sites("loss: logistic", "target: y", "", rows)))
        .contains("a combination of", "column 'u'", "column 'v'")
        .doesNotContain("column 'x'");
  }

  @Test
  void robustErrorsThatRestOnRowsWithoutResidualsGetAWarning() throws IOException {
    String rows = "g,y\nb,1\nb,2\nc,4\nc,7\n";
    String model = "loss: poisson, inference: robust";
    String data = "target: y, categorical: [g], baseline: first";
    run(0, sites(model, data, "", rows));
    assertThat(warnings()).isEqualTo("[]");

    assertThat(run(0, sites(model, data, "", rows, rows, rows + "a,3\n")))
        .contains(
            "warning: some estimates rest on a single row (the baseline level 'a' of column 'g')");
    run(0, sites(model, data, "", rows, rows, rows + "d,3\nd,3\n"));
    assertThat(warnings()).contains("(g=d)", "fitted exactly");
  }

  @Test
  void classicalErrorsWithWeightsThatAreNoCountsGetANote() throws IOException {
    String model = "loss: poisson, inference: classical";
    assertThat(run(0, sites(model, "target: y, weight: w", "", "w,y\n1.5,1\n2,3\n")))
        .contains("not whole numbers");
    assertThat(run(0, sites(model, "target: y, weight: w", "", "w,y\n1,1\n2,3\n")))
        .doesNotContain("not whole numbers");
  }

  /** The highest power has the same coefficient and error wherever the years are counted from. */
  @ParameterizedTest
  @CsvSource({
    "squared,classical,plain",
    "poisson,robust,masked",
    "multinomial,classical,plain",
    "cox,robust,masked"
  })
  void powersOfTheYearAreFittedAsIfTheyWereCentred(String loss, String errors, String privacy)
      throws IOException {
    List<JsonNode> results = new ArrayList<>();
    for (long first : new long[] {-3, 2015}) {
      Random random = new Random(2);
      StringBuilder rows = new StringBuilder("cube,square,year,y,e\n");
      for (int r = 0; r < 60; r++) {
        long year = first + r % 6;
        rows.append(
            "%s,%s,%s,%s,1\n"
                .formatted(year * year * year, year * year, year, 1 + random.nextInt(3)));
      }
      Path problem =
          sites(
              "loss: %s, inference: %s".formatted(loss, errors),
              "target: y, features: [year, square, cube], baseline: first"
                  + (loss.equals("cox") ? ", event: e" : ""),
              "",
              rows.toString());
      run(
          0,
          Files.writeString(
              problem,
              Files.readString(problem) + "stop: {max-rounds: 1500}\nprivacy: " + privacy));
      results.add(result());
    }
    for (String key : List.of("/x/2", "/inference/standard_errors/2", "/inference/deviance")) {
      assertClose(results.get(1).at(key), results.get(0).at(key));
    }
  }

  private String levelWarnings(String... levels) throws IOException {
    String[] files = new String[levels.length];
    for (int s = 0; s < files.length; s++) {
      files[s] =
          levels[s]
              .chars()
              .mapToObj(level -> (char) level + ",1\n")
              .collect(Collectors.joining("", "g,y\n", ""));
    }
    run(0, sites("loss: squared, l2: 1", "target: y, categorical: [g]", "", files));
    return warnings();
  }

  @Test
  void onlyLevelsThatSuggestTwoCodingsGiveAWarning() throws IOException {
    assertThat(levelWarnings("a", "b", "c")).isEqualTo("[]");
    assertThat(levelWarnings("abcdefg", "abchij", "abk")).isEqualTo("[]");
    assertThat(levelWarnings("fm", "fm", "12")).contains("do not line up");
    assertThat(levelWarnings("abcdefg", "abcdefg", "123456")).contains("do not line up");
  }
}
