package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.agent.mask.FixedPoint;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Records every message to a neighbour or the coordinator, and looks in it for a site's values. */
class WhatLeavesASiteTest {
  private static final ModelSpec MODEL = Site.model("squared", Map.of("inference", "robust"));
  private static final int SITES = 4;

  /** The last site of the path, whose sums are its own alone. */
  private static final int LEAF = SITES - 1;

  private final List<Site> sites = new ArrayList<>();
  private final List<Object> messages = new ArrayList<>();
  private final List<Double> numbers = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();

  WhatLeavesASiteTest() {
    SplittableRandom random = new SplittableRandom(1);
    IntStream.range(0, SITES).forEach(i -> sites.add(Site.random(random, MODEL, 307 + 10 * i, 1)));
  }

  private Cluster cluster(Privacy privacy, List<Party> parties) {
    RunSettings settings =
        Scenario.settings(Graphs.path(SITES), MethodSpec.DEFAULT, StopRule.DEFAULT, 0)
            .with(RunSettings.PRIVACY, privacy);
    Cluster cluster = new Cluster(new Scenario(settings, parties), 1);
    cluster.network.tap(
        (sender, message) -> {
          if (!sender.equals("coordinator")) {
            messages.add(message);
            collect(message);
          }
        });
    return cluster;
  }

  private double[] run(Privacy privacy) {
    RunOutcome outcome = cluster(privacy, List.copyOf(sites)).start().finish().coordinator.outcome;
    assertThat(outcome.status()).as(outcome.explanation()).isEqualTo(Status.CONVERGED);
    assertThat(outcome.result().answer().inference().rowsUsed()).isEqualTo(1288);
    return outcome.result().answer().x();
  }

  /** Takes every field, and reads an array both as doubles and, at every place, as fixed point. */
  private void collect(Object value) {
    if (value instanceof Record record) {
      Json.fields(record).values().forEach(this::collect);
    } else if (value instanceof Collection<?> items) {
      items.forEach(this::collect);
    } else if (value instanceof Map<?, ?> map) {
      collect(map.keySet());
      collect(map.values());
    } else if (value instanceof Number number) {
      numbers.add(number.doubleValue());
    } else if (value instanceof double[] array) {
      long[] words = Arrays.stream(array).mapToLong(Double::doubleToRawLongBits).toArray();
      Arrays.stream(array).forEach(numbers::add);
      for (FixedPoint format : FixedPoint.values()) {
        for (int at = 0; at + format.words() <= words.length; at++) {
          numbers.add(format.read(words, at));
        }
      }
    } else {
      texts.add(String.valueOf(value));
    }
  }

  /** The names of those of a site's values that some message holds. */
  private Set<String> found(Site site, double[] x) {
    double[] column = site.column(1);
    double sum = Arrays.stream(column).sum();
    double mean = sum / column.length;
    LocalProblem problem = site.problem(null, SITES);
    Map<String, Double> values =
        Map.of(
            "rows", (double) column.length,
            "sum", sum,
            "mean", mean,
            "squares", Arrays.stream(column).map(u -> u * u).sum(),
            "scatter", Arrays.stream(column).map(u -> (u - mean) * (u - mean)).sum(),
            "first objective", problem.value(new double[x.length]),
            "last objective", problem.value(x));
    Set<String> found = new TreeSet<>();
    values.forEach(
        (name, value) -> {
          if (numbers.stream()
              .anyMatch(sent -> Math.abs(sent - value) <= 1e-10 * Math.abs(value))) {
            found.add(name);
          }
        });
    if (texts.contains(site.fingerprint())) {
      found.add("fingerprint");
    }
    return found;
  }

  @Test
  void anUnmaskedRunShowsTheSumsRowsAndObjectiveOfASite() {
    double[] x = run(Privacy.PLAIN);
    assertThat(found(sites.get(LEAF), x))
        .contains(
            "rows", "sum", "mean", "scatter", "first objective", "last objective", "fingerprint");
  }

  @Test
  void aMaskedRunShowsNoneOfThem() {
    double[] x = run(Privacy.MASKED);
    assertThat(sites).allSatisfy(site -> assertThat(found(site, x)).isEmpty());
    for (Object message : messages) {
      if (message instanceof ToCoordinator.Report report) {
        assertThat(report.activity().secondsComputing()).isZero();
        assertThat(report.activity().secondsWaiting()).isZero();
        assertThat(report.samples()).allMatch(sample -> sample.figures().work() == 0);
      } else if (message instanceof ToCoordinator.Register register) {
        assertThat(register.offer().data().droppedRows()).isFalse();
      }
    }
    assertThat(messages).noneMatch(ToCoordinator.Disclosure.class::isInstance);
    assertThat(x).containsExactly(run(Privacy.PLAIN), within(1e-9));
  }

