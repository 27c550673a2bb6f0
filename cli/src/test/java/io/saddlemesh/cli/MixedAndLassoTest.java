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

/** The expected figures are those of lme4 1.1-31 and glmnet 4.1-6 on the pooled rows. */
class MixedAndLassoTest extends ModelFixture {
  private String predictWith(String model, String rows) throws IOException {
    return execute(
        0, "predict", out().resolve(model), Files.writeString(folder.resolve("new.csv"), rows));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "masked"})
  void aRandomInterceptGivesTheNumbersOfLme4(String privacy) throws IOException {
    String analyses =
        """
          reml: {formula: "log(visits + 1) ~ deductible + (1 | site:chronic_diseases)", weights: "1 + physical_limit"}
          rate: {formula: "visits ~ deductible + offset(log(1 + physical_limit)) + (1 | site:chronic_diseases)", family: poisson}
          share: {formula: "cbind(pmin(visits, 5), 5 - pmin(visits, 5)) ~ deductible + (1 | site:chronic_diseases)", family: binomial}
          zero: {formula: "deductible ~ visits + (1 | site)"}
        """;
    assertThat(run(0, study(analyses, "privacy: " + privacy)))
        .contains("zero: the variance between groups is estimated as 0", "deviation of 0.2605");
    expect("reml/coefficients.csv", "deductible", -0.2319632304, 0.08389148144);
    expect("reml/summary.csv", "group_sd", 0.2604880197);
    expect("reml/summary.csv", "residual_sd", 0.8520054755);
    expect("reml/summary.csv", "aic", 1272.384082);
    expect("rate/coefficients.csv", "(Intercept)", 0.9841812997, 0.08675157193);
    expect("rate/summary.csv", "group_sd", 0.5055848217);
    expect("rate/summary.csv", "aic", 2989.706296);
    // From optim and optimHess on Laplace's formula, since glmer's error is 0.1% off here.
    expect("share/coefficients.csv", "deductible", -0.51921184247, 0.1030411303);
    expect("share/summary.csv", "aic", 2385.329261);
    expect("zero/coefficients.csv", "visits", -0.009229176725, 0.004478454249);
    expect("zero/summary.csv", "group_sd", 0);
    assertThat(predictWith("rate", "deductible,physical_limit\n1,1\n")).contains("3.4430");
  }

  @Test
  void oneIdInAThousandAtTwoSitesIsFound() throws IOException {
    for (int site = 0; site < 2; site++) {
      int first = 1000 * site;
      Files.writeString(
          folder.resolve(site + ".csv"),
          IntStream.range(first, first + 1000)
              .mapToObj(row -> "%s,%s".formatted(row / 2, row * row % 17))
              .collect(Collectors.joining("\n", "id,y\n", "\n")));
    }
    Path file =
        Files.writeString(
            folder.resolve("p.yaml"),
            """
            graph: {kind: path}
            agents: {a: {data: 0.csv}, b: {data: 1.csv}}
            analyses:
              apart: {formula: "y ~ (1 | id)"}
              shared: {formula: "y ~ (1 | pmin(id, 999) %% 999)"}
              single: {formula: "y ~ (1 | site:id:y)"}
              constant: {formula: "id ~ (1 | site:id)"}
              twice: {formula: "y ~ site + (1 | site)"}
            """);
    assertThat(run(2, file))
        .contains(
            "There is no answer for shared, single, constant",
            "occurs at more than one site",
            "the likelihood grows without end",
            "already tell all groups apart");
    expect("apart/summary.csv", "groups", 1000);
  }

  @Test
  void idsThatAreTooLongForANumberAreWarnedOf() throws IOException {
    String analyses =
        """
          mixed: {formula: "visits ~ deductible + (1 | site:I(1e17 * (1 + chronic_diseases)))"}
          clustered: {formula: "visits ~ deductible", cluster: "1e17 * (1 + chronic_diseases)"}
        """;
    assertThat(run(0, study(analyses, "")))
        .containsPattern("mixed: .* too long to keep their last digits")
        .containsPattern("clustered: .* too long to keep their last digits");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "masked"})
  void theLassoGivesTheNumbersOfGlmnet(String privacy) throws IOException {
    String analyses =
        """
          any: {formula: "visits > 0 ~ health * deductible + chronic_diseases", family: binomial, lasso: {}}
          rate:
            formula: "visits ~ health * deductible + chronic_diseases + offset(log(1 + physical_limit))"
            family: poisson
            weights: 1 + deductible
            lasso: {lambda: [0.3, 1, 0.1, 0.01], folds: site}
        """;
    assertThat(run(0, study(analyses, "privacy: " + privacy))).containsPattern("auc +0\\.559");
    assertThat(Files.readAllLines(out().resolve("any/validation.csv"))).hasSize(1 + 55);
    assertThat(Files.readAllLines(out().resolve("any/calibration.csv"))).hasSize(1 + 10);
    assertThat(Files.readAllLines(out().resolve("any/coefficients.csv")))
        .startsWith("variable,estimate")
        .contains("healthfair,0.0");
    expect("any/summary.csv", "lambda", 0.01255616427);
    expect("any/summary.csv", "lambda_1se", 0.06105562422);
    expect("any/summary.csv", "validation_deviance", 1.23412648827);
    expect("any/summary.csv", "brier", 0.2135725834);
    expect("any/coefficients.csv", "(Intercept)", 0.48171084092);
    expect("any/coefficients.csv", "healthfair:deductible", 0.48438387906);
    expect("rate/validation.csv", "0.3", 4.5803168137, 0.7351644233);
    expect("rate/coefficients.csv", "healthpoor", 0.74258543490);
    assertThat(Files.readString(out().resolve("report.html")))
        .contains("\"validation\":[{", "\"path\":[{", "\"calibration\":[{");
    // The probability at 0.48171 − 0.30757 + 10 × 0.032223.
    assertThat(predictWith("any", "health,deductible,chronic_diseases\ngood,1,10\n"))
        .contains("0.6216");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          visits ~ (deductible | site); family: poisson; random slopes are not supported
          visits ~ (1 | site) + (1 | health); family: poisson; one random intercept at most
          visits ~ (1 | site/health); family: poisson; one random intercept at most
          visits ~ (1 | site); family: gamma; takes the family gaussian, binomial or poisson
          visits ~ (1 | site); inference: robust; does not go with
          visits ~ health + (1 | site); lasso: {}; no random intercept
          health ~ visits; family: multinomial, lasso: {}; the lasso takes the family
          visits ~ health; cluster: site, lasso: {}; has no standard errors
          visits ~ health; lasso: {folds: 1}; from 2 up to the limit of 100
          visits ~ health; lasso: {lambda: [1, 0]}; a number above 0
          visits ~ health; lasso: {folds: fodl}; there is no column 'fodl'
          """)
  void aRequestThatCannotBeMetIsRefusedWithTheReason(String formula, String keys, String reason)
      throws IOException {
    Path file = study("  model: {formula: '%s', %s}\n".formatted(formula, keys), "");
    assertThat(execute(2, "check", file)).contains(reason);
  }
}
