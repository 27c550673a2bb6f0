package io.saddlemesh.cli;

import io.saddlemesh.agent.grpc.Standby;
import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.cli.config.AgentContact;
import io.saddlemesh.cli.run.ShutdownHook;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Notes;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.transport.NetworkLoop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The loop of {@code agent --serve}: wait for a coordinator, take part in its run, and repeat. */
final class StandingAgent {
  /** Takes part in one run, from reading the files to the last line of output. */
  interface Participation {
    /**
     * Returns the exit code that an agent of that run alone would have.
     *
     * @param onSignal takes the action that interrupts the run
     */
    int takePart(long run, Consumer<Runnable> onSignal);
  }

  /**
   * The pause between two calls to the coordinator is this fraction of the wait so far. A run that
   * follows another thus starts at once, and an idle site costs next to nothing.
   */
  private static final int PAUSE_DIVISOR = 100;

  private static final long LOOPBACK_PAUSE_MILLIS = 50;

  /** As between the calls of an agent in a run. */
  private static final long NETWORK_PAUSE_MILLIS = 500;

  private static final long LONGEST_PAUSE_MILLIS = 2_000;

  /** How soon a waiting agent uses a renewed certificate or a new address of the coordinator. */
  private static final Duration CONTACT_LIFETIME = Duration.ofSeconds(10);

  /** A shorter wait is the ordinary gap between two runs, and needs no line. */
  private static final Duration QUIET_WAIT = Duration.ofSeconds(3);

  private final Path file;
  private final NetworkLoop loop;
  private final AgentLog log;
  private AgentContact contact;
  private volatile long waitingSince;
  private volatile String lastLine = "";
  private @Nullable Runnable interruption;
  private boolean stopped;

  StandingAgent(Path file, AgentContact contact, NetworkLoop loop, AgentLog log) {
    this.file = file;
    this.contact = contact;
    this.loop = loop;
    this.log = log;
  }

  /**
   * Serves until a signal comes or the thread is interrupted. Returns 0, or the exit code of the
   * run during which that happened.
   */
  int serve(Participation participation) {
    ShutdownHook.onSignal(this::stop);
    Thread thread = Thread.currentThread();
    long failed = 0;
    try {
      while (true) {
        onSignal(thread::interrupt);
        long run = awaitRun(failed);
        onSignal(() -> {});
        if (isStopped()) {
          return 0;
        }
        int code = takePart(participation, run);
        if (isStopped()) {
          return code;
        }
        failed = code == 0 || code == Status.INTERRUPTED.exitCode() ? 0 : run;
        log.info("waiting for the next run");
      }
    } catch (InterruptedException e) {
      return 0;
    }
  }

  /** No fault in one run ends the agent. */
  private int takePart(Participation participation, long run) {
    try {
      return participation.takePart(run, this::onSignal);
    } catch (RuntimeException e) {
      log.warn(FailureMessages.describe(e));
      return 1;
    }
  }

  /**
   * Waits for an invitation. A coordinator that still has the run that just failed here, as after a
   * fault in this agent's files, is not joined again until it has hung up.
   */
  private long awaitRun(long failed) throws InterruptedException {
    waitingSince = System.nanoTime();
    lastLine = "";
    long declined = failed;
    while (true) {
      // A file that is half written or wrong must not cut the site off from its coordinator.
      contact = AgentContact.read(file, System.getenv()).orElse(contact);
      Standby standby =
          new Standby(loop, contact.name(), contact.endpoint(), contact.coordinator(), this::tell);
      long read = System.nanoTime();
      while (since(read).compareTo(CONTACT_LIFETIME) < 0) {
        long run = standby.enquire(declined);
        if (run != 0) {
          return run;
        }
        declined = 0;
        Thread.sleep(pauseMillis());
      }
    }
  }

  private long pauseMillis() {
    long least = contact.coordinator().isLoopback() ? LOOPBACK_PAUSE_MILLIS : NETWORK_PAUSE_MILLIS;
    long share = since(waitingSince).toMillis() / PAUSE_DIVISOR;
    return Math.max(least, Math.min(share, LONGEST_PAUSE_MILLIS));
  }

  /** Says why there is no run, once for each cause. */
  private void tell(String line) {
    boolean due = Notes.isWarning(line) || since(waitingSince).compareTo(QUIET_WAIT) > 0;
    if (due && !line.equals(lastLine)) {
      lastLine = line;
      log.info(line);
    }
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }

  private synchronized void onSignal(Runnable action) {
    interruption = action;
    if (stopped) {
      action.run();
    }
  }

  private synchronized void stop() {
    stopped = true;
    if (interruption != null) {
      interruption.run();
    }
  }

  private synchronized boolean isStopped() {
    return stopped;
  }
}
