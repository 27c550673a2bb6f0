package io.saddlemesh.cli.run;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.protocol.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Turns Ctrl-C and SIGTERM into an orderly stop, with the exit code that the command chooses. */
public final class Shutdown {
  private static final long LONGEST_STOP_SECONDS = 20;
  private static final CompletableFuture<Integer> CODE = new CompletableFuture<>();
  private static final AtomicReference<@Nullable Runnable> STOP = new AtomicReference<>();

  private Shutdown() {}

  /** From now on, a signal runs {@code stop} and then waits for {@link #exit}. */
  public static void onSignal(Runnable stop) {
    if (STOP.getAndSet(stop) == null) {
      Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::signalled, "saddlemesh-signal"));
    }
  }

  public static void exit(int code) {
    CODE.complete(code);
    System.exit(code);
  }

  private static void signalled() {
    if (!CODE.isDone()) {
      requireNonNull(STOP.get()).run();
      int code = Status.INTERRUPTED.exitCode();
      Runtime.getRuntime()
          .halt(CODE.completeOnTimeout(code, LONGEST_STOP_SECONDS, TimeUnit.SECONDS).join());
    }
  }
}
