package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Fits against the values of R 4.2.2 on the pooled rows: lm, glm, survival::coxph with a stratum
 * for each site, nnet::multinom, and the sandwich formula. Rows of weight 0 were left out there.
 */
class InferenceTest extends ModelFixture {
  private static final String COX =
      "target: chronic_diseases, event: deductible, features: [physical_limit, log_coinsurance]";
  private static final String CLASSES =
      "target: health, features: [chronic_diseases], weight: visits, baseline: first";
  private static final String CLAIMS =
      "n,years,g\n3,10,a\n7,25,a\n2,4,b\n9,30,b\n5,8,c\nNA,3,c\n12,16,c\n";
  private static final String RATES =
      "target: n, exposure: years, categorical: g, baseline: {g: A}, missing: drop";

  private void assertFit(
      String variable, double estimate, double error, double deviance, double aic)
      throws IOException {
    JsonNode result = result();
    int j = 0;
    while (!result.get("variables").get(j).asText().equals(variable)) {
      j++;
    }
    assertThat(result.get("x").get(j).asDouble()).isCloseTo(estimate, within(1e-5 * error));
    assertFigure("standard_errors/" + j, error);
    assertFigure("deviance", deviance);
    assertFigure("aic", aic);
  }

  private void assertFigure(String path, double expected) throws IOException {
    assertThat(result().at("/inference/" + path).asDouble())
        .as(path)
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @Test
  void weightedLeastSquaresHasTTestsAndDropsRowsWithoutWeight() throws IOException {
    String said =
        run(
            0,
            visits(
                "loss: squared, inference: classical",
                "target: chronic_diseases, features: [log_coinsurance, deductible], weight: visits"));

    assertFit("log_coinsurance", -0.0478650156, 0.204388003, 75651.6141, 2487.47685);
    assertFigure("standard_errors/2", 0.565462576);
    assertFigure("p_values/0", 0.814979928);
    assertFigure("lower/0", -0.449880816);
    assertThat(said)
        .containsPattern("log_coinsurance +-0.04787 +0.2044 +-0.234 +0.815 +-0.4499 +0.3542")
        .contains("Pr(>|t|)", "345 used, 160 dropped", "on 342 degrees of freedom");
    assertThat(Files.readAllLines(out().resolve("coefficients.csv")))
        .hasSize(4)
        .startsWith("variable,estimate,standard_error,t,p,lower,upper");
  }

  @Test
  void aWeightedSandwichComesWithOddsRatios() throws IOException {
    String said =
        run(
            0,
            visits(
                "loss: logistic, inference: robust",
                "target: deductible, features: [chronic_diseases], weight: visits"));

    assertFit("chronic_diseases", 0.000200323777, 0.0285550577, 1437.12778, 1441.12778);
    assertFigure("standard_errors/1", 0.411107903);
    assertFigure("ratios/0", Math.exp(0.000200323777));
    assertThat(result().at("/inference/ratios/1").isNull()).as("the intercept's ratio").isTrue();
    assertThat(said).contains("odds ratio", "Pr(>|z|)", "HC0");
  }

  @ParameterizedTest
  @CsvSource({"classical, 2.24470271e-05", "robust, 5.60791972e-05"})
  void gammaTakesTheExpectedInformation(String kind, double error) throws IOException {
    run(
        0,
        shared(
            "loss: gamma, inference: " + kind,
            "target: food",
            Files.readString(EXAMPLES.resolve("engel.csv"))));

    assertFit("income", 0.000717898558, error, 8.81520313, 2888.93798);
  }

  @ParameterizedTest
  @CsvSource({"classical, 0.0339164616", "robust, 0.0912522403"})
  void coxWithWeightsAndTiesFollowsEfron(String kind, double error) throws IOException {
    String said = run(0, visits("loss: cox, inference: " + kind, COX + ", weight: visits"));

    assertFit("log_coinsurance", -0.0501004146, error, 3045.92416, 3049.92416);
    assertThat(said).contains("hazard ratio", "events").doesNotContain("intercept", "warning");
  }

  @Test
  void aRidgeHasEffectiveDegreesOfFreedomAndSaysWhatItsErrorsMean() throws IOException {
    String said = run(0, visits("loss: cox, l2: 20, inference: classical", COX));

    assertFit("log_coinsurance", -0.192340563, 0.0492907553, 1121.48937, 1124.2473);
    assertThat(said).contains("posterior standard deviations");
  }

  @ParameterizedTest
  @CsvSource({"classical, 0.0137165219, 0.23639689", "robust, 0.0399742141, 0.840443169"})
  void multinomialFitsAndPredicts(String kind, double error, double interceptError)
      throws IOException {
    run(0, visits("loss: multinomial, inference: " + kind, CLASSES));

    assertFit("fair:chronic_diseases", 0.133449366, error, 2969.4805, 2981.4805);
    assertFigure("standard_errors/1", interceptError);
    List<String> lines = predict(0, "chronic_diseases\n30\n").lines().toList();
    assertThat(lines.get(0))
        .isEqualTo(
            "label,probability:excellent,probability:fair,probability:good,probability:poor");
    assertThat(lines.get(1)).startsWith("poor,");
    assertThat(
            Stream.of(lines.get(1).split(",", -1))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(
            new double[] {0.14897089, 0.27955331, 0.20240721, 0.36906859}, within(1e-6));
  }

  @Test
  void anExposureAndABaselineReachPredict() throws IOException {
    run(0, shared("loss: poisson, inference: classical", RATES, CLAIMS));

    assertFit("g=b", 0.124297717, 0.436931449, 0.512209925, 27.7962277);
    assertThat(result().at("/inference/rows_dropped").asInt()).isEqualTo(1);
    String predicted = predict(0, "g,years\na,70\n");
    assertThat(predicted).startsWith("mean\n");
    assertThat(Double.parseDouble(predicted.substring("mean\n".length())))
        .isCloseTo(20, within(1e-5));
    assertThat(predict(0, "g,years\nd,1\n")).contains("count as the baseline a");
    assertThat(predict(2, "g\na\n")).contains("the model needs the column 'years'");
    assertThat(predict(2, "g,years\na,0\n")).contains("new.csv:2", "exposure");
  }

  @Test
  void deployHandsOnTheDesignAndTheCountOfDroppedRows() throws IOException {
    Path problem = shared("loss: poisson, inference: classical", RATES, CLAIMS);
    execute(0, "deploy", problem, "--out", folder.resolve("bundles"), "--image", "saddlemesh:test");

    Path agent = folder.resolve("bundles/north/agent.yaml");
    assertThat(agent).content().contains("baseline", "inference");
    assertThat(execute(0, "check", agent)).contains("exposure years", "dropped 1 row");
    assertThat(execute(0, "check", folder.resolve("bundles/south/agent.yaml")))
        .doesNotContain("dropped");
  }

  @Test
  void coxOnASharedFileWarnsOfItsStrata() throws IOException {
    assertThat(
            execute(
                0, "check", shared("loss: cox", "target: t, event: e", "t,e,a\n1,1,2\n2,0,3\n")))
        .containsPattern("warning .*shards of the shared file are strata");
  }
}
