package io.saddlemesh.coordinator.clock;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.AgentRegistry;
import io.saddlemesh.coordinator.clock.members.Membership;
import io.saddlemesh.coordinator.clock.members.OutageTimers;
import io.saddlemesh.coordinator.clock.members.RestartLoops;
import io.saddlemesh.coordinator.clock.members.StallDetector;
import io.saddlemesh.coordinator.clock.run.CoordinatorHost;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.clock.run.RunTimeline;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.result.Status;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator, as a state machine that its {@link CoordinatorHost} drives from one serial
 * context.
 *
 * <p>It decides when the {@link Generations} of a run begin and end: one begins whenever an agent
 * registers or the graph changes, and all that take part are present.
 */
public final class Coordinator {
  /** The ticks that an interrupted run waits for its last checkpoint. Docker kills after 10 s. */
  private static final int WAIT_FOR_A_STOP = 80;

  private final RunSettings settings;
  private final RunStore store;
  private final RunObserver observer;
  private final CoordinatorHost host;
  private final Membership membership;
  private final OutageTimers outages;
  private final RestartLoops loops;
  private final RunTimeline timeline;
  private final AgentRegistry registry;
  private final StallDetector stalls;
  private final RunPlanner planner;
  private final Generations generations;
  private final RunReporter reporter;
  private final long run;

  private @Nullable ShutdownHandshake shutdown;
  private int ticksInterrupted = -1;

  /** When this coordinator first saw rounds under way, from which {@code stop.time} counts. */
  private @Nullable Long firstRoundNanos;

  private boolean done;

  /** Goes on with the stored run, or begins one. */
  public Coordinator(RunSetup setup, CoordinatorHost host) {
    settings = setup.settings();

    store = setup.store();
    observer = setup.observer();
    this.host = host;
    timeline = new RunTimeline(host::nanos);
    store.restore(timeline);
    int leastProtocol =
        Math.max(
            settings.leastProtocol(),
            store.view().id() == 0 ? ProtocolVersions.FIRST : ProtocolVersions.SECOND);
    registry =
        new AgentRegistry(
            settings.graph().names(), leastProtocol, settings.privacy(), new Events());
    membership = new Membership(settings.graph(), registry.agents(), store.view().changes());
    planner = new RunPlanner(setup, membership);
    reporter = new RunReporter(setup, planner, membership, registry.agents(), timeline);
    stalls = new StallDetector(membership);
    outages = new OutageTimers(settings, registry, membership);
    loops = new RestartLoops(settings.patience());
    run = store.run(host::newRun);
    generations = new Generations(setup, host, run, membership, planner, timeline);
    store.damage().forEach(observer::note);
    Optional<ToAgent.Close> closing = store.closing();
    if (closing.isPresent()) {
      store.finishPublishing();
      RunOutcome outcome =
          new RunOutcome(closing.get().status(), false, closing.get().explanation(), null);
      shutdown = new ShutdownHandshake(registry, run, outcome, closing.get().caveats());
    } else if (!settings.dropsAbsent()) {
      membership.takeBack(agent -> true);
    }
  }

  /** Takes a link that someone dialled. The transport vouches for the name that registers. */
  public Link.Listener<ToCoordinator> accept(Link<ToAgent> link) {
    Link.Listener<ToCoordinator> listener = registry.accept(link);
    if (done) {
      registry.close("the run is over");
    }
    return listener;
  }

  /** To be called every {@link Ticks#MILLIS}, without catching up on ticks that were missed. */
  public void tick() {
    guarded(
        () -> {
          registry.tick();
          if (shutdown != null) {
            shutdown.tick();
          } else {
            supervise();
            observer.progress(reporter.progress(null, generations.rounds(), stalls.waiting()));
          }
        });
  }

  /** Stops the run at a checkpoint if that is quick, and otherwise where it stands. */
  public void interrupt() {
    guarded(
        () -> {
          RoundTracker rounds = shutdown == null ? generations.rounds() : null;
          if (rounds != null && registry.isComplete(membership.members()) && ticksInterrupted < 0) {
            ticksInterrupted = 0;
            rounds.interrupt();
          } else if (shutdown == null) {
            end(GenerationEnd.interrupted(timeline.round(), null));
          }
        });
  }

