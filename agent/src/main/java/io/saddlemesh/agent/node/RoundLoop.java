package io.saddlemesh.agent.node;

import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.agent.node.link.ActivityMeter;
import io.saddlemesh.agent.node.link.MessageExchange;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one generation's rounds, as far as the grants allow and the neighbours' messages go. */
final class RoundLoop {
  /** What the loop needs from the agent around it. */
  interface Session {
    void send(ToCoordinator message);

    /** Stores the solution, if there is one, and only then sends the evaluation. */
    void finish(Evaluation evaluation, @Nullable ProgramSolution solution);

    void checkpoint(long round, long keepFrom, double[] x, Stateful... parts);

    void fail(Throwable fault);

    /** Whether a long message from the coordinator is arriving. */
    boolean isReceiving();
  }

  /** Light steps are so short that only one in this many is timed. It is prime to spread phases. */
  private static final int TIMED_EVERY = 31;

  private static final int VALUES_IN_A_REPORT = 1 << 16;

  private final AgentHost host;
  private final Session session;
  private final long generation;
  private final MethodDriver driver;
  private final ActivityMeter meter;
  private final MessageExchange exchange;

  private final Deque<ToAgent.Grant> grants = new ArrayDeque<>();

  private List<Sample> samples = new ArrayList<>();

  /** A copy of the driver's, since a report can fall due while the worker has the driver. */
  private List<SolverAttempt> solvers;

  private int sampleValues;
  private long round;
  private long nextGrant = -1;
  private long clockedAt;
  private int untimed;
  private int ticksBusy;
  private boolean busy;
  private boolean stopped;
  private boolean closed;

  RoundLoop(
      AgentHost host,
      AuditLog audit,
      Session session,
      PeerMessage.Hello hello,
      ToAgent.Start start,
      MethodDriver driver,
      ActivityMeter meter) {
    this.host = host;
    this.session = session;
    this.driver = driver;
    this.meter = meter;
    generation = hello.generation();
    round = start.round();
    solvers = driver.solvers();

    clockedAt = host.nanos();
    exchange = new MessageExchange(host, audit, hello, start, driver.method(), meter, this::run);
  }

  MessageExchange open() {
    collectSample();
    exchange.open();
    return exchange;
  }

  void grant(ToAgent.Grant grant) {
    grants.add(grant);
    nextGrant = grants.element().round();
    run();
  }

  void evaluate(double[] x) {
    if (stopped && !busy) {
      record Ending(Evaluation evaluation, @Nullable ProgramSolution solution) {}
      compute(
          () -> new Ending(driver.method().evaluate(x), driver.method().solution()),
          ending -> session.finish(ending.evaluation(), ending.solution()));
    }
  }

  /** The agents' conclusion, once the rounds have stopped. */
  @Nullable Verdict verdict() {
    return stopped && !busy ? driver.method().verdict() : null;
  }

  void tick() {
    ticksBusy = busy ? ticksBusy + 1 : 0;
    exchange.tick();
  }

  void report() {
    long now = host.nanos();
    meter.ran(stopped ? 0 : now - clockedAt);
    clockedAt = now;
    boolean receiving = exchange.isReceiving() || session.isReceiving();
    Activity activity =
        meter.activity(ticksBusy >= Ticks.HEARTBEAT, receiving, exchange.linksDown());
    session.send(new ToCoordinator.Report(generation, round, samples, activity, solvers));
    samples = new ArrayList<>();
    sampleValues = 0;
  }

  void close(String why) {
    closed = true;
    exchange.close(why);
  }

  private void run() {
    while (!busy && !stopped && !closed && nextGrant >= 0) {
      if (round >= nextGrant) {
        endGrant();
      } else if (!exchange.isComplete()) {
        return;
      } else if (driver.method().isLight()) {
        stepHere();
      } else {
        compute(() -> driver.step(exchange.messages()), this::stepped);
      }
    }
  }

  private void stepHere() {
    // The first steps are each timed, or a short run would seem to have computed nothing.
    boolean early = driver.round() < TIMED_EVERY;
    boolean timed = ++untimed == TIMED_EVERY || early;
    long began = timed ? host.nanos() : 0;
    MethodDriver.State state;
    try {
      state = driver.step(exchange.messages());
    } catch (RuntimeException e) {
      session.fail(e);
      return;
    }
    if (timed) {
      meter.computed(untimed * (host.nanos() - began));
      untimed = 0;
    }
    stepped(state);
  }

  private void stepped(MethodDriver.State state) {
    round = driver.round();
    solvers = driver.solvers();
    exchange.countBytes();
    if (state == MethodDriver.State.RUNNING) {
      exchange.advance();
      collectSample();
    } else if (state == MethodDriver.State.TERMINATED) {
      collectSample();
      stop();
    } else {
      session.send(new ToCoordinator.Diverged(generation, round));
      report();
      stopped = true;
    }
  }

  private void collectSample() {
    Sample sample = driver.takeSample();
    if (sample != null) {
      samples.add(sample);
      sampleValues += 8 + sample.x().length + sample.v().length;
      if (sampleValues >= VALUES_IN_A_REPORT) {
        report();
      }
    }
  }

  private void endGrant() {
    ToAgent.Grant grant = grants.remove();
    nextGrant = grants.isEmpty() ? -1 : grants.element().round();
    report();
    if (grant.checkpoint()) {
      session.checkpoint(round, grant.keepFrom(), driver.method().x(), meter, driver.method());
    }
    if (grant.last()) {
      stop();
    }
  }

  private void stop() {
    report();
    stopped = true;
    Verdict verdict = driver.method().verdict();
    compute(
        driver::last, last -> session.send(new ToCoordinator.Stopped(generation, last, verdict)));
  }

  /** Lends the method to the host's worker, so that heartbeats go on however long it takes. */
  private <T> void compute(Supplier<T> work, Consumer<T> then) {
    record Timed<T>(T result, long nanos) {}
    busy = true;
    BackgroundTask.run(
        host::compute,
        () -> {
          long began = host.nanos();
          T result = work.get();
          return new Timed<>(result, host.nanos() - began);
        },
        timed -> {
          busy = false;
          ticksBusy = 0;
          if (!closed) {
            meter.computed(timed.nanos());
            then.accept(timed.result());
            run();
          }
        },
        fault -> {
          if (!closed) {
            session.fail(fault);
          }
        });
  }
}
