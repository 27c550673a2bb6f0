package io.saddlemesh.cli.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.interactions.Actions;

/** The reports of real runs, opened as files. */
class ReportPageIT extends BrowserFixture {
  private static final String PD = Runs.PARTIES + "method: {name: pd}\nstop: {rounds: 300}\n";

  /** Two agents that agree, and whose x is multiplied by 1 − STEP in every round. */
  private static final String SCALED =
      """
      graph: {kind: path}
      method: {name: pd, step: {scale: %s, power: 0}}
      stop: {rounds: %d}
      reference: 0
      agents:
        a: {objective: {kind: squared-distance, center: 0}, start: 1}
        b: {objective: {kind: squared-distance, center: 0}, start: 1}
      """;

  /** The text of each cell or figure that reaches beyond its card or the given width. */
  private static final String CUT_OFF =
      """
      return [...document.querySelectorAll("td, dd, .heading > *, figure > svg")].filter((each) => {
        const card = each.closest(".scrolls, .card")?.getBoundingClientRect().right ?? Infinity;
        return each.getBoundingClientRect().right > Math.min(card, arguments[0]) + 1;
      }).map((each) => each.textContent);
      """;

  @AfterEach
  void nothingWentWrong() {
    if (browser != null) {
      browser.assertUnharmed();
    }
  }

  @Test
  void showsTheAnswerTheFiguresAndAHostileNameAsText() throws IOException {
    open(Runs.run(folder, "prox", Runs.PARTIES));

    assertThat(browser.text("h1")).startsWith("Converged after");
    assertThat(browser.text("#answer")).contains("x[2]", "(reference 20)");
    browser.awaitDrawn("network", "x", "residual", "objective", "disagreement", "timeline");
    assertThat(browser.figures()).doesNotContain("v");
    assertThat(browser.text("#x .legend")).contains(Browser.HOSTILE);
    assertThat(browser.text("#agents")).contains(Browser.HOSTILE, "Sent", "Computing", "Waiting");
  }

  @Test
  void showsTheTableOfCoefficientsAndSavesItsForestPlot() throws IOException {
    Path out = folder.resolve("visits");
    Runs.saddlemesh(
        "run", ROOT.resolve("examples/visits-inference.yaml"), "--mode", "memory", "--out", out);
    open(out);

    assertThat(browser.text("#answer"))
        .contains("Rate ratio", "0.3048", "2.267 to 7.487", "2988.271", "HC0");
    assertThat(browser.text(".verdict")).contains("Modelpoisson", "Outcomevisits");
    browser.awaitDrawn("forest");
    browser.find("#forest .png").click();
    browser.await(
        "the image is saved", () -> downloads.resolve("forest.png").toFile().length() > 0);
  }

  @Test
  void showsAStudyWithoutItsSmallCellsOrTheSolversCharts() throws IOException {
    Path out = folder.resolve("study");
    Runs.saddlemesh("run", ROOT.resolve("examples/study.yaml"), "--mode", "memory", "--out", out);
    open(out);

    assertThat(browser.text("h1")).isEqualTo("6 of 6 analyses answered");
    assertThat(browser.text("#analysis-1"))
        .contains("1 (n = 133)", "3.1 (4.7)")
        .contains("poor6 (1.6%)*");
    assertThat(contentOf(out.resolve("report.html").toFile()))
        .contains("\"n\":\"6\"")
        .doesNotContain("\"n\":\"2\"");
    assertThat(browser.text("#analysis-3"))
        .contains("visits > 0 ~ deductible +", "Sites", "505", "0.3805 to 0.9072");
    assertThat(browser.text("#analysis-4")).contains("14.54");
    browser.awaitDrawn("analysis-3-forest", "analysis-5-forest");
    assertThat(browser.find("#figures").isDisplayed()).isFalse();
    browser.find("#computation > summary").click();
    browser.awaitDrawn("network");
  }

  @Test
  void showsAProgrammesSharedVariablesPricesAndResiduals() throws IOException {
    Files.writeString(
        folder.resolve("part.lp"), "max\n3 x - tie\nst\ngas: x <= 4\nx - 2 tie <= 0\nend\n");
    String part = "{program: {file: part.lp, shared: tie, coupled: gas}}";
    open(
        Runs.run(
            folder, "program", "graph: {kind: path}\nagents: {a: %s, b: %1$s}\n".formatted(part)));
    assertThat(browser.text("#answer")).contains("Shared variables", "tie", "2");
    assertThat(browser.text("#prices")).contains("gas", "2.5");
    browser.awaitDrawn("iteration-residuals", "iteration-gap", "iteration-objective", "x");
  }

