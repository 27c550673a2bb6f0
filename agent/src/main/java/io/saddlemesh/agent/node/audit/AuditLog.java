package io.saddlemesh.agent.node.audit;

import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Version;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The owner's record of what an agent accepted and sent. It holds names and counts, and no values.
 *
 * <p>A kind of value is written before it first goes to a peer, so no crash can hide one. Further
 * counts follow ever more rarely, so that the log grows with the logarithm of the time. Calls to an
 * oracle are counted on the thread that computes, so the methods are synchronized.
 */
public final class AuditLog {
  /** Counts wait for at most this share of the process's age, which is what a crash can lose. */
  private static final int AGE_DIVISOR = 4;

  private static final int LEAST_WAIT_TICKS = 10;

  /** A process has begun. */
  public record Started(String agent, String program) {}

  /** A link has opened. The certificate is null without TLS. */
  public record Linked(String peer, @Nullable PartyCertificate certificate) {}

  /**
   * A plan was accepted.
   *
   * @param sites all agents with whom masks are shared, and the certificates that signed their keys
   */
  public record Accepted(
      String run,
      long generation,
      long fromRound,
      String privacy,
      String method,
      Map<String, String> parameters,
      @Nullable SimulatedLinks links,
      String metric,
      double tolerance,
      int variables,
      Map<String, String> model,
      Map<String, String> outcome,
      int agents,
      String root,
      List<String> neighbours,
      boolean traceVectors,
      List<Linked> sites) {}

  /** A study was put to the agent, which may then refuse it. */
  public record Asked(String run, String hash, Map<String, Map<String, List<String>>> analyses) {}

  /** What went to a peer since the last such entry. */
  public record Sent(String peer, long messages, List<Count> figures) {}

  /** So many values of one kind. */
  public record Count(String kind, boolean masked, long count) {}

  /** The agent has exited. */
  public record Exited(String status, boolean refused) {}

  private static final class Account {
    final Map<Count, Long> unwritten = new LinkedHashMap<>();
    final Set<Count> kinds = new HashSet<>();
    long messages;
  }

  private final AgentOutput output;
  private final boolean on;
  private final Map<String, Account> accounts = new LinkedHashMap<>();
  private final Set<Linked> linked = new HashSet<>();
  private @Nullable RunFailedException fault;
  private boolean masked;
  private long ticks;
  private long dueTick = LEAST_WAIT_TICKS;

  public AuditLog(AgentOutput output) {
    this.output = output;
    on = !output.equals(AgentOutput.NONE);
  }

  public boolean isOn() {
    return on;
  }

  public synchronized void started(String agent) {
    write("start", new Started(agent, "saddlemesh " + Version.number()));
  }

  synchronized void linked(String peer, @Nullable PartyCertificate certificate) {
    Linked entry = new Linked(peer, certificate);
    if (linked.add(entry)) {
      write("peer", entry);
    }
  }

  /** Records each analysis of a study, if the run is one, in the organiser's words. */
  public synchronized void asked(PeerMessage.Hello hello, @Nullable Study study) {
    if (study != null) {
      Map<String, Map<String, List<String>>> analyses = new LinkedHashMap<>();
      study.analyses().forEach(request -> analyses.put(request.name(), request.byKey()));
      write("study", new Asked(HexFormat.of().toHexDigits(hello.run()), study.hash(), analyses));
    }
  }

  public synchronized void accepted(
      PeerMessage.Hello hello, ToAgent.Start start, List<Linked> sites) {
    Plan plan = start.plan();
    Layout layout = plan.layout();
    masked = plan.isMasked();
    flush();
    write(
        "plan",
        new Accepted(
            HexFormat.of().toHexDigits(hello.run()),
            hello.generation(),
            start.round(),
            plan.privacy().label(),
            plan.method().name(),
            plan.method().values().texts(),
            plan.links().isReliable() ? null : plan.links(),
            plan.method().metricFor(layout.dimension()).label(),
            plan.tolerance(),
            layout.dimension(),
            layout.data() == null ? Map.of() : layout.data().model(),
            layout.data() == null ? Map.of() : layout.data().design().outcome(),
            plan.place().graph().agents(),
            start.root(),
            plan.place().neighbours().stream().map(Place.Neighbour::name).toList(),
            start.trace().vectors(),
            sites));
  }

  /**
   * Counts a message that is about to leave. Only a frame needs its contents named.
   *
   * @throws RunFailedException once the log cannot be written, unless the message ends the agent's
   *     part
   */
  public synchronized void sending(String peer, Record message, List<Payload> contents) {
    count(peer, MessageContents.of(message, contents, masked));
    if (fault != null
        && !(message instanceof ToCoordinator.Failure
            || message instanceof ToCoordinator.Leaving)) {
      throw fault;
    }
  }

  /**
   * Counts a point that is about to go to a remote oracle, which has no TLS.
   *
   * @throws RunFailedException once the log cannot be written
   */
  public synchronized void callingOracle(String oracle, int dimension) {
    linked(oracle, null);
    count(oracle, List.of(Payload.clear("oracle.x", dimension), Payload.clear("oracle.budget", 1)));
    if (fault != null) {
      throw fault;
    }
  }

  private void count(String peer, List<Payload> contents) {
    Account account = accounts.computeIfAbsent(peer, name -> new Account());
    account.messages++;
    boolean unheard = false;
    for (Payload payload : contents) {
      if (payload.figures() > 0) {
        Count kind = new Count(payload.kind(), payload.masked(), 0);
        account.unwritten.merge(kind, (long) payload.figures(), Long::sum);
        unheard |= account.kinds.add(kind);
      }
    }
    if (unheard) {
      flush(peer, account);
    }
  }

  public synchronized void tick() {
    if (++ticks >= dueTick) {
      dueTick = ticks + Math.max(LEAST_WAIT_TICKS, ticks / AGE_DIVISOR);
      flush();
    }
  }

  /** Writes the last entries, and says why the log is incomplete if it is. */
  public synchronized Optional<String> exited(Status status, boolean refused) {
    flush();
    write("exit", new Exited(status.label(), refused));
    return Optional.ofNullable(fault)
        .map(cause -> "the audit log is incomplete: " + cause.getMessage());
  }

  private void flush() {
    accounts.forEach(this::flush);
  }

  private void flush(String peer, Account account) {
    if (account.messages > 0) {
      List<Count> figures = new ArrayList<>();
      account.unwritten.forEach(
          (kind, count) -> figures.add(new Count(kind.kind(), kind.masked(), count)));
      write("sent", new Sent(peer, account.messages, figures));
      account.unwritten.clear();
      account.messages = 0;
    }
  }

  /** A failure is kept, and stops the next message. */
  private void write(String event, Record entry) {
    try {
      if (fault == null) {
        output.audit(event, entry);
      }
    } catch (RunFailedException e) {
      fault = e;
    }
  }
}
