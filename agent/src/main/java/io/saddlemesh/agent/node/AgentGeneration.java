package io.saddlemesh.agent.node;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.Activity;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Plan;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.Verdict;
import io.saddlemesh.storage.Checkpoints;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An agent's part in one generation, from its announcement to the next one or the end. */
final class AgentGeneration implements RoundLoop.Session {
  private record Prepared(LocalProblem problem, MethodDriver driver, ActivityMeter meter) {}

  private final AgentSettings settings;
  private final AgentHost host;
  private final Checkpoints checkpoints;
  private final LinkAcceptor acceptor;
  private final CoordinatorLink coordinator;
  private final Consumer<Throwable> failed;
  private final PeerMessage.Hello hello;
  private final Map<Long, byte[]> stored = new TreeMap<>();
  private final List<ToAgent.Grant> earlyGrants = new ArrayList<>();

  private @Nullable RoundLoop loop;
  private @Nullable LocalProblem problem;
  private boolean preparing;
  private boolean closed;

  AgentGeneration(
      AgentSettings settings,
      AgentHost host,
      Checkpoints checkpoints,
      LinkAcceptor acceptor,
      CoordinatorLink coordinator,
      Consumer<Throwable> failed,
      ToAgent.NewGeneration announcement) {
    this.settings = settings;
    this.host = host;
    this.checkpoints = checkpoints;
    this.acceptor = acceptor;
    this.coordinator = coordinator;
    this.failed = failed;
    hello = new PeerMessage.Hello(settings.name(), announcement.run(), announcement.generation());
  }

  /**
   * Lists the stored checkpoints for the coordinator, behind any checkpoint that is still being
   * written.
   */
  void listCheckpoints() {
    record Found(List<Checkpoints.Entry> entries, boolean otherRuns) {}
    List<String> damage = new ArrayList<>();
    BackgroundTask.run(
        host::store,
        () ->
            new Found(
                checkpoints.read(hello.run(), damage::add),
                checkpoints.holdsOtherRuns(hello.run())),
        found -> {
          damage.forEach(host.log()::warn);
          found.entries().forEach(entry -> stored.put(entry.round(), entry.state()));
          List<Long> rounds = List.copyOf(stored.keySet());
          send(new ToCoordinator.CheckpointList(hello.generation(), rounds, found.otherRuns()));
        },
        this::fail);
  }

  void start(ToAgent.Start start) {
    byte[] state = stored.get(start.round());
    stored.clear();
    preparing = true;
    BackgroundTask.run(
        host::compute, () -> prepare(start, state), ready -> begin(start, ready), this::fail);
  }

  void grant(ToAgent.Grant grant) {
    if (loop == null) {
      earlyGrants.add(grant);
    } else {
      loop.grant(grant);
    }
  }

  void evaluate(double[] x) {
    if (loop != null) {
      loop.evaluate(x);
    }
  }

  @Nullable Verdict verdict() {
    return loop == null ? null : loop.verdict();
  }

  void tick() {
    if (loop != null) {
      loop.tick();
    }
  }

  void report() {
    if (loop != null) {
      loop.report();
    } else {
      Activity activity = new ActivityMeter().activity(preparing, isReceiving(), Map.of());
      send(new ToCoordinator.Report(hello.generation(), -1, List.of(), activity));
    }
  }

  void close(String why) {
    closed = true;
    acceptor.serve(null);
    if (loop != null) {
      loop.close(why);
    }
    if (problem != null) {
      host.compute(problem::close, () -> {});
    }
  }

  @Override
  public void send(ToCoordinator message) {
    if (!closed) {
      coordinator.send(message);
    }
  }

  @Override
  public void checkpoint(long round, long keepFrom, byte[] state) {
    BackgroundTask.run(
        host::store,
        () -> {
          checkpoints.write(hello.run(), round, state);
          checkpoints.prune(hello.run(), keepFrom);
          return new ToCoordinator.Saved(hello.generation(), round);
        },
        this::send,
        this::fail);
  }

  @Override
  public boolean isReceiving() {
    return coordinator.isReceiving();
  }

  @Override
  public void fail(Throwable fault) {
    if (!closed) {
      failed.accept(fault);
    }
  }

  private Prepared prepare(ToAgent.Start start, byte @Nullable [] state) {
    Plan plan = start.plan();
    Party party = settings.party();
    LocalProblem made = party.problem(plan.layout(), plan.place().graph().agents());
    try {
      Method method = Methods.create(plan, made, party.start(plan.layout().dimension()));
      ActivityMeter meter = new ActivityMeter();
      if (start.round() > 0) {
        StateReader in = new StateReader(requireNonNull(state, "the checkpoint asked for"));
        meter.restore(in);
        method.restore(in);
      }
      return new Prepared(made, new MethodDriver(method, start.trace(), start.round()), meter);
    } catch (RuntimeException e) {
      made.close();
      throw e;
    }
  }

  private void begin(ToAgent.Start start, Prepared ready) {
    if (closed) {
      host.compute(ready.problem()::close, () -> {});
      return;
    }
    problem = ready.problem();
    host.limitFrames(ready.driver().method().longestMessage());
    RoundLoop begun = new RoundLoop(host, this, hello, start, ready.driver(), ready.meter());
    loop = begun;
    acceptor.serve(begun.open());
    earlyGrants.forEach(begun::grant);
  }
}
