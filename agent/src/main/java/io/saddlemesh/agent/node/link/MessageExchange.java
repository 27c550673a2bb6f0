package io.saddlemesh.agent.node.link;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.plan.Place;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a method's messages to and from the neighbours, exactly once and in order, over links
 * that may break. A neighbour is never more than one exchange away, so two messages in each
 * direction are all that is ever kept.
 */
public final class MessageExchange implements NeighbourLink.Owner {
  private static final double[] ABSENT = new double[0];

  private final AgentHost host;
  private final AuditLog audit;
  private final PeerMessage.Hello hello;
  private final Method method;
  private final ActivityMeter meter;
  private final Runnable onComplete;
  private final int phases;
  private final NeighbourLink[] edges;
  private final Map<String, NeighbourLink> byName = new HashMap<>();

  private double[][] received;
  private double[][] receivedEarly;
  private double[][] sent;
  private double[][] sentBefore;

  /** The bytes of each current message, as the method counts them. */
  private final long[] bytes;

  /** What the audit log is told of {@link #sent} and {@link #sentBefore}; empty while it is off. */
  private List<List<Payload>> contents = List.of();

  private List<List<Payload>> contentsBefore = List.of();
  private int missing;
  private long round;
  private int phase;

  public MessageExchange(
      AgentHost host,
      AuditLog audit,
      PeerMessage.Hello hello,
      ToAgent.Start start,
      Method method,
      ActivityMeter meter,
      Runnable onComplete) {
    this.host = host;
    this.audit = audit;
    this.hello = hello;
    this.method = method;
    this.meter = meter;
    this.onComplete = onComplete;
    phases = method.phases();
    round = start.round();
    Place place = start.plan().place();
    edges = new NeighbourLink[place.neighbours().size()];
    received = absent(edges.length);
    receivedEarly = absent(edges.length);
    sent = absent(edges.length);
    sentBefore = absent(edges.length);
    bytes = new long[edges.length];
    for (int n = 0; n < edges.length; n++) {
      Place.Neighbour neighbour = place.neighbours().get(n);
      String address = start.addresses().get(n);
      boolean leads =
          !address.isEmpty() && (host.address().isEmpty() || place.index() < neighbour.index());
      edges[n] = new NeighbourLink(host, audit, this, hello, n, neighbour.name(), address, leads);
      byName.put(neighbour.name(), edges[n]);
    }
  }

  PeerMessage.Hello hello() {
    return hello;
  }

  @Nullable NeighbourLink edgeTo(String agent) {
    return byName.get(agent);
  }

  /** The number of updates done. */
  long round() {
    return round;
  }

  int phase() {
    return phase;
  }

  public boolean isComplete() {
    return missing == 0;
  }

  /** The neighbours' messages, once the exchange is complete. */
  public double[][] messages() {
    return received;
  }

  /** Dials the neighbours and begins the first exchange. */
  public void open() {
    begin();
    for (NeighbourLink edge : edges) {
      edge.dial();
    }
  }

  /** Counts the bytes of a finished exchange, once however often its messages were sent. */
  public void countBytes() {
    for (long size : bytes) {
      meter.sent(size);
    }
  }

  /** Goes on to the next exchange, after the method has received this one. */
  public void advance() {
    if (++phase == phases) {
      phase = 0;
      round++;
    }
    for (double[] values : received) {
      host.release(values);
    }
    double[][] spare = received;
    received = receivedEarly;
    receivedEarly = spare;
    spare = sentBefore;
    sentBefore = sent;
    sent = spare;
    begin();
  }

  public void tick() {
    for (NeighbourLink edge : edges) {
      edge.tick();
    }
  }

  public boolean isReceiving() {
    return Arrays.stream(edges).anyMatch(NeighbourLink::isReceiving);
  }

  public Map<String, String> linksDown() {
    Map<String, String> down = new LinkedHashMap<>();
    for (int n = 0; n < edges.length; n++) {
      NeighbourLink edge = edges[n];
      edge.outage(received[n] == ABSENT).ifPresent(cause -> down.put(edge.name(), cause));
    }
    return down;
  }

  public void close(String why) {
    for (NeighbourLink edge : edges) {
      edge.drop(why);
    }
  }

  @Override
  public void onUp(int n) {
    // A neighbour whose current message is here has had the one before, whose buffer may be in use.
    if (received[n] == ABSENT && sentBefore[n] != ABSENT) {
      send(
          n,
          phase == 0 ? round - 1 : round,
          (phase + phases - 1) % phases,
          sentBefore[n],
          contentsBefore);
    }
    send(n, round, phase, sent[n], contents);
  }

  @Override
  public void onFrame(int n, PeerMessage.Frame frame) {
    long rounds = frame.round() - round;
    long ahead = rounds * phases + frame.phase() - phase;
    if (frame.round() < 0 || frame.phase() < 0 || frame.phase() >= phases) {
      edges[n].drop("a message has no valid round and phase");
    } else if (rounds > 1 || (rounds >= 0 && ahead > 1)) {
      edges[n].drop("a message of round " + frame.round() + " came in round " + round);
    } else if (rounds >= 0 && ahead == 1 && receivedEarly[n] == ABSENT) {
      receivedEarly[n] = frame.values();
    } else if (rounds == 0 && ahead == 0 && received[n] == ABSENT) {
      received[n] = frame.values();
      if (check(n) && --missing == 0) {
        onComplete.run();
      }
    }
  }

  private void begin() {
    if (audit.isOn()) {
      contentsBefore = contents;
      contents = IntStream.range(0, edges.length).mapToObj(method::contents).toList();
    }
    missing = 0;
    for (int n = 0; n < edges.length; n++) {
      edges[n].exchanged();
      receivedEarly[n] = ABSENT;
      if (received[n] == ABSENT || !check(n)) {
        missing++;
      }
      sent[n] = method.message(n);
      bytes[n] = method.bytes(n, sent[n]);
      send(n, round, phase, sent[n], contents);
    }
  }

  /** Keeps a message that fits. Otherwise it breaks the link, so that the neighbour resends. */
  private boolean check(int n) {
    if (method.fits(n, received[n])) {
      return true;
    }
    received[n] = ABSENT;
    edges[n].drop("a message of round " + round + " is malformed");
    return false;
  }

  private void send(int n, long ofRound, int ofPhase, double[] values, List<List<Payload>> named) {
    edges[n].send(
        new PeerMessage.Frame(hello.run(), hello.generation(), ofRound, ofPhase, values),
        named.isEmpty() ? List.of() : named.get(n));
  }

  private static double[][] absent(int count) {
    double[][] slots = new double[count][];
    Arrays.fill(slots, ABSENT);
    return slots;
  }
}
