package io.saddlemesh.agent.node;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.node.host.AgentHost;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work for another thread, whose result or failure comes back to the serial context. */
final class BackgroundTask<T> {
  private @Nullable T result;
  private @Nullable Throwable fault;

  private BackgroundTask() {}

  /** Runs {@code work} through {@link AgentHost#compute} or {@link AgentHost#store}. */
  static <T> void run(
      BiConsumer<Runnable, Runnable> executor,
      Supplier<T> work,
      Consumer<T> then,
      Consumer<Throwable> failed) {
    BackgroundTask<T> job = new BackgroundTask<>();
    executor.accept(
        () -> {
          try {
            job.result = work.get();
          } catch (RuntimeException | VirtualMachineError | AssertionError | LinkageError e) {
            job.fault = e;
          }
        },
        () -> {
          if (job.fault != null) {
            failed.accept(job.fault);
          } else {
            then.accept(requireNonNull(job.result));
          }
        });
  }
}
