package io.saddlemesh.agent.node.audit;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.protocol.Link;
import java.util.List;

/** A link on which nothing leaves uncounted. An agent sends on no other kind of link. */
public final class AuditedLink<T> {
  private final Link<T> link;
  private final String peer;
  private final AuditLog audit;

  public AuditedLink(Link<T> link, String peer, AuditLog audit) {
    this.link = link;
    this.peer = peer;
    this.audit = audit;
  }

  /** Notes the certificate of the other end, which has just been heard for the first time. */
  public void identify() {
    if (audit.isOn()) {
      audit.linked(peer, link.certificate());
    }
  }

  public void send(T message) {
    send(message, List.of());
  }

  public void send(T message, List<Payload> contents) {
    if (audit.isOn()) {
      audit.sending(peer, (Record) message, contents);
    }
    link.send(message);
  }

  public void close(String cause) {
    link.close(cause);
  }
}
