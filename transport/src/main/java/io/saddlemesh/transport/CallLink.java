package io.saddlemesh.transport;

import static java.util.Objects.requireNonNull;

import io.grpc.Status;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.MalformedMessageException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What both ends of a gRPC call have in common as a {@link Link}: the listener is called only on
 * the loop, never from within a send or close, and not at all once the link is closed.
 *
 * @param <S> what this end sends
 * @param <R> what it receives
 */
abstract class CallLink<S, R> implements Link<S> {
  /**
   * The HTTP/2 window, which is as good as none, since all that arrives is read at once. On a link
   * that is slow one way, an update of a small window would wait behind that way's data, and hold
   * up the other way's data and heartbeats.
   */
  static final int WINDOW_BYTES = 1 << 30;

  private final NetworkLoop loop;
  private final Consumer<Throwable> faults;
  private Link.@Nullable Listener<R> listener;
  private boolean closed;

  CallLink(NetworkLoop loop, Consumer<Throwable> faults) {
    this.loop = loop;
    this.faults = faults;
  }

  abstract void write(S message);

  abstract void hangUp(String cause);

  final void listen(Link.Listener<R> receiver) {
    listener = receiver;
  }

  final boolean isClosed() {
    return closed;
  }

  @Override
  public final void send(S message) {
    if (!closed) {
      guarded(() -> write(message));
    }
  }

  @Override
  public final void close(String cause) {
    if (!closed) {
      closed = true;
      guarded(() -> hangUp(cause));
    }
  }

  /** A party that is out of memory must still get through its last sends and closes, and exit. */
  private void guarded(Runnable action) {
    try {
      action.run();
    } catch (OutOfMemoryError e) {
      // gRPC has ended the call, and would throw at any further use of it.
      closed = true;
      loop.execute(() -> faults.accept(e));
    }
  }

  final void received(R message) {
    if (!loop.isCurrent()) {
      loop.execute(() -> received(message));
    } else if (!closed) {
      try {
        requireNonNull(listener).onMessage(message);
      } catch (MalformedMessageException e) {
        end(String.valueOf(e.getMessage()));
      } catch (RuntimeException | OutOfMemoryError e) {
        faults.accept(e);
      }
    }
  }

  final void bytesArrived() {
    if (!loop.isCurrent()) {
      loop.execute(this::bytesArrived);
    } else if (!closed) {
      requireNonNull(listener).onBytes();
    }
  }

  /**
   * Fails the party if its call ended for lack of memory. gRPC catches that error while it reads a
   * message, and would show only a broken link.
   */
  final void reportOutOfMemory(Status ending) {
    for (Throwable cause = ending.getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError error) {
        loop.execute(() -> faults.accept(error));
        return;
      }
    }
  }

  final void broke(String cause) {
    loop.execute(() -> end(cause));
  }

  private void end(String cause) {
    if (!closed) {
      close(cause);
      requireNonNull(listener).onClosed(cause);
    }
  }
}