  @Test
  void opensOnAVariableThatLeavesZeroAndCountsAShortRunsComputing() throws IOException {
    String parties = Runs.PARTIES.replaceAll("center: \\[\\d", "center: [0");
    open(Runs.run(folder, "zero", parties + "method: pd\nstop: {rounds: 5}\n"));

    assertThat(browser.find("#variable :last-child").isSelected()).isTrue();
    assertThat(browser.text("#agents")).doesNotContainPattern("B\\s+0 ms");
  }

  @Test
  void aLargeDisagreementIsAWarningAndLeavesTwoDigits() throws IOException {
    String large = Runs.PARTIES.replace("0]}]}", "0000]}]}");
    open(Runs.run(folder, "short", large + "method: pd\nstop: {rounds: 3}\n"));

    assertThat(browser.text(".verdict.doubtful")).contains("Completed", "Warning: The agents");
    assertThat(browser.text("#answer")).contains("x[2]2.0e4 ");
  }

  @Test
  void theControlsChangeTheChartsAndThePointerReadsThem() throws IOException {
    open(Runs.run(folder, "pd", PD));
    browser.awaitDrawn("x");
    int whole = browser.picture("x");

    pointAt("#residual .u-over").clickAndHold().moveByOffset(60, 0).release().perform();
    browser.await("every chart zooms", () -> browser.picture("x") != whole);
    browser.find("#unzoom").click();
    browser.await("the zoom is undone", () -> browser.picture("x") == whole);

    for (String control :
        List.of(
            "#variable :last-child",
            "#against [value=seconds]",
            "#log",
            "#x .legend button",
            "#theme")) {
      int before = browser.picture("x");
      browser.find(control).click();
      browser.await(control + " changes the chart", () -> browser.picture("x") != before);
    }
    pointAt("#residual .u-over").perform();
    browser.awaitText("#residual .tip", "e(k): ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "network"})
  void savesAFigureAsAnImage(String figure) throws IOException {
    open(Runs.run(folder, "pd", PD));
    Path file = downloads.resolve(figure + ".png");

    browser.find("#" + figure + " .png").click();
    browser.await("the image is saved", () -> file.toFile().length() > 0);

    BufferedImage image = ImageIO.read(file.toFile());
    int width = image.getWidth();
    int[] aboveTheLegend = image.getRGB(0, 0, width, image.getHeight() * 3 / 4, null, 0, width);
    int firstAgentsColour = 0xff3f90da;
    assertThat(width).isGreaterThan(1_500);
    assertThat(IntStream.of(aboveTheLegend).filter(rgb -> rgb == firstAgentsColour).count())
        .isGreaterThan(500);
  }

  @Test
  void aComparisonPlotsAWideProblemWithBandsAgainstEachCost() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("wide.yaml"),
            """
            dimension: 1001
            graph: {kind: path}
            oracle: random
            method: pd
            stop: {rounds: 30}
            agents:
              a: {objective: {kind: squared-distance, center: 1}}
              b: {objective: {kind: squared-distance, center: 3}}
            """);
    Path out = folder.resolve("compared");
    Runs.saddlemesh("compare", file, "--method", "pd,npd", "--seeds", "3", "--out", out);
    open(out);

    browser.awaitDrawn("delta", "residual", "objective-gap", "disagreement");
    assertThat(browser.text("#residual")).contains("its band is their range");
    for (String cost : List.of("bytes", "oracle_calls")) {
      int before = browser.picture("residual");
      browser.find("#against [value=" + cost + "]").click();
      browser.await(cost + " changes the chart", () -> browser.picture("residual") != before);
      browser.awaitDrawn("residual");
    }
  }

