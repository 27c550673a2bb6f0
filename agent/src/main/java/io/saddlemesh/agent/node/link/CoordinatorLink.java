package io.saddlemesh.agent.node.link;

import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.audit.AuditedLink;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.Silence;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An agent's link to the coordinator, dialled again and again for as long as patience lasts. */
public final class CoordinatorLink {
  private static final int IDLE_TIMEOUT_TICKS = 100;

  /** A wait shorter than this is the ordinary matter of processes starting in any order. */
  private static final int WARN_AFTER_TICKS = 30;

  private final AgentHost host;
  private final AuditLog audit;
  private final Supplier<ToCoordinator> opening;
  private final Consumer<ToAgent> receiver;
  private final RedialBackoff redial = new RedialBackoff();
  private final Silence silence = new Silence();

  private @Nullable AuditedLink<ToCoordinator> link;
  private String cause = "no answer";
  private String logged = "";
  private long ticksUnheard;

  public CoordinatorLink(
      AgentHost host, AuditLog audit, Supplier<ToCoordinator> opening, Consumer<ToAgent> receiver) {
    this.host = host;
    this.audit = audit;
    this.opening = opening;
    this.receiver = receiver;
  }

  public long ticksUnheard() {
    return ticksUnheard;
  }

  /** Why the latest link or dial failed. */
  public String cause() {
    return cause;
  }

  public boolean isReceiving() {
    return link != null && silence.isReceiving();
  }

  public void dial() {
    silence.onNewLink();
    link = new AuditedLink<>(host.dialCoordinator(new Receiver()), "coordinator", audit);
    link.send(opening.get());
  }

  public void send(ToCoordinator message) {
    if (link != null) {
      link.send(message);
    }
  }

  public void tick() {
    if (++ticksUnheard >= WARN_AFTER_TICKS && !cause.equals(logged)) {
      logged = cause;
      host.log().warn("waiting for the coordinator: " + cause);
    }
    if (link == null) {
      if (redial.isDue()) {
        dial();
      }
    } else if (silence.tick() > IDLE_TIMEOUT_TICKS) {
      close("nothing heard for " + Ticks.text(IDLE_TIMEOUT_TICKS));
    }
  }

  public void close(String why) {
    if (link != null) {
      link.close(why);
    }
    link = null;
    cause = why;
  }

  private final class Receiver implements Link.Listener<ToAgent> {
    private boolean heard;

    @Override
    public void onMessage(ToAgent message) {
      if (!heard && link != null) {
        heard = true;
        link.identify();
      }
      ticksUnheard = 0;
      silence.onMessage();
      if (message instanceof ToAgent.Grant) {
        silence.onProgress();
      }
      cause = "no answer";
      logged = "";
      redial.succeeded();
      receiver.accept(message);
    }

    @Override
    public void onBytes() {
      ticksUnheard = 0;
      silence.onBytes();
    }

    @Override
    public void onClosed(String why) {
      link = null;
      cause = why;
    }
  }
}
