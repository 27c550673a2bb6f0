package io.saddlemesh.optim.sites;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A future value: a total over the agents, or a result computed from totals, that may not have
 * arrived yet.
 */
public final class Pending<T> {
  private final @Nullable T value;

  Pending(@Nullable T value) {
    this.value = value;
  }

  /** Something that needs no waiting for. */
  public static <T> Pending<T> of(T value) {
    return new Pending<>(value);
  }

  /**
   * Whether it has arrived. That changes between replays, so it may only decide whether the body of
   * a {@link Sites#fork} is abandoned.
   */
  public boolean isDone() {
    return value != null;
  }

  /** Waits for it. */
  public T get() {
    if (value == null) {
      throw new Suspension();
    }
    return value;
  }

  /** What a function makes of it on arrival. The function asks no questions. */
  public <R> Pending<R> map(Function<T, R> function) {
    return new Pending<>(value == null ? null : function.apply(value));
  }

  /** Unwinds an algorithm that has to wait. */
  static final class Suspension extends RuntimeException {
    private static final long serialVersionUID = 1;

    Suspension() {
      super(null, null, false, false);
    }
  }
}