  @Test
  void fitsANarrowWindow() throws IOException {
    Dimension usual = browser.driver.manage().window().getSize();
    try {
      browser.driver.manage().window().setSize(new Dimension(400, 800));
      open(Runs.run(folder, "pd", PD));

      browser.awaitDrawn("network", "x");
      assertThat(
              browser.driver.executeScript(
                  "return document.documentElement.scrollWidth <= innerWidth"))
          .isEqualTo(true);
    } finally {
      browser.driver.manage().window().setSize(usual);
    }
  }

  @Test
  void anIterateThatFlipsIsDrawnSoToTheEnd() throws IOException {
    open(Runs.run(folder, "flip", SCALED.formatted(2, 30_000)));

    String longestFlat =
        """
        const values = document.getElementById("x").figure.spec.series[0].y;
        return Math.max(...values.map(Math.sign).join("").replaceAll("-1", "0")
          .match(/0+|1+/g).map((same) => same.length));
        """;
    assertThat((Long) browser.script(longestFlat)).isLessThanOrEqualTo(3);
    assertThat(browser.text("#hint")).contains("Not every round is plotted");
    assertThat(browser.figures()).contains("x").doesNotContain("v");
  }

  @Test
  void aRunOfFixedLengthIsGreenOnlyAtItsReference() throws IOException {
    open(Runs.run(folder, "far", SCALED.formatted(1201, 1)));
    assertThat(browser.text(".verdict.doubtful"))
        .contains("far from the reference", "ends at 1200");

    open(Runs.run(folder, "unknown", SCALED.formatted(1201, 1).replace("reference: 0", "")));
    assertThat(browser.find(".verdict").getDomAttribute("class")).isEqualTo("card verdict");

    open(Runs.run(folder, "near", SCALED.formatted(0.5, 20)));
    assertThat(browser.text(".verdict.good")).contains("Completed");
  }

  @Test
  void anOverlayTellsLongNamesApartAndNamesTheRunsThatAChartLeavesOut() throws IOException {
    String name = "a-run-of-the-primal-dual-method-with-a-constant-step-of-";
    Path agreeing = Runs.run(folder, name + "0.5", SCALED.formatted(0.5, 20));
    String apart = SCALED.formatted(0.1, 20).replaceFirst("start: 1", "start: 2");
    Path page = folder.resolve("report.html");
    Runs.saddlemesh("report", agreeing, Runs.run(folder, name + "0.1", apart), "--out", page);
    open(folder);

    assertThat(browser.text("#disagreement p"))
        .contains("Always 0, and not drawn: " + name + "0.5");
    assertThat(browser.labels("residual")).contains(name + "0.5", name + "0.1");
  }

  @Test
  void aWideFitKeepsItsLabelsAndNumbersOnAPhoneAndOnPaper() throws IOException {
    StringBuilder rows = new StringBuilder("stay,treatment_received_at_the_first_admission\n");
    for (int i = 0; i < 280; i++) {
      rows.append(
          "%d,therapy with %d mg daily for six weeks after discharge\n"
              .formatted(i * i % 17, 10 + i % 70));
    }
    Files.writeString(folder.resolve("rows.csv"), rows);
    String study =
        """
        graph: {kind: path}
        agents: {a: {data: rows.csv}, b: {data: rows.csv}}
        analyses:
          fit: {formula: stay ~ treatment_received_at_the_first_admission, family: poisson}
        """;
    open(Runs.run(folder, "wide", study));

    List<String> labels = browser.labels("analysis-1-forest");
    assertThat(labels)
        .filteredOn(label -> label.matches("treat.*….* \\d\\d mg.*"))
        .hasSize(60)
        .doesNotHaveDuplicates();
    assertThat(String.join(" ", labels))
        .contains("Intercepts are left out", "first 60 of 69", "stay ~");

    browser.script("dispatchEvent(new Event('beforeprint'))");
    long sheet =
        (Long)
            browser.script("return Math.round(document.body.getBoundingClientRect().left) + 680");
    assertThat(browser.script(CUT_OFF, sheet)).isEqualTo(List.of());
    assertThat(browser.find("#analysis-1-forest > svg").isDisplayed()).isTrue();
    browser.script("dispatchEvent(new Event('afterprint'))");
    assertThat(browser.find("#analysis-1-forest canvas").isDisplayed()).isTrue();

    browser.asPhone(
        () -> {
          open(folder.resolve("wide"));
          assertThat(browser.script(CUT_OFF, 360)).isEqualTo(List.of());
          browser.find("#computation > summary").click();
          assertThat(browser.text("#hint")).contains("Drag");
          assertThat(browser.find("#hint").getText()).doesNotContain("Drag");
        });
  }

