package io.saddlemesh.coordinator.clock;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.Membership;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.clock.run.RunTimeline;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceAssembler;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.coordinator.trace.TraceRules;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.TraceRule;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The coordinator's part in one generation's rounds: grants out, reports in, rows to the trace. */
final class RoundTracker {
  private final RunSettings settings;
  private final List<AgentRecord> agents;
  private final RunStore store;
  private final RunTimeline timeline;
  private final LongSupplier nanos;
  private final int dimension;
  private final TraceRule rule;
  private final TraceFile file;
  private final TraceAssembler trace;
  private final RoundGrants grants;
  private final MinimumRound reached;
  private final MinimumRound saved;
  private final ResultCollector results;

  private List<SolverAttempt> attempts = List.of();
  private @Nullable AgentRecord diverged;
  private long divergedIn = Long.MAX_VALUE;

  /** Starts every agent from a round that all hold, or at which the store's view begins. */
  RoundTracker(
      RunSettings settings,
      Membership membership,
      Layout layout,
      RunStore store,
      RunObserver observer,
      RunTimeline timeline,
      LongSupplier nanos,
      long from,
      List<MaskKey> keys,
      Function<String, List<String>> warnings) {
    this.settings = settings;
    this.store = store;
    this.timeline = timeline;
    this.nanos = nanos;
    agents = membership.members();
    dimension = layout.dimension();
    Boolean vectors = settings.traceVectors();
    if (vectors == null && settings.isMasked()) {
      vectors = false; // All agents have the same x, and none has a v.
    }
    int oldest = agents.stream().mapToInt(agent -> agent.registered().protocol()).min().orElse(0);
    rule =
        TraceRules.choose(store.names().size(), dimension, vectors, settings.traceEvery(), oldest);
    timeline.started(from);
    file = store.begin(from, agents, layout, rule, timeline);
    trace =
        new TraceAssembler(
            file,
            agents.size(),
            from == 0 ? -1 : from,
            (network, round) -> {
              store.growth().add(round, network);
              observer.traced(round, network);
            });
    reached = new MinimumRound(agents.size(), -1);
    saved = new MinimumRound(agents.size(), from);
    results =
        new ResultCollector(agents, round -> SolverHistory.of(attempts, settings.method(), round));
    String coverage = membership.coverage();
    for (AgentRecord agent : agents) {
      Place place = membership.topology().place(agent.index);
      Plan plan = settings.plan(layout, place, membership.topology()::place);
      List<String> addresses = new ArrayList<>();
      for (Place.Neighbour neighbour : place.neighbours()) {
        addresses.add(agents.get(neighbour.index()).registered().address());
      }
      agent.round = from;
      agent.send(
          new ToAgent.Start(
              from,
              plan,
              addresses,
              rule,
              membership.topology().root(),
              keys,
              store.view().id(),
              coverage,
              warnings.apply(agent.name)));
    }
    grants =
        new RoundGrants(
            settings,
            layout,
            from,
            nanos.getAsLong(),
            grant -> agents.forEach(agent -> agent.send(grant)));
    grants.refill(nanos.getAsLong());
  }

  /** Takes one agent's message, and returns the end of the run if that completes it. */
  Optional<GenerationEnd> onMessage(AgentRecord agent, ToCoordinator.InGeneration message) {
    if (message instanceof ToCoordinator.Report report) {
      onReport(agent, report);
    } else if (message instanceof ToCoordinator.Saved done) {
      if (saved.raise(agent.index, done.round())) {
        grants.onHeld(saved.round(), nanos.getAsLong());
      }
    } else if (message instanceof ToCoordinator.Diverged fault) {
      onDiverged(agent, fault.round());
    } else if (message instanceof ToCoordinator.Stopped stop) {
      check(agent, stop.last(), true);
      results.add(agent, stop);
    } else if (message instanceof ToCoordinator.Evaluated evaluated) {
      results.add(agent, evaluated.evaluation());
    }
    return endIfComplete();
  }

  /** Stops the agents at the round granted so far, with a checkpoint. */
  void interrupt() {
    grants.cutShort();
    advance();
  }

  void flush() {
    file.flush();
  }

  @Nullable RoundStatistics latest() {
    return trace.latest();
  }

  /** The solvers' attempts as the root last reported them. It reports once more as it stops. */
  List<SolverAttempt> attempts() {
    return attempts;
  }

  private void onReport(AgentRecord agent, ToCoordinator.Report report) {
    if (report.round() > grants.granted()) {
      throw new RunFailedException(agent.name + " reports a round that was not granted");
    }
    for (Sample sample : report.samples()) {
      check(agent, sample, rule.vectors());
      trace.add(agent.index, sample);
    }
    if (!report.solvers().isEmpty()) {
      attempts = report.solvers();
    }
    agent.round = Math.max(agent.round, report.round());
    if (reached.raise(agent.index, report.round())) {
      timeline.reached(reached.round());
      advance();
    }
  }

  private void check(AgentRecord agent, Sample sample, boolean withX) {
    if (sample.round() > grants.granted()
        || sample.x().length != (withX ? dimension : 0)
        || sample.v().length != (rule.vectors() ? dimension : 0)) {
      throw new RunFailedException(agent.name + " sent a sample that does not fit the plan");
    }
  }

  /** Keeps the earliest round and in it the first agent, whichever was heard from first. */
  private void onDiverged(AgentRecord agent, long round) {
    if (diverged == null
        || round < divergedIn
        || (round == divergedIn && agent.index < diverged.index)) {
      diverged = agent;
      divergedIn = round;
    }
  }

  private void advance() {
    long whole = Math.min(reached.round(), divergedIn - 1);
    long now = nanos.getAsLong();
    for (ToAgent.Grant used = grants.poll(whole, now);
        used != null;
        used = grants.poll(whole, now)) {
      if (used.checkpoint()) {
        trace.writeThrough(used.round());
        store.checkpoint(used.round(), file.sync(), grants.keepFrom(), timeline);
      }
    }
    grants.refill(now);
    trace.writeThrough(whole);
  }

  private Optional<GenerationEnd> endIfComplete() {
    if (diverged != null && reached.round() >= divergedIn) {
      file.sync();
      return Optional.of(GenerationEnd.diverged(settings, diverged.name, divergedIn));
    }
    if (!results.isComplete() || !(results.hasVerdict() || grants.isSaved())) {
      return Optional.empty();
    }
    GenerationEnd end = results.end(settings);
    advance();
    RunResult.Answer answer = requireNonNull(end.answer());
    List<Sample> last = answer.last();
    for (AgentRecord agent : agents) {
      trace.add(agent.index, last.get(agent.index));
    }
    trace.writeThrough(end.round());
    file.sync();
    // After a change of the graph the method begins again, so the early rounds are no yardstick.
    boolean growing =
        store.view().round() == 0
            && store.growth().isGeometric(end.round(), TraceAssembler.ofNetwork(last), answer.x());
    return Optional.of(growing ? end.growing(settings) : end);
  }
}
