package io.saddlemesh.report;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The Prometheus text at /metrics. What a recovery takes back, such as the round, is a gauge. */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private static final String PREFIX = "saddlemesh_";

  private final Progress progress;
  private final List<MetricSnapshot> metrics = new ArrayList<>();

  private Metrics(Progress progress) {
    this.progress = progress;
  }

  static void write(Progress progress, RunSettings settings, OutputStream out) throws IOException {
    Metrics all = new Metrics(progress);
    all.addRun(settings);
    all.addAgents();
    RoundStatistics latest = progress.latest();
    if (latest != null) {
      all.addStatistics(latest);
    }
    PrometheusTextFormatWriter.create().write(out, new MetricSnapshots(all.metrics));
  }

  private void addRun(RunSettings settings) {
    Labels run =
        Labels.of("method", settings.method().name(), "status", StatusJson.status(progress));
    gauge("status", "Always 1, with the run's method and status.", Map.of(run, 1.0));
    gauge("round", "The round that every agent has reached.", (double) progress.round());
    gauge("max_rounds", "The round limit.", (double) settings.stop().maxRounds());
    gauge("exchanges", "The waits on neighbours so far.", (double) progress.exchanges());
    gauge("elapsed_seconds", "The time that the run has taken.", progress.seconds());
    gauge("waiting", "1 while an agent holds the run up.", progress.waiting().isEmpty() ? 0 : 1);
    counter(
        "recoveries",
        "The returns to a checkpoint.",
        Map.of(Labels.EMPTY, (double) progress.recoveries().size()));
  }

  private void addStatistics(RoundStatistics latest) {
    gauge("objective", "The sum of f_i(x_i).", latest.objective());
    gauge("disagreement", "The largest difference between neighbours.", latest.disagreement());
    gauge("gap", "The stop rule's relative gap.", latest.gap());
    gauge("epsilon_asked", "The largest budget of a local solve.", latest.epsilonAsked());
    gauge("epsilon", "The largest epsilon that a local solve achieved.", latest.epsilon());
    gauge("work", "The inner iterations of all agents.", (double) latest.work());
  }

  private void addAgents() {
    Map<Labels, Double> states = new HashMap<>();
    for (Progress.State state : Progress.State.values()) {
      long count = progress.agents().stream().filter(agent -> agent.state() == state).count();
      states.put(Labels.of("state", Json.label(state)), (double) count);
    }
    gauge("agents", "The number of agents in each state.", states);
    gauge("agent_round", "The agent's round.", byAgent(agent -> (double) agent.round()));
    gauge(
        "agent_up",
        "1 while the agent is connected and not frozen, or has finished.",
        byAgent(agent -> isUp(agent.state()) ? 1 : 0));
    gauge(
        "agent_links_down",
        "The agent's links that are down.",
        byAgent(agent -> agent.linksDown().size()));
    counter(
        "agent_sent_bytes",
        "The bytes sent to neighbours.",
        byAgent(agent -> (double) agent.bytesSent()));
    counter(
        "agent_computing_seconds",
        "The time spent computing.",
        byAgent(Progress.Agent::secondsComputing));
    counter(
        "agent_waiting_seconds",
        "The time spent waiting.",
        byAgent(Progress.Agent::secondsWaiting));
  }

  private static boolean isUp(Progress.State state) {
    return switch (state) {
      case NEVER_REGISTERED, DISCONNECTED, FROZEN, ABSENT -> false;
      case LINK_DOWN, COMPUTING, RUNNING, FINISHED -> true;
    };
  }

  private Map<Labels, Double> byAgent(ToDoubleFunction<Progress.Agent> statistic) {
    Map<Labels, Double> values = new HashMap<>();
    for (Progress.Agent agent : progress.agents()) {
      values.put(Labels.of("agent", agent.name()), statistic.applyAsDouble(agent));
    }
    return values;
  }

  /** Leaves out a statistic that does not apply. */
  private void gauge(String name, String help, double value) {
    if (!Double.isNaN(value)) {
      gauge(name, help, Map.of(Labels.EMPTY, value));
    }
  }

  private void gauge(String name, String help, Map<Labels, Double> values) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
    metrics.add(gauge.build());
  }

  private void counter(String name, String help, Map<Labels, Double> values) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value(Math.max(0, value))
                    .build()));
    metrics.add(counter.build());
  }
}
