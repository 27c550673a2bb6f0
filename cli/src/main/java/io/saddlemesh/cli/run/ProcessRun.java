package io.saddlemesh.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Threads;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A run with one JVM for each agent. An agent that is killed is started again. */
public final class ProcessRun implements RunHandle {
  private static final int MOST_RESTARTS = 5;
  private static final int FIRST_SIGNAL_CODE = 129;

  private final ChildCommand commands;
  private final OutputFolder folder;
  private final RunObserver observer;
  private final GrpcCoordinator coordinator;
  private final List<Process> children = new ArrayList<>();
  private final CompletableFuture<RunOutcome> outcome;
  private boolean stopping;

  public ProcessRun(RunSetup setup, ProblemFile problem, OutputFolder folder) {
    commands = new ChildCommand(problem);
    this.folder = folder;
    observer = setup.observer();
    NetworkLoop loop = new NetworkLoop();
    coordinator = new GrpcCoordinator(setup, Endpoint.LOOPBACK, loop);
    for (String name : setup.settings().graph().names()) {
      Threads.named("child").newThread(() -> supervise(name)).start();
    }
    outcome =
        coordinator
            .outcome()
            .thenApply(
                last -> {
                  stopChildren();
                  loop.close();
                  return last;
                });
  }

  @Override
  public CompletableFuture<RunOutcome> outcome() {
    return outcome;
  }

  @Override
  public synchronized void interrupt() {
    stopping = true;
    coordinator.interrupt();
  }

  private void supervise(String name) {
    try {
      int restarts = 0;
      for (Process child = launch(name); child != null; child = launch(name)) {
        try (BufferedReader lines = child.inputReader(UTF_8)) {
          lines.lines().forEach(line -> observer.note(Notes.about(name, line)));
        }
        int code = child.waitFor();
        if (code == 0 || isStopping()) {
          return;
        }
        if (code < FIRST_SIGNAL_CODE || ++restarts > MOST_RESTARTS) {
          coordinator.fail(name + "'s process exited with code " + code);
          return;
        }
      }
    } catch (IOException | UncheckedIOException | InterruptedException e) {
      coordinator.fail("cannot run a JVM for " + name + ": " + e.getMessage());
    }
  }

  private synchronized boolean isStopping() {
    return stopping;
  }

  private synchronized @Nullable Process launch(String name) throws IOException {
    if (stopping) {
      return null;
    }
    List<String> command = commands.of(name, coordinator.address(), folder);
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    children.add(child);
    return child;
  }

  /** The agents have acknowledged the end by now, with their checkpoints on disk, or are stuck. */
  private synchronized void stopChildren() {
    stopping = true;
    children.forEach(Process::destroyForcibly);
    children.forEach(child -> child.onExit().join());
  }
}
