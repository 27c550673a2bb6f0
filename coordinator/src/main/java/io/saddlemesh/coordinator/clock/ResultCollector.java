package io.saddlemesh.coordinator.clock;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Gathers the agents' last states, fixes the one point to report, and has each evaluate it. */
final class ResultCollector {
  private final List<AgentRecord> agents;
  private final Map<AgentRecord, ToCoordinator.Stopped> stops = new HashMap<>();
  private final Map<AgentRecord, Evaluation> evaluations = new HashMap<>();
  private final LongFunction<SolverHistory> solvers;
  private double[] x = new double[0];

  ResultCollector(List<AgentRecord> agents, LongFunction<SolverHistory> solvers) {
    this.solvers = solvers;
    this.agents = agents;
  }

  /** Takes a last state, and asks all to evaluate the reported point once it has every one. */
  void add(AgentRecord agent, ToCoordinator.Stopped stop) {
    if (stops.put(agent, stop) != null || stops.size() < agents.size()) {
      return;
    }
    Verdict verdict = verdict();
    for (AgentRecord other : agents) {
      ToCoordinator.Stopped theirs = requireNonNull(stops.get(other));
      if (theirs.last().round() != round() || !agree(theirs.verdict(), verdict)) {
        throw new RunFailedException(
            agents.get(0).name + " and " + other.name + " disagree on how the run ended");
      }
    }
    x = verdict != null && verdict.x().length > 0 ? verdict.x() : mean(last());
    ToAgent evaluate = new ToAgent.Evaluate(x, solvers.apply(round()).forSites());
    agents.forEach(each -> each.send(evaluate));
  }

  void add(AgentRecord agent, Evaluation evaluation) {
    if (stops.size() == agents.size()) {
      evaluations.put(agent, evaluation);
    }
  }

  boolean isComplete() {
    return evaluations.size() == agents.size();
  }

  /** Whether the agents reached a verdict, after which no checkpoint is of use. */
  boolean hasVerdict() {
    return verdict() != null;
  }

  GenerationEnd end(RunSettings settings) {
    Verdict verdict = verdict();
    List<Evaluation> ordered =
        agents.stream().map(agent -> requireNonNull(evaluations.get(agent))).toList();
    int digits =
        verdict != null && verdict.status() == Status.CONVERGED ? Math.max(1, verdict.digits()) : 0;
    RunResult.Answer answer =
        new RunResult.Answer(
            x,
            digits,
            verdict == null ? Double.NaN : verdict.bound(),
            last(),
            ordered,
            verdict == null ? null : verdict.inference(),
            verdict == null ? List.of() : verdict.warnings(),
            verdict == null ? List.of() : verdict.analyses());
    return verdict == null
        ? GenerationEnd.withoutVerdict(settings, round(), answer)
        : new GenerationEnd(verdict.status(), verdict.explanation(), round(), answer);
  }

  private List<Sample> last() {
    return agents.stream().map(agent -> requireNonNull(stops.get(agent)).last()).toList();
  }

  private long round() {
    return requireNonNull(stops.get(agents.get(0))).last().round();
  }

  private @Nullable Verdict verdict() {
    return requireNonNull(stops.get(agents.get(0))).verdict();
  }

  /** The mean, which is exact in a coordinate on which all agree, such as a zero or a bound. */
  private static double[] mean(List<Sample> samples) {
    double[] first = samples.get(0).x();
    double[] shift = new double[first.length];
    for (Sample sample : samples) {
      for (int j = 0; j < shift.length; j++) {
        shift[j] += sample.x()[j] / samples.size() - first[j] / samples.size();
      }
    }
    Arrays.setAll(shift, j -> first[j] + shift[j]);
    return shift;
  }

  private static boolean agree(@Nullable Verdict one, @Nullable Verdict other) {
    if (one == null || other == null) {
      return one == null && other == null;
    }
    return one.status() == other.status() && Arrays.equals(one.x(), other.x());
  }
}
