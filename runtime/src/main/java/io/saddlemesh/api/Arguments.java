package io.saddlemesh.api;

import io.saddlemesh.common.BadInputException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;

/** Keeps internal exceptions out of the API. */
final class Arguments {
  private Arguments() {}

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  static void refuse(Optional<String> obstacle) {
    require(obstacle.isEmpty(), obstacle.orElse(""));
  }

  static <T> T check(Supplier<T> call) {
    try {
      return call.get();
    } catch (BadInputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Waits for a run, passing an interrupt on to it and then back to the caller. */
  static <T> T await(CompletableFuture<T> end, Runnable interrupt) {
    try {
      return end.get();
    } catch (InterruptedException e) {
      interrupt.run();
      Thread.currentThread().interrupt();
      return end.join();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }
}
