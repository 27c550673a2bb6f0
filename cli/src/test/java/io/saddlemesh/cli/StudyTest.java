package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies of a problem file. The expected figures are those of R 4 on the pooled rows. */
class StudyTest extends ModelFixture {
  private static final String ANALYSES =
      """
        gain: {anova: [crude, counts]}
        counts: {formula: "visits ~ health * deductible + chronic_diseases", family: poisson}
        crude: {formula: "visits ~ chronic_diseases", family: poisson, same-rows-as: counts}
        share: {formula: "cbind(pmin(visits, 5), 5 - pmin(visits, 5)) ~ chronic_diseases", family: binomial, inference: robust}
        small: {formula: "log(visits + 1) ~ chronic_diseases", weights: "1 + physical_limit"}
        large: {formula: "log(visits + 1) ~ chronic_diseases + deductible", weights: "1 + physical_limit"}
        f-test: {anova: [small, large]}
        grouped: {formula: "log(visits + 1) ~ chronic_diseases + deductible", weights: "1 + physical_limit", cluster: "site:chronic_diseases"}
        classes: {formula: "health ~ chronic_diseases", family: multinomial}
        curve: {formula: "I(visits + 1) ~ ns(chronic_diseases, df = 2)", family: gamma}
        first: {describe: [chronic_diseases, "visits > 0"], by: health}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "masked"})
  void givesTheNumbersOfR(String privacy) throws IOException {
    assertThat(run(0, study(ANALYSES, "privacy: " + privacy)))
        .contains("11 analyses", "Std. Error", " 0.5543 ", "healthfair:deductible");
    assertThat(Files.readAllLines(out().resolve("counts/coefficients.csv")).get(1))
        .startsWith("(Intercept),");
    expect("counts/coefficients.csv", "(Intercept)", 0.554262974707, 0.0605315073703);
    expect("counts/coefficients.csv", "healthfair:deductible", -0.277651575051, 0.2612794766025);
    expect("counts/covariance.csv", "(Intercept)", 0.0605315073703 * 0.0605315073703);
    expect("counts/terms.csv", "health:deductible", 3);
    expect("counts/summary.csv", "null_deviance", 2255.824041495);
    expect("counts/summary.csv", "aic", 2985.367806152);
    expect("gain/summary.csv", "chisq", 184.258701374);
    expect("share/coefficients.csv", "chronic_diseases", 0.0606301920432, 0.0113751099335);
    expect("share/summary.csv", "deviance", 1946.76437224);
    expect("share/summary.csv", "null_deviance", 2040.62761501);
    expect("share/summary.csv", "aic", 2408.24547491);
    expect("share/summary.csv", "residual_df", 503);
    expect("f-test/summary.csv", "f", 7.64262);
    expect("f-test/summary.csv", "p_f", 0.0059102);
    expect("grouped/covariance.csv", "(Intercept)", 0.07108634535534 * 0.07108634535534);
    expect("grouped/summary.csv", "clusters", 45);
    expect("classes/coefficients.csv", "good:(Intercept)", -0.971097784696, 0.1995184024007);
    expect("classes/coefficients.csv", "poor:chronic_diseases", 0.1617548658444, 0.0369913626473);
    expect("curve/summary.csv", "deviance", 361.533243766);
    expect("curve/summary.csv", "null_deviance", 386.85750476);
    expect("first/table.csv", "chronic_diseases,,good", 170, 0, 11.64300447059, 6.09244620964);
  }

  @Test
  void anAnalysisWithoutAnAnswerCostsTheOthersNothing() throws IOException {
    String fine = "  fine: {formula: 'visits ~ deductible'}\n";
    String separable = "  apart: {formula: 'I(visits > 2) ~ visits', family: binomial}\n";
    assertThat(run(3, study(separable + fine, "")))
        .contains("incomplete", "apart has no answer", "separable")
        .doesNotContain("l2");
    String said =
        run(
            2,
            study(
                """
              twice: {formula: "visits ~ deductible + I(2 * deductible)"}
              range: {formula: "visits ~ deductible", family: binomial}
              nobody: {describe: visits, subset: "visits < 0"}
              some: {formula: "visits ~ 1", subset: "visits < 9"}
              rows: {anova: [some, last]}
              needy: {anova: [twice, last]}
              last: {formula: "visits ~ deductible"}
            """,
                ""));
    assertThat(said)
        .contains(
            "collinear",
            "visits-north.csv:",
            "no site has a row",
            "same-rows-as",
            "it needs twice");
    assertThat(result().get("analyses").findValuesAsText("status"))
        .containsExactly(
            "refused", "refused", "refused", "answered", "refused", "refused", "answered");
    assertThat(out().resolve("last/coefficients.csv")).exists();
    assertThat(out().resolve("twice")).doesNotExist();
    assertThat(out().resolve("fine"))
        .as("the folder of the run that was overwritten")
        .doesNotExist();
  }

  @Test
  void warnsOfClustersOnlyWhereOneCarriesAnEstimate() throws IOException {
    String said =
        run(
            0,
            study(
                """
              lone: {formula: "visits ~ I(site == 'north' & chronic_diseases == 13)", cluster: "site:chronic_diseases"}
              fine: {formula: visits ~ health, family: poisson, weights: "deductible + 0.5", cluster: "site:chronic_diseases"}
              counts: {formula: "cbind(visits, 49) ~ deductible", family: binomial}
            """,
                ""));
    assertThat(result().get("warnings"))
        .singleElement()
        .asString()
        .contains("lone: some estimates rest on a single cluster");
    assertThat(said).doesNotContain("not whole numbers");
  }

  @Test
  void masksNeedThreeSitesInEachAnalysis() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "x,y\n1,\n2,\n");
    Files.writeString(folder.resolve("b.csv"), "x,y\n1,2\n2,5\n4,3\n");
    Path problem =
        Files.writeString(
            folder.resolve("p.yaml"),
            """
        graph: {kind: ring, agents: [a, b, c]}
        privacy: masked
        agents: {a: {data: a.csv}, b: {data: b.csv}, c: {data: b.csv}}
        analyses: {fit: {formula: y ~ x}, table: {describe: [x, y]}}
        """);
    assertThat(run(2, problem)).contains("only 2 sites have rows", "only 2 sites have values of y");
  }

  @Test
  void manyLevelsAreFoundUnderMasks() throws IOException {
    for (int site = 0; site < 3; site++) {
      Files.writeString(
          folder.resolve(site + ".csv"),
          IntStream.range(100 * site, 100 * site + 300)
              .mapToObj(k -> "wärd " + k)
              .collect(Collectors.joining("\n", "ward\n", "\n")));
    }
    run(
        0,
        Files.writeString(
            folder.resolve("p.yaml"),
            """
        graph: {kind: ring, agents: [a, b, c]}
        privacy: masked
        data: {delimiter: comma, header: true}
        agents: {a: {data: 0.csv}, b: {data: 1.csv}, c: {data: 2.csv}}
        analyses: {wards: {describe: ward}}
        """));
    assertThat(Files.readAllLines(out().resolve("wards/table.csv"))).hasSize(501);
    expect("wards/table.csv", "ward,wärd 250,", 3);
    expect("wards/table.csv", "ward,wärd 499,", 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a: {formula: visits ~ helth} | | p.yaml:3: analyses.a: .*helth.*health
          a: {formula: visits ~ health, famly: poisson} | | p.yaml:3: .*did you mean 'family'
          a: {describe: health, formula: visits ~ 1} | | exactly one of
          a: {describe: health, same-rows-as: a} | | before and after
          a: {anova: [b, c]} | | no analysis 'b'
          a: {formula: "Surv(visits, deductible) ~ health"} | | strata.site
          ../a: {describe: health} | | becomes a folder
          a: {describe: health} | model: {loss: squared} | p.yaml:4: .*is a study
          a: {describe: health} | data: {target: visits} | p.yaml:4: .*takes no 'target'
          a: {describe: health} | method: pd | p.yaml:2: .*Newton
          """)
  void aMistakeIsRefusedAtItsLine(String analysis, String more, String reason) throws IOException {
    assertThat(execute(2, "check", study("  " + analysis + "\n", more == null ? "" : more)))
        .containsPattern(reason);
  }
}
