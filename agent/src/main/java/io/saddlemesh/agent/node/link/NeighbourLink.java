package io.saddlemesh.agent.node.link;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.audit.AuditedLink;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Silence;
import io.saddlemesh.protocol.Ticks;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The link to one neighbour in one generation. One end leads: it dials at once, and again when the
 * link breaks or falls silent. The other joins in if the link stays down, since a firewall may let
 * calls through in one direction only.
 */
final class NeighbourLink {
  /** Takes what arrives on the edges. */
  interface Owner {
    void onUp(int neighbour);

    void onFrame(int neighbour, PeerMessage.Frame frame);
  }

  private static final int IDLE_TIMEOUT_TICKS = 50;
  private static final int TICKS_OF_A_DIAL = 2 * Ticks.HEARTBEAT;

  /** Longer than a first dial with TLS takes, so that the two ends' calls rarely cross. */
  private static final int TICKS_BEFORE_DIALLING_BACK = 20;

  private final AgentHost host;
  private final AuditLog audit;
  private final Owner owner;
  private final PeerMessage.Hello hello;
  private final int position;
  private final String name;
  private final String address;
  private final boolean leads;
  private final RedialBackoff redial = new RedialBackoff();
  private final Silence silence = new Silence();

  private @Nullable AuditedLink<PeerMessage> link;
  private boolean up;
  private String cause = "not connected yet";

  private int ticksUnsent;
  private int ticksDown;

  /** How often the link has broken since it last carried all that was due, and for how long. */
  private int breaks;

  private int ticksSinceFirstBreak;

  /** The address is empty if the neighbour opens no port. */
  NeighbourLink(
      AgentHost host,
      AuditLog audit,
      Owner owner,
      PeerMessage.Hello hello,
      int position,
      String name,
      String address,
      boolean leads) {
    this.host = host;
    this.audit = audit;
    this.owner = owner;
    this.hello = hello;
    this.position = position;
    this.name = name;
    this.address = address;
    this.leads = leads;
  }

  String name() {
    return name;
  }

  /** Of two calls that cross, the leading end's is kept once it is up. */
  boolean takesCalls() {
    return !(leads && up);
  }

  /**
   * Why the link is of no use, once that has lasted longer than a dial takes. A link that comes up
   * again and again without carrying the awaited message is as good as down.
   */
  Optional<String> outage(boolean awaited) {
    if (!up && ticksDown > TICKS_OF_A_DIAL) {
      return Optional.of(cause);
    }
    return awaited && ticksSinceFirstBreak > TICKS_OF_A_DIAL && !isReceiving()
        ? Optional.of(
            "it comes up, but broke "
                + Text.count(breaks, "time")
                + " before a message had crossed")
        : Optional.empty();
  }

  boolean isReceiving() {
    return up && silence.isReceiving();
  }

  /** The exchange is over, with every neighbour's message in. */
  void exchanged() {
    carried();
    silence.onProgress();
  }

  void dial() {
    if (!address.isEmpty() && (leads || ticksDown >= TICKS_BEFORE_DIALLING_BACK)) {
      silence.onNewLink();
      link = new AuditedLink<>(host.dial(name, address, new Receiver()), name, audit);
      link.send(hello);
    }
  }

  /** Takes a link on which the neighbour has said hello, in place of any older one. */
  Link.Listener<PeerMessage> adopt(Link<PeerMessage> accepted) {
    drop("a newer link replaces this one");
    link = new AuditedLink<>(accepted, name, audit);
    link.send(hello);
    opened();
    return new Receiver();
  }

  /** Sends a message if the link is up. */
  void send(PeerMessage message, List<Payload> contents) {
    if (up && link != null) {
      ticksUnsent = 0;
      link.send(message, contents);
    }
  }

  void drop(String why) {
    if (link != null) {
      link.close(why);
    }
    lost(why);
  }

  void tick() {
    ticksDown = up ? 0 : ticksDown + 1;
    ticksSinceFirstBreak += breaks > 0 ? 1 : 0;
    if (link == null) {
      if (redial.isDue()) {
        dial();
      }
    } else if (silence.tick() > IDLE_TIMEOUT_TICKS) {
      drop("nothing heard for " + Ticks.text(IDLE_TIMEOUT_TICKS));
    } else if (++ticksUnsent >= Ticks.HEARTBEAT) {
      send(new PeerMessage.Heartbeat(), List.of());
    }
  }

  private void opened() {
    requireNonNull(link).identify();
    up = true;
    ticksDown = 0;
    silence.onNewLink();
    redial.succeeded();
    owner.onUp(position);
  }

  private void carried() {
    breaks = 0;
    ticksSinceFirstBreak = 0;
  }

  private void lost(String why) {
    breaks += up ? 1 : 0;
    link = null;
    up = false;
    cause = why;
  }

  private final class Receiver implements Link.Listener<PeerMessage> {
    @Override
    public void onMessage(PeerMessage message) {
      silence.onMessage();
      if (message instanceof PeerMessage.Frame frame) {
        if (up && frame.run() == hello.run() && frame.generation() == hello.generation()) {
          owner.onFrame(position, frame);
        }
      } else if (message instanceof PeerMessage.Heartbeat) {
        // A new link begins with the frames that are due, so these have all crossed.
        carried();
      } else if (message instanceof PeerMessage.Hello theirs && !up) {
        if (theirs.agent().equals(name) && theirs.isOfSameGeneration(hello)) {
          opened();
        } else {
          drop("another agent or run answers at " + address);
        }
      }
    }

    @Override
    public void onBytes() {
      silence.onBytes();
    }

    @Override
    public void onClosed(String why) {
      lost(why);
    }
  }
}