  @Test
  void anInfeasibleProgrammeNamesItsPartiesButNoPrivateRow() throws IOException {
    Files.writeString(folder.resolve("part.lp"), "min\nx\nst\nsecret: x >= 9\ngas: x <= 4\nend\n");
    String part = "{program: {file: part.lp, coupled: gas}}";
    Path out =
        Runs.run(
            folder,
            "none",
            "graph: {kind: path}\nagents: {mill: %s, port: %1$s}\n".formatted(part));
    open(out);

    assertThat(browser.text(".parties")).contains("mill", "port", "Coupled rows: gas", "part.lp");
    assertThat(contentOf(out.resolve("report.html").toFile())).doesNotContain("secret");
    browser.find(".parties a").click();
    browser.awaitText("main", "Rows in the certificate");
    assertThat(browser.find("main").getText()).contains("mill: infeasible", "secret");
  }

  @Test
  void manyFlowsAreProfilesAndTinyNumbersAreFolded() throws IOException {
    List<String> ties = IntStream.range(0, 24).mapToObj(hour -> "tie_" + hour).toList();
    Files.writeString(
        folder.resolve("part.lp"),
        "min\n%s\nst\nsun: pv <= 2e-16\n%s >= 200\nend\n"
            .formatted(String.join(" + ", ties), String.join(" >= 200\n", ties)));
    String part = "{program: {file: part.lp, shared: tie*}}";
    open(
        Runs.run(folder, "day", "graph: {kind: path}\nagents: {a: %s, b: %1$s}\n".formatted(part)));

    browser.awaitDrawn("shared-1");
    assertThat(browser.text(".verdict summary")).contains("in 1 file, tiny numbers");
    assertThat(browser.find(".verdict").getText()).doesNotContain("sun");
    String span =
        """
        const { min, max } = document.getElementById("shared-1").figure.plot.scales.y;
        return max - min > 0.1;
        """;
    assertThat(browser.script(span)).isEqualTo(true);
  }

  @Test
  void aPartyWithoutAShortfallIsToldSo() throws IOException {
    Files.writeString(folder.resolve("a.lp"), "min\nt\nst\ncap: 9 t <= 9\nend\n");
    Files.writeString(folder.resolve("b.lp"), "min\nt\nst\nneed: t >= 5\nend\n");
    String parties =
        "agents: {a: {program: {file: a.lp, shared: t}}, b: {program: {file: b.lp, shared: t}}}";
    Path out = Runs.run(folder, "short", "graph: {kind: path}\n" + parties);
    open(out);
    browser.find(".parties a").click();
    browser.awaitText("main", "None of your rows is missed");
    open(out);
    browser.find(".parties a:last-child").click();
    browser.awaitText("main", "Shortfalls");
    assertThat(browser.find("main").getText()).doesNotContain("None of your rows");
  }

  @Test
  void aChartOfTimeZoomsAndTheFocusStaysClearOfTheBar() throws IOException {
    open(Runs.run(folder, "pd", PD));
    browser.script("document.getElementById('timeline').scrollIntoView()");
    browser.awaitDrawn("timeline");
    int whole = browser.picture("timeline");
    pointAt("#timeline .u-over").clickAndHold().moveByOffset(60, 0).release().perform();
    browser.await("the time line zooms", () -> browser.picture("timeline") != whole);

    String clearance =
        """
        document.body.style.paddingBottom = "100vh";
        const button = document.querySelector("#x .svg");
        scrollBy(0, button.getBoundingClientRect().top - 5);
        button.focus();
        const bar = document.getElementById("controls").getBoundingClientRect();
        return Math.round(button.getBoundingClientRect().top - bar.bottom);
        """;
    assertThat((Long) browser.script(clearance)).isNotNegative();
  }