  /** Notes why an agent is missing, where only the host can see it. */
  public void explainAbsence(Predicate<String> isAgent, StartFault fault) {
    guarded(() -> registry.explainAbsence(isAgent, fault));
  }

  /** Ends the run as failed, for a cause that only the host can see. */
  public void fail(String cause) {
    guarded(() -> end(failure(cause)));
  }

  private void supervise() {
    generations.flush();
    loops.tick(timeline.round());
    if (outages.tick(stalls.tick(timeline.round()))) {
      stalls.extend();
    }
    if (ticksInterrupted >= 0
        && (++ticksInterrupted > WAIT_FOR_A_STOP * RoundGrants.grantScale(settings)
            || !registry.isComplete(membership.members()))) {
      end(GenerationEnd.interrupted(timeline.round(), null));
    } else if (isOutOfTime() && !registry.isComplete(membership.members())) {
      end(GenerationEnd.timeLimit(settings.stop(), timeline.round(), null));
    } else if (outages.isDue()) {
      dropOutages();
    } else if (stalls.hasTimedOut(outages::longestStall)) {
      end(failure("gave up after " + waited(stalls.blockers())));
    }
  }

  private boolean isOutOfTime() {
    return settings.stop().isTimed()
        && firstRoundNanos != null
        && Duration.ofNanos(host.nanos() - firstRoundNanos).compareTo(settings.stop().time()) >= 0;
  }

  /** An end that the agents came to. Only the time limit stops them early without a request. */
  private void finish(GenerationEnd end) {
    boolean timed = end.status() == Status.INTERRUPTED && ticksInterrupted < 0;
    end(timed ? GenerationEnd.timeLimit(settings.stop(), end.round(), end.answer()) : end);
  }

  private String waited(String blockers) {
    return "waiting " + Ticks.text(Ticks.in(settings.patience())) + " for " + blockers;
  }

  private void dropOutages() {
    String waited = waited(stalls.blockers());
    List<AgentRecord> newcomers =
        membership.members().stream()
            .filter(agent -> membership.isNewcomer(agent, store.view(), timeline.round()))
            .toList();
    Optional<String> obstacle = outages.drop();
    newcomers.stream().filter(agent -> agent.absent).forEach(loops::onReturnInVain);
    goOnAfter(waited, obstacle);
  }

  private void dropLoop(AgentRecord agent, String loop) {
    if (settings.dropsAbsent()) {
      registry.disconnect(agent, "the run goes on without this agent");
      goOnAfter(waited(loop), membership.dropAgents(List.of(agent)));
    } else {
      end(failure("gave up after " + waited(loop)));
    }
  }

  /** Goes on with the graph that a drop has left, unless there was an obstacle to the drop. */
  private void goOnAfter(String waited, Optional<String> obstacle) {
    if (obstacle.isPresent()) {
      end(failure("gave up after " + waited + "; " + obstacle.get()));
      return;
    }
    observer.note("changing the graph after " + waited);
    // An agent that was frozen has to register again when it wakes.
    membership.absent().stream()
        .filter(AgentRecord::isMissing)
        .forEach(agent -> registry.disconnect(agent, "the run goes on without this agent"));
    stalls.reset();
    regroup();
  }

  /** A latecomer that refuses the plan, or cannot begin, is left out again. */
  private void onFailure(AgentRecord agent, String cause) {
    if (settings.dropsAbsent()
        && membership.isNewcomer(agent, store.view(), timeline.round())
        && membership.dropAgents(List.of(agent)).isEmpty()) {
      observer.note(agent.name + " cannot join: " + cause);
      agent.declined = true;
      regroup();
    } else {
      end(failure(agent.name + ": " + cause));
    }
  }

  private void join(AgentRecord agent, boolean restarted) {
    Optional<String> loop =
        !agent.absent && generations.isOpen() ? loops.onRestart(agent) : Optional.empty();
    if (loop.isPresent()) {
      dropLoop(agent, loop.get());
    } else if (!agent.absent) {
      generations.blame(agent.name + (restarted ? " restarted" : " reconnected"));
      regroup();
    } else if (ticksInterrupted < 0 && membership.takeBack(each -> each.link != null)) {
      stalls.reset();
      regroup();
    } else {
      observer.note(agent.name + " is back, and waits for a neighbour that takes part");
    }
  }

