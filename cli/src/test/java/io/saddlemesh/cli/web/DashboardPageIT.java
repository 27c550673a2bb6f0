package io.saddlemesh.cli.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.Progress.State;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.report.Dashboard;
import io.saddlemesh.transport.Address;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.WindowType;

/** The live page, on a run that the test moves forward by hand. */
class DashboardPageIT extends BrowserFixture {
  private static final List<String> NAMES = List.of("north", Browser.HOSTILE, "south");
  private static final RunSettings SETTINGS =
      RunSettings.of(
          new Graph(NAMES, List.of(new Graph.Edge(0, 1, 1), new Graph.Edge(1, 2, 1))),
          MethodSpec.DEFAULT,
          StopRule.DEFAULT);

  private SolverHistory solvers = SolverHistory.UNKNOWN;
  private volatile Progress progress =
      new Progress(null, 0, 0, 0, null, SolverHistory.UNKNOWN, "", List.of(), List.of(), List.of());

  @Test
  void aRealRunIsSeenMovingAndThenEnding() throws IOException, InterruptedException {
    String endless = "method: {name: pd}\nstop: {rounds: 20000000}\n";
    Path problem = Files.writeString(folder.resolve("problem.yaml"), Runs.PARTIES + endless);
    File log = folder.resolve("log").toFile();
    Process run =
        new ProcessBuilder(
                ROOT.resolve("saddlemesh").toString(),
                "run",
                problem.toString(),
                "--out",
                folder.resolve("out").toString(),
                "--dashboard=127.0.0.1:0")
            .redirectErrorStream(true)
            .redirectOutput(log)
            .start();
    try {
      Matcher url = Pattern.compile("dashboard: (\\S+)\\s").matcher("");
      browser.await("the address is printed", () -> url.reset(contentOf(log)).find());
      browser.open(url.group(1));
      browser.awaitDrawn("network", "x", "v", "residual");
      String earlier = browser.text("h1");
      browser.await("the round moves on", () -> !browser.text("h1").equals(earlier));

      run.destroy();
      assertThat(run.waitFor(60, TimeUnit.SECONDS)).isTrue();
      browser.awaitText("h1", "Interrupted after");
      browser.awaitDrawn("x", "residual", "timeline");
      browser.assertUnharmed();
    } finally {
      run.destroyForcibly();
    }
  }

  @Test
  void followsARunFromBeforeItsFirstRoundToItsAnswer() throws IOException {
    try (Dashboard dashboard = start(null)) {
      browser.open(dashboard.url());
      browser.awaitText("#notice", "The run is starting");

      progress = progress(null, 0, State.NEVER_REGISTERED);
      browser.awaitText("#network .legend", "Never registered");

      reach(10, State.RUNNING);
      browser.awaitText("h1", "Running at round 10");
      browser.awaitDrawn("network", "x", "v", "objective", "disagreement");
      int early = browser.picture("x");

      reach(40, State.LINK_DOWN);
      browser.awaitText("h1", "Waiting at round 40");
      assertThat(browser.text("#summary")).contains("waiting for " + Browser.HOSTILE);
      assertThat(browser.text("#network .legend")).contains("Link down", "Broken link");
      assertThat(browser.text("#agents")).contains(Browser.HOSTILE, "no link to south");
      assertThat(browser.picture("x")).isNotEqualTo(early);

      reach(10, State.RUNNING);
      browser.await("the chart is cut back with the trace", () -> browser.picture("x") == early);
      browser.find("#variable option:last-child").click();
      browser.await(
          "the other variable is drawn",
          () -> browser.colouredPixels("x") > 100 && browser.picture("x") != early);

      progress = progress(Status.CONVERGED, 10, State.FINISHED);
      Files.writeString(
          folder.resolve("result.json"),
          """
          {"version": 1, "status": "converged", "rounds": 10, "variables": ["p", "q"],
           "x": [1.25, 2.5], "digits": 7, "agents": {"north": {}, "middle": {}, "south": {}}}""");
    }
    browser.awaitText("#notice", "The run has ended");
    assertThat(browser.text("h1")).isEqualTo("Converged after 10 rounds");
    assertThat(browser.text("#answer")).contains("1.25");
    browser.awaitDrawn("x", "objective");
    browser.assertUnharmed();
  }

