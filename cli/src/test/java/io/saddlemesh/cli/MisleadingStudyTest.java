package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Studies whose figures would mislead without a word on the sites' tables. */
class MisleadingStudyTest extends ModelFixture {
  /** The site b has its own codes in st, dead and sex. Wards and regions belong to one site. */
  private Path cohort(String analyses) throws IOException {
    for (String site : new String[] {"a", "b", "c"}) {
      boolean odd = site.equals("b");
      StringBuilder rows = new StringBuilder("id,time,event,st,dead,sex,arm,ward,region,x\n");
      for (int k = 0; k < 40; k++) {
        int event = k % 3 == 0 ? 0 : 1;
        rows.append(
            "%s,%s,%s,%s,%s,%s,%s,%s,%s,%s\n"
                .formatted(
                    k,
                    1 + k * 7 % 40,
                    event,
                    odd ? event : event + 1,
                    (odd ? "N Y" : "no yes").split(" ", -1)[event],
                    (odd ? "F M" : "Female Male").split(" ", -1)[k % 2],
                    k % 5 < 2 ? "new" : "old",
                    site + k % 2,
                    site,
                    k == 0 ? "NA" : k % 7));
      }
      Files.writeString(folder.resolve(site + ".csv"), rows);
    }
    return Files.writeString(
        folder.resolve("p.yaml"),
        """
        graph: {kind: ring, agents: [a, b, c]}
        privacy: masked
        agents: {a: {data: a.csv}, b: {data: b.csv}, c: {data: c.csv}}
        analyses:
        """
            + analyses.indent(2));
  }

  @Test
  void namesEachDoubt() throws IOException {
    String analyses =
        """
        mix: {kaplan-meier: "Surv(time, st) ~ 1", grid: 1}
        two: {kaplan-meier: "Surv(time, st == 2) ~ 1", grid: 1}
        word: {kaplan-meier: "Surv(time, dead %in% 'yes') ~ 1", grid: 1}
        levels: {formula: "x ~ sex"}
        groups: {describe: x, by: st}
        spanning: {formula: "time ~ x", cluster: id}
        coarse: {kaplan-meier: "Surv(time, event) ~ 1", grid: 30}
        negative: {kaplan-meier: "Surv(time - 2, event) ~ 1", grid: 1}
        """;
    assertThat(run(2, cohort(analyses)))
        .contains(
            "mix has no answer: the sites seem to code the event differently",
            "two: the sites seem to code st differently: b has 0 in st, and never 2",
            "word: the sites seem to code dead differently: b has N, Y",
            "levels: the sites seem to code sex differently: b has F, M",
            "groups: the sites seem to code st differently",
            "spanning: some value of id occurs at more than one site",
            "Clusters: 117",
            "coarse: the grid puts each site's events on no more than 4 times",
            "negative: time - 2 is negative");
  }

  @Test
  void aCorrectStudyGetsNoWarning() throws IOException {
    String analyses =
        """
        mended: {kaplan-meier: "Surv(time, dead %in% c('yes', 'Y')) ~ arm + I(x > 3)", grid: 5}
        either: {formula: "time ~ I(sex == 'M' | sex == 'Male') + I(region == 'a')", cluster: "site:id"}
        wards: {describe: [ward, region, "id == 77"]}
        visits: {kaplan-meier: "Surv(1 + id %% 3, event) ~ 1", grid: 1}
        score: {formula: "arm ~ x", family: binomial}
        balance: {describe: time, by: arm, weights: "1 / fitted(score)"}
        """;
    assertThat(run(0, cohort(analyses)))
        .contains("arm=new, I(x > 3)=TRUE", "The event is old, as against new.")
        .doesNotContain("warning");
    expect("balance/summary.csv", "dropped", 3);
    assertThat(out().resolve("mended/survival.csv")).content().contains("\"new, TRUE\"");
  }

  @Test
  void competingRisksAreRefusedByName() throws IOException {
    assertThat(execute(2, "check", cohort("a: {formula: 'Surv(time, factor(st)) ~ x', grid: 1}")))
        .contains("competing risks");
  }
}