  @Test
  void savesAChartAsAnSvgThatStandsAlone() throws IOException {
    open(Runs.run(folder, "pd", PD + "trace: {every: 2}\n"));
    Path file = downloads.resolve("x.svg");

    browser.find("#x .svg").click();
    browser.await("the image is saved", () -> file.toFile().length() > 0);
    browser.open(file.toUri().toString());

    assertThat(browser.text("svg"))
        .contains("Primal variables", "Iteration k", Browser.HOSTILE, "Not every round is plotted");
    assertThat(browser.find("g path[stroke='#3f90da']").getDomAttribute("d").split("L"))
        .hasSize(151);
    assertThat(contentOf(file.toFile())).doesNotContain("<image", "var(", "NaN", "undefined");
  }

  @Test
  void drawsARunThatOverflowed() throws IOException {
    String method = "method: {name: pd, step: {scale: 50, power: 0}}\nstop: {rounds: 1000}\n";
    open(Runs.run(folder, "diverged", Runs.PARTIES + method));

    assertThat(browser.text("h1")).startsWith("Diverged");
    browser.awaitDrawn("x", "residual", "objective", "disagreement");
  }

  @Test
  void saysWhyThereAreNoVectors() throws IOException {
    open(Runs.run(folder, "private", PD + "trace: {vectors: false}\n"));

    browser.awaitDrawn("objective");
    assertThat(browser.figures()).doesNotContain("x", "v", "residual");
    assertThat(browser.text("#hint")).contains("holds no x and v");
  }

  @Test
  void showsARunThatFailedBeforeItsFirstRound() throws IOException {
    Files.writeString(
        folder.resolve("result.json"),
        """
        {"version": 1, "status": "failed", "explanation": "alone never registered", "rounds": 0,
         "x": null, "agents": {"alone": {"objective": null}}}""");
    assertThat(Runs.saddlemesh("report", folder, "--out", folder.resolve("report.html")).exit())
        .isZero();
    open(folder);

    assertThat(browser.text("#summary")).contains("Failed", "alone never registered");
    assertThat(browser.figures()).containsExactly("network");
  }

  @Test
  void aThousandAgentsMakeASmallPageInWhichEachCanBeFound() throws IOException {
    StringBuilder problem =
        new StringBuilder(
            """
            version: 1
            graph: {kind: grid, agents: 1000}
            method: {name: pd, step: {scale: 0.1, power: 0.6}}
            stop: {rounds: 30}
            agents:
            """);
    for (int i = 1; i <= 1_000; i++) {
      problem.append(
          "  agent-" + i + ": {objective: [{kind: squared-distance, center: " + i + "}]}\n");
    }
    Path run = Runs.run(folder, "thousand", problem.toString());
    open(run);

    assertThat(Files.size(run.resolve("report.html"))).isLessThan(1_000_000);
    browser.awaitDrawn("network", "x", "v");
    assertThat(browser.text("#x .legend")).contains("all 1,000 agents");
    browser.find("#agent-filter").sendKeys("agent-777");
    browser.awaitText("#agents-shown", "1 of 1,000");
    assertThat(browser.text("#agent-table")).contains("agent-777");
  }

  @Test
  void oneCommandDrawsThePapersFigures() throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Process script =
        new ProcessBuilder(ROOT.resolve("examples/paper-figures").toString(), folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(script.waitFor()).as(() -> contentOf(log.toFile())).isZero();
    browser.open(folder.resolve("figures.html").toUri().toString());

    browser.awaitDrawn("x-1", "v-1", "x-2", "v-2", "x-3", "v-3", "residual");
    assertThat(browser.text("#residual .legend")).isEqualTo("pd" + "npd-as-printed" + "npd");
    assertThat(lastResidual(1)).isLessThan(1e-4);
    assertThat(lastResidual(2)).isEqualTo(0.29);
    assertThat(lastResidual(3)).isLessThan(1e-6);
    for (String against : List.of("exchanges", "seconds")) {
      int before = browser.picture("residual");
      browser.find("#against [value=" + against + "]").click();
      browser.await("plotted against " + against, () -> browser.picture("residual") != before);
      browser.awaitDrawn("residual");
    }
  }

  private static double lastResidual(int run) {
    return Double.parseDouble(browser.text("#summary tr:nth-child(" + run + ") td:nth-child(7)"));
  }

  private static Actions pointAt(String selector) {
    return new Actions(browser.driver).moveToElement(browser.find(selector));
  }

  private static void open(Path run) {
    browser.open(run.resolve("report.html").toUri().toString());
  }
}