  @Test
  void twoViewersBothSeeTheEnd() throws IOException {
    reach(10, State.RUNNING);
    String first = browser.driver.getWindowHandle();
    try (Dashboard dashboard = start(null)) {
      browser.open(dashboard.url());
      browser.awaitText("h1", "Running at round 10");
      browser.driver.switchTo().newWindow(WindowType.WINDOW);
      browser.open(dashboard.url());
      browser.awaitText("h1", "Running at round 10");
      progress = progress(Status.COMPLETED, 10, State.FINISHED);
    }
    try {
      browser.awaitText("#notice", "no longer updated");
    } finally {
      browser.driver.close();
      browser.driver.switchTo().window(first);
    }
    browser.awaitText("#notice", "no longer updated");
  }

  @Test
  void namesTheSolverWithItsResidualsAndWhyAnotherGaveUp() throws IOException {
    solvers =
        new SolverHistory(
            List.of(
                SolverAttempt.of("newton", 3, Browser.HOSTILE),
                new SolverAttempt("interior-point", 7, "", 12, 0.125, 0.25, Double.NaN)));
    reach(10, State.RUNNING);
    try (Dashboard dashboard = start(null)) {
      browser.open(dashboard.url());
      browser.awaitText("h1", "Running at round 10, interior-point iteration 7");
      assertThat(browser.text("#summary"))
          .contains("gave up after 3 iterations: " + Browser.HOSTILE, "0.13", "0.25");
      browser.assertUnharmed();
    }
  }

  @Test
  void saysWhenTheServerIsGoneAndKeepsItsCharts() throws IOException {
    reach(10, State.RUNNING);
    try (Dashboard dashboard = start(null)) {
      browser.open(dashboard.url());
      browser.awaitDrawn("x");
      // An interrupted close does not say goodbye, just as a killed coordinator does not.
      Thread.currentThread().interrupt();
    }
    assertThat(Thread.interrupted()).isTrue();

    browser.awaitText("h1", "Last seen at round 10");
    assertThat(browser.text("#notice")).contains("does not answer");
    browser.awaitDrawn("network", "x", "objective");
  }

  @Test
  void asksForTheTokenInAForm() throws IOException {
    reach(10, State.RUNNING);
    try (Dashboard dashboard = start("a+b/c=")) {
      browser.open(dashboard.url());
      assertThat(browser.text("body")).contains("needs its token").doesNotContain("north");

      browser.find("input").sendKeys("a+b/c=\n");
      browser.awaitText("h1", "Running at round 10");
    }
  }

  private Dashboard start(String token) {
    return Dashboard.start(Address.ANY_LOOPBACK_PORT, token, folder, SETTINGS, () -> progress);
  }

  /** Replaces the trace by one up to the round, which ends in a partial line. */
  private void reach(int last, State middle) throws IOException {
    StringBuilder trace =
        new StringBuilder("round,agent,objective,disagreement,x[p],x[q],v[p],v[q]\n");
    for (int round = 0; round <= last; round++) {
      for (int agent = 0; agent < NAMES.size(); agent++) {
        double error = (agent + 1.0) / (round + 1);
        trace.append(
            Stream.of(round, NAMES.get(agent), error, error, error, -error, agent, round)
                .map(String::valueOf)
                .collect(Collectors.joining(",", "", "\n")));
      }
    }
    Files.writeString(folder.resolve("trace.csv"), trace.append(last + 1).append(",nor"));
    progress = progress(null, last, middle);
  }

  private Progress progress(Status status, long round, State middle) {
    boolean cut = middle == State.LINK_DOWN;
    List<Progress.Agent> agents =
        List.of(
            new Progress.Agent("north", State.RUNNING, round, List.of(), 100, 1, 2),
            new Progress.Agent(
                Browser.HOSTILE, middle, round, cut ? List.of("south") : List.of(), 200, 2, 1),
            new Progress.Agent("south", State.RUNNING, round, List.of(), 100, 1, 2));
    String waiting = cut ? "waiting for " + Browser.HOSTILE : "";
    return new Progress(
        status, round, round, round / 10.0, null, solvers, waiting, agents, List.of(), List.of());
  }
}
