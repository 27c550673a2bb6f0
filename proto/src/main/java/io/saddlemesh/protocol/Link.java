package io.saddlemesh.protocol;

import org.jspecify.annotations.Nullable;

/**
 * One end of an ordered, two-way stream that may break at any time. It is used only from its
 * party's serial context, never blocks, and never calls its listener from within a call.
 */
public interface Link<T> {
  /** Hears from the other end, in the party's serial context. */
  interface Listener<T> {
    void onMessage(T message);

    /** Bytes of the next message have arrived, which on a slow link may be long before it does. */
    default void onBytes() {}

    /** The link broke, or the other end closed it. Nothing follows. */
    void onClosed(String cause);
  }

  /** Sends a message, or drops it if the link is closed. */
  void send(T message);

  /** Closes the link behind what was sent. The listener hears nothing more. */
  void close(String cause);

  /** The certificate of the other end, once that has been heard from; null without TLS. */
  default @Nullable PartyCertificate certificate() {
    return null;
  }
}
