package io.saddlemesh.cli.run;

import io.saddlemesh.protocol.result.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Turns Ctrl-C and SIGTERM into an orderly stop, with the exit code that the command chooses. */
public final class ShutdownHook {
  private static final long LONGEST_STOP_SECONDS = 20;
  private static volatile @Nullable Runnable stop;

  private ShutdownHook() {}

  /** Runs the whole of a process, and exits with its code. */
  public static void runAndExit(IntSupplier main) {
    CompletableFuture<Integer> code = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> signalled(code), "saddlemesh-signal"));
    try {
      code.complete(main.getAsInt());
    } finally {
      code.complete(1);
    }
    System.exit(code.join());
  }

  /** From now on, a signal runs {@code action} and then waits for the process's own end. */
  public static void onSignal(Runnable action) {
    stop = action;
  }

  private static void signalled(CompletableFuture<Integer> code) {
    if (code.isDone()) {
      return;
    }
    Runnable action = stop;
    long seconds = action == null ? 0 : LONGEST_STOP_SECONDS;
    if (action != null) {
      action.run();
    }
    int interrupted = Status.INTERRUPTED.exitCode();
    Runtime.getRuntime()
        .halt(code.completeOnTimeout(interrupted, seconds, TimeUnit.SECONDS).join());
  }
}