  @Test
  void theSearchWouldFindAValueInFixedPointWithoutAMask() {
    long[] words = new long[9];
    FixedPoint.NARROW.write(sites.get(LEAF).rowCount(), words, 3, words);
    collect(Arrays.stream(words).mapToDouble(Double::longBitsToDouble).toArray());
    assertThat(found(sites.get(LEAF), new double[Site.FEATURES + 1])).containsExactly("rows");
  }

  @Test
  void theTextOfAFaultStaysAtAMaskedSite() {
    List<Party> parties = new ArrayList<>(sites);
    parties.set(
        LEAF,
        new Site(
            MODEL,
            new DesignMatrix(
                Site.FEATURES, new double[400], new double[777], new int[0], new int[0])));
    Cluster cluster = cluster(Privacy.MASKED, parties).start().finish();
    assertThat(cluster.coordinator.outcome.explanation())
        .isEqualTo("agent-4: it cannot go on; its own output says why");
    assertThat(cluster.notes)
        .anyMatch(note -> note.startsWith("agent-4: ") && note.contains("777"));
    assertThat(messages)
        .filteredOn(ToCoordinator.Failure.class::isInstance)
        .noneMatch(failure -> failure.toString().contains("777"));
  }

  /** Keeps the entries of an audit log. */
  private record Entries(List<Record> all) implements AgentOutput {
    @Override
    public void keep(AgentExit result) {}

    @Override
    public void audit(String event, Record details) {
      all.add(details);
    }

    Stream<AuditLog.Sent> sent() {
      return all.stream().filter(AuditLog.Sent.class::isInstance).map(AuditLog.Sent.class::cast);
    }

    Set<String> kinds(boolean masked) {
      return sent()
          .flatMap(sent -> sent.figures().stream())
          .filter(count -> count.masked() == masked)
          .map(AuditLog.Count::kind)
          .collect(Collectors.toSet());
    }
  }

  /** Runs with a log at the last agent, and checks that it has counted every message. */
  private static Entries audited(Cluster cluster) {
    Entries entries = new Entries(new ArrayList<>());
    AgentMachine agent = cluster.agents.get(cluster.agents.size() - 1);
    agent.output = entries;
    List<Object> sent = new ArrayList<>();
    cluster.network.tap(
        (sender, message) -> {
          if (sender.equals(agent.name)) {
            sent.add(message);
          }
        });
    cluster.start().finish();
    assertThat(entries.sent().mapToLong(AuditLog.Sent::messages).sum()).isEqualTo(sent.size());
    assertThat(entries.kinds(false)).doesNotContain("unnamed");
    return entries;
  }

  @Test
  void theAuditLogTellsMaskedSumsFromUnmaskedOnes() {
    Entries unmasked = audited(cluster(Privacy.PLAIN, List.copyOf(sites)));
    assertThat(unmasked.kinds(true)).isEmpty();
    assertThat(unmasked.kinds(false))
        .doesNotContain("x")
        .contains(
            "newton.sums",
            "inference.sums",
            "report.samples.v",
            "disclosure.fingerprint",
            "evaluated.evaluation.objective");
    Entries masked = audited(cluster(Privacy.MASKED, List.copyOf(sites)));
    assertThat(masked.kinds(true)).contains("newton.sums", "inference.sums");
    assertThat(masked.kinds(false))
        .noneMatch(kind -> kind.matches("x|.*(sums|fingerprint|\\.objective|work|seconds.*)"));
  }

  @Test
  void nothingLeavesThatTheAuditLogCannotRecord() {
    Cluster cluster = cluster(Privacy.PLAIN, List.copyOf(sites));
    cluster.agents.get(LEAF).output =
        new AgentOutput() {
          @Override
          public void keep(AgentExit result) {}

          @Override
          public void audit(String event, Record details) {
            if (details.toString().contains("newton.sums")) {
              throw new RunFailedException("the disk is full");
            }
          }
        };
    assertThat(cluster.start().finish().coordinator.outcome.explanation())
        .isEqualTo("agent-4: the disk is full");
    assertThat(found(sites.get(LEAF), new double[Site.FEATURES + 1]))
        .doesNotContain("mean", "scatter");
  }

  @Test
  void theAuditLogNamesEveryValueOfEveryMethod() {
    for (long seed = 0; seed < 12; seed++) {
      assertThat(audited(new Cluster(Scenario.random(seed), seed)).all()).isNotEmpty();
    }
  }

  @Test
  void theAuditLogGrowsWithTheLogarithmOfTheRounds() {
    Entries few = audited(new Cluster(Scenario.ring(500), 1));
    Entries many = audited(new Cluster(Scenario.ring(5_000), 1));
    // Ten times the age takes log(10)/log(1.25) more entries, about ten, for each of three peers.
    assertThat(many.all().size() - few.all().size()).isBetween(1, 40);
    assertThat(
            many.sent()
                .flatMap(sent -> sent.figures().stream())
                .filter(count -> count.kind().equals("x"))
                .mapToLong(AuditLog.Count::count)
                .sum())
        .isBetween(2 * 5_000L, 2 * 5_002L);
  }
}
