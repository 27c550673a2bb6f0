package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Curves, Cox models and propensity weights. The figures are those of R 4 on the pooled rows. */
class SurvivalTest extends ModelFixture {
  private static final String WEIGHTS =
      "weights: 'ifelse(arm == 1, 1 / fitted(treated), 1 / (1 - fitted(treated)))'";

  /** The site s0 has no events, and the relay has no rows. */
  private Path onSites(String analyses, String privacy) throws IOException {
    for (int site = 0; site < 3; site++) {
      StringBuilder rows = new StringBuilder("arm,x,start,time,event,id,ward\n");
      for (int i = site == 0 ? 3 : site; i <= 90; i += 3) {
        int start = i * 7 % 5;
        int event = site != 0 && i % 5 != 0 ? 1 : 0;
        rows.append(
            "%s,%s,%s,%s,%s,%s,%s\n"
                .formatted(
                    i * i % 7 % 2,
                    i * 37 % 23,
                    start,
                    start + 1 + i * i * 13 % 41,
                    event,
                    i / 6,
                    i % 4 / 2));
      }
      Files.writeString(folder.resolve("s" + site + ".csv"), rows);
    }
    return Files.writeString(
        folder.resolve("p.yaml"),
        """
        graph: {kind: ring, agents: [relay, s0, s1, s2]}
        agents: {s0: {data: s0.csv}, s1: {data: s1.csv}, s2: {data: s2.csv}}
        privacy: %s
        analyses:
        %s"""
            .formatted(privacy, analyses.indent(2)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "masked"})
  void givesTheNumbersOfR(String privacy) throws IOException {
    String analyses =
        """
        curves: {kaplan-meier: "Surv(time, event) ~ arm", grid: 5}
        wards: {kaplan-meier: "Surv(time, event) ~ arm + strata(ward)", grid: 5}
        pooled: {formula: "Surv(time, event) ~ arm + x", grid: 5}
        late: {formula: "Surv(start, time, event) ~ arm + x + strata(ward)", grid: 1, cluster: id}
        own: {formula: "Surv(start, time, event) ~ arm + x + strata(site, ward)"}
        effect: {formula: "Surv(time, event) ~ arm", grid: 5, inference: robust, %1$s}
        treated: {formula: "arm ~ x", family: binomial}
        weighted: {kaplan-meier: "Surv(time, event) ~ arm", grid: 5, %1$s}
        balance: {describe: time, by: arm, %1$s}
        """;
    assertThat(run(0, onSites(analyses.formatted(WEIGHTS), privacy)))
        .contains("weighted: there is no log-rank test", "median")
        .doesNotContain("at_risk");
    expect(
        "curves/survival.csv", "1,20", 16, 3, 1, 0.679347826, 0.101864299, 0.50636003, 0.91143346);
    assertThat(out().resolve("curves/medians.csv"))
        .content()
        .contains("0,64,35,35,30,40\n1,26,13,30,25,\n");
    expect("wards/summary.csv", "chisq", 0.1895661507);
    expect("pooled/coefficients.csv", "arm", 0.1174779723, 0.33173250546);
    expect("pooled/summary.csv", "null_deviance", 348.7184745);
    expect("late/coefficients.csv", "arm", 0.207164976853, 0.31117347211);
    expect("own/coefficients.csv", "x", 0.0248615453, 0.02253452166);
    expect("own/summary.csv", "deviance", 177.4663329);
    expect("effect/coefficients.csv", "arm", 0.09331618444, 0.3343770811);
    expect(
        "weighted/survival.csv",
        "1,20",
        55.70063985,
        11.60170737,
        3.120527408,
        0.668267406,
        0.106774875);
    expect("balance/table.csv", "time,,1", 26, 0, 21.183855948, 10.219107356, 13, 20, 28);
    assertThat(out().resolve("balance/table.csv")).content().contains("share,smd", ",-0.23243");
    assertThat(out().resolve("report.html")).content().contains("\"at_risk\":\"16\"");
  }

  @Test
  void aMonotoneLikelihoodHasNoAnswer() throws IOException {
    String analyses =
        """
        eventless: {formula: "Surv(time, event) ~ x + I(site == 's0')", grid: 5}
        ordered: {formula: "Surv(time, event) ~ I(0 - time) + strata(site, ward)"}
        combined: {formula: "Surv(time, event) ~ x + I(x + event)", grid: 1}
        """;
    assertThat(run(3, onSites(analyses, "plain")))
        .contains("eventless has no", "ordered has no", "for x, I(x + event) may be infinite")
        .doesNotContain("Std. Error");
  }

  @Test
  void saysWhatTheRowsOrTheGridDoNotAllow() throws IOException {
    String analyses =
        """
        constant: {formula: "Surv(time, event) ~ x + ward + strata(ward)", grid: 1}
        none: {formula: "Surv(time, event) ~ x", grid: 1, subset: event == 0}
        coarse: {formula: "Surv(start, time, event) ~ x", grid: 10}
        treated: {formula: "arm ~ x + I(2 * x)", family: binomial}
        needy: {describe: fitted(treated)}
        """;
    assertThat(run(2, onSites(analyses, "plain")))
        .contains(
            "ward does not vary within any risk set",
            "none of the rows used ends in an event",
            "coarse: some rows start and stop within one step",
            "it needs treated, which has no answer");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a: {kaplan-meier: "Surv(time, event) ~ arm"}                | curves need a `grid`
          a: {kaplan-meier: "time ~ arm", grid: 1}                    | curves have Surv() on the left
          a: {formula: "time ~ arm", grid: 1}                         | a grid is for the times
          a: {formula: "time ~ arm", weights: fitted(a)}              | both before and after
          {a: {describe: x}, b: {describe: fitted(a)}}                | has no fitted values
          """)
  void refusesMistakesBeforeItRuns(String analyses, String message) throws IOException {
    assertThat(run(2, onSites(analyses, "plain"))).contains("p.yaml:", message);
  }
}
