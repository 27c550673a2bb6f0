package io.saddlemesh.cli.compare;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.run.ShutdownHook;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.runtime.LocalAgent;
import io.saddlemesh.runtime.MemoryRun;
import io.saddlemesh.storage.NoFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Makes runs in memory, one after another, and remembers whether a signal has ended one. */
final class MemoryRuns {
  private volatile boolean stopping;

  boolean isStopping() {
    return stopping;
  }

  /** Runs to the end, with each agent's method passed through the decorator for its index. */
  RunOutcome await(
      ProblemFile problem, RunSetup setup, IntFunction<UnaryOperator<Method>> decorators) {
    List<LocalAgent> agents = new ArrayList<>();
    for (String name : setup.settings().graph().names()) {
      AgentSettings agent =
          AgentSettings.of(name, requireNonNull(problem.parties().get(name)))
              .with(problem.jars().methods().decoratedBy(decorators.apply(agents.size())));
      agents.add(new LocalAgent(agent, new NoFolder()));
    }
    MemoryRun run = new MemoryRun(setup, agents);
    ShutdownHook.onSignal(
        () -> {
          stopping = true;
          run.interrupt();
        });
    return run.outcome().join();
  }
}
