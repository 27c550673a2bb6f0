package io.saddlemesh.runtime;

import io.saddlemesh.protocol.Link;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One end of a link between two serial contexts, which hands messages over without copying them.
 *
 * @param <S> what this end sends
 * @param <R> what it receives
 */
final class MemoryLink<S, R> implements Link<S> {
  private final Executor context;
  private final MemoryLink<R, S> far;
  private Link.@Nullable Listener<R> listener;

  private MemoryLink(Executor context, Executor farContext) {
    this.context = context;
    far = new MemoryLink<>(farContext, this);
  }

  private MemoryLink(Executor context, MemoryLink<R, S> far) {
    this.context = context;
    this.far = far;
  }

  /** Dials from one context to an acceptor in another, and returns the dialling end. */
  static <S, R> Link<S> dial(
      Executor from,
      Link.Listener<R> listener,
      Executor to,
      Function<Link<R>, Link.Listener<S>> acceptor) {
    MemoryLink<S, R> near = new MemoryLink<>(from, to);
    near.listener = listener;
    to.execute(() -> near.far.listener = acceptor.apply(near.far));
    return near;
  }

  @Override
  public void send(S message) {
    MemoryLink<R, S> to = far;
    to.context.execute(
        () -> {
          if (to.listener != null) {
            to.listener.onMessage(message);
          }
        });
  }

  @Override
  public void close(String cause) {
    listener = null;
    far.context.execute(
        () -> {
          Link.Listener<S> last = far.listener;
          far.listener = null;
          if (last != null) {
            last.onClosed(cause);
          }
        });
  }
}
