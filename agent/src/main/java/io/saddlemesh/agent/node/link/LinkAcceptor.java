package io.saddlemesh.agent.node.link;

import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes incoming links. A caller may have its plan before this agent does, so it is kept waiting
 * for a while, and then handed to its edge or turned away.
 */
public final class LinkAcceptor {
  private static final int LONGEST_WAIT = 50;
  private static final int MOST_WAITING = 20_000;

  private final Set<IncomingLink> waiting = new LinkedHashSet<>();
  private @Nullable MessageExchange exchange;

  public Link.Listener<PeerMessage> accept(Link<PeerMessage> link) {
    IncomingLink caller = new IncomingLink(link);
    waiting.add(caller);
    if (waiting.size() > MOST_WAITING) {
      waiting.iterator().next().reject("too many callers");
    }
    return caller;
  }

  /** Directs callers to the edges of a generation, or holds them if it is null. */
  public void serve(@Nullable MessageExchange current) {
    exchange = current;
    List.copyOf(waiting).forEach(IncomingLink::place);
  }

  public void tick() {
    if (waiting.isEmpty()) {
      return;
    }
    for (IncomingLink caller : List.copyOf(waiting)) {
      if (++caller.ticks > LONGEST_WAIT) {
        caller.reject("the neighbour has not started this generation");
      }
    }
  }

  public void close(String why) {
    List.copyOf(waiting).forEach(caller -> caller.reject(why));
  }

  private final class IncomingLink implements Link.Listener<PeerMessage> {
    private final Link<PeerMessage> link;
    private PeerMessage.@Nullable Hello hello;
    private Link.@Nullable Listener<PeerMessage> edge;
    private int ticks;

    IncomingLink(Link<PeerMessage> link) {
      this.link = link;
    }

    @Override
    public void onMessage(PeerMessage message) {
      if (edge != null) {
        edge.onMessage(message);
      } else if (hello == null && message instanceof PeerMessage.Hello first) {
        hello = first;
        place();
      } else {
        reject("a link opens with one hello from each end");
      }
    }

    @Override
    public void onBytes() {
      if (edge != null) {
        edge.onBytes();
      }
    }

    @Override
    public void onClosed(String cause) {
      waiting.remove(this);
      if (edge != null) {
        edge.onClosed(cause);
      }
    }

    void place() {
      if (hello == null || exchange == null) {
        return;
      }
      PeerMessage.Hello own = exchange.hello();
      NeighbourLink wanted = exchange.edgeTo(hello.agent());
      if (wanted == null) {
        reject(hello.agent() + " is not a neighbour of " + own.agent());
      } else if (hello.isOfSameGeneration(own) && !wanted.takesCalls()) {
        reject("the link is up already");
      } else if (hello.isOfSameGeneration(own)) {
        waiting.remove(this);
        edge = wanted.adopt(link);
      } else if (hello.generation() <= own.generation()) {
        reject("the caller is in a stale generation or another run");
      }
    }

    void reject(String why) {
      waiting.remove(this);
      link.close(why);
    }
  }
}
