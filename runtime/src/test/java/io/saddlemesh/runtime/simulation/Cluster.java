package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.node.PlanPolicy;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A coordinator and its agents on one thread, in virtual time. */
final class Cluster {
  private static final ObjectMapper JSON = new ObjectMapper();

  final World world;
  final SimulatedNetwork network;
  final CoordinatorMachine coordinator;
  final List<AgentMachine> agents = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  boolean corruptsMessages;

  Cluster(Scenario scenario, long seed) {
    this(scenario, seed, null);
  }

  /** The last agent accepts no metric beyond the given one. */
  Cluster(Scenario scenario, long seed, MetricKind accepted) {
    world = new World(seed);
    network = new SimulatedNetwork(world, 30 * World.MILLI);
    coordinator = new CoordinatorMachine(this, scenario.settings());
    List<String> names = scenario.settings().graph().names();
    for (int i = 0; i < names.size(); i++) {
      Party party = scenario.parties().get(i);
      MetricKind most = i == names.size() - 1 ? accepted : null;
      agents.add(
          new AgentMachine(
              this,
              new AgentSettings(
                  names.get(i),
                  party,
                  Scenario.PATIENCE,
                  new PlanPolicy(null, most, Privacy.PLAIN, true, Double.POSITIVE_INFINITY))));
    }
  }

  List<Machine> machines() {
    return Stream.concat(Stream.of(coordinator), agents.stream()).toList();
  }

  /** Starts all processes in some order. */
  Cluster start() {
    machines().forEach(machine -> world.after(world.upTo(World.SECOND / 2), machine::boot));
    return this;
  }

  void runUntil(BooleanSupplier condition) {
    world.runUntil(condition, world.now() + 3_600 * World.SECOND);
    assertThat(condition.getAsBoolean()).as("the wait ends; notes: %s", notes).isTrue();
  }

  void runToRound(long round) {
    runUntil(() -> coordinator.progress != null && coordinator.progress.round() >= round);
  }

  /** Runs until no process is left. */
  Cluster finish() {
    List<Machine> all = machines();
    runUntil(
        () ->
            all.stream()
                .allMatch(
                    machine -> (machine.hasExited() || machine.isAway()) && !machine.isRunning()));
    return this;
  }

  String trace() {
    return coordinator.out.text(TraceFile.NAME);
  }

  ObjectNode result() {
    try {
      return (ObjectNode) JSON.readTree(coordinator.out.text(ResultFile.NAME));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The result without what depends on timing. */
  String answer() {
    ObjectNode result = result();
    result.remove(List.of("seconds", "timeline", "recoveries"));
    for (var agent : result.get("agents")) {
      ((ObjectNode) agent).remove(List.of("bytes_sent", "seconds_computing", "seconds_waiting"));
    }
    return result.toString();
  }

  void assertSameAs(Cluster undisturbed) {
    assertThat(answer()).as("the result; notes: %s", notes).isEqualTo(undisturbed.answer());
    assertThat(trace().equals(undisturbed.trace())).as("the same trace; notes: %s", notes).isTrue();
  }
}