  /** Ends the generation, and opens the next if all that take part are present. */
  private void regroup() {
    generations.close();
    if (ticksInterrupted >= 0) {
      end(GenerationEnd.interrupted(timeline.round(), null));
    } else if (registry.isComplete(membership.members())) {
      try {
        generations.open();
      } catch (BadInputException e) {
        refuse(e);
      }
    }
  }

  private void refuse(BadInputException cause) {
    if (!membership.pending().isEmpty() && store.holdsRun()) {
      end(
          failure(
              "the run cannot go on with the changed graph: " + FailureMessages.describe(cause)));
      return;
    }
    shutdown =
        new ShutdownHandshake(
            registry,
            run,
            new RunOutcome(Status.FAILED, true, FailureMessages.describe(cause), null));
  }

  private void receive(AgentRecord agent, ToCoordinator.InGeneration message) {
    RoundTracker rounds = generations.rounds();
    if (rounds != null && isOutOfTime()) {
      rounds.interrupt();
    }
    try {
      generations.onMessage(agent, message).ifPresent(this::finish);
    } catch (BadInputException e) {
      refuse(e);
    }
    if (rounds == null && generations.rounds() != null) {
      firstRoundNanos = firstRoundNanos == null ? host.nanos() : firstRoundNanos;
      loops.onStart(timeline.round());
      stalls.reset();
    }
  }

  private GenerationEnd failure(String cause) {
    return new GenerationEnd(Status.FAILED, cause, timeline.round(), null);
  }

  private void end(GenerationEnd end) {
    if (shutdown != null) {
      return;
    }
    RoundTracker rounds = generations.rounds();
    RunOutcome outcome = reporter.publish(end, rounds);
    observer.progress(reporter.progress(outcome.status(), rounds, ""));
    shutdown = new ShutdownHandshake(registry, run, outcome);
  }

  /**
   * Runs one event, turns any fault in it into the end of the run, and exits after the shutdown.
   */
  private void guarded(Runnable event) {
    if (done) {
      return;
    }
    try {
      event.run();
    } catch (RuntimeException | OutOfMemoryError e) {
      end(failure(FailureMessages.describe(e)));
    }
    if (!done && shutdown != null && shutdown.isOver()) {
      done = true;
      registry.close("the run is over");
      try {
        store.closed(shutdown.outcome().status());
      } catch (RunFailedException e) {
        observer.note(FailureMessages.describe(e));
      }
      host.exit(shutdown.outcome());
    }
  }

  private final class Events implements AgentRegistry.Listener {
    @Override
    public Optional<String> refusal(ToCoordinator.Register registration) {
      AgentRecord agent = registry.find(registration.agent()).orElseThrow();
      boolean returns = shutdown == null && agent.absent;
      return store.accepts(registration.agent(), registration.fingerprint())
          ? (returns
              ? loops.refusal(agent).or(() -> planner.obstacleToJoining(registration, registry))
              : Optional.empty())
          : Optional.of(
              "its objective, set or data have changed since the run began, so its checkpoints do"
                  + " not apply; put them back, or start the coordinator with an empty --out folder");
    }

    @Override
    public ToAgent.Invitation invitation(AgentRecord agent) {
      return new ToAgent.Invitation(run, shutdown == null && !agent.declined);
    }

    @Override
    public void onJoined(AgentRecord agent, boolean restarted) {
      guarded(
          () -> {
            if (shutdown != null) {
              shutdown.sendClose(agent);
            } else {
              join(agent, restarted);
            }
          });
    }

    @Override
    public void onMessage(AgentRecord agent, ToCoordinator message) {
      guarded(
          () -> {
            if (shutdown != null) {
              if (message instanceof ToCoordinator.Leaving) {
                shutdown.onAcknowledged(agent);
              }
            } else if (!agent.absent && message instanceof ToCoordinator.Failure fault) {
              onFailure(agent, fault.cause());
            } else if (!agent.absent && message instanceof ToCoordinator.InGeneration current) {
              receive(agent, current);
            }
          });
    }

    @Override
    public void note(String line) {
      observer.note(line);
    }
  }
}
