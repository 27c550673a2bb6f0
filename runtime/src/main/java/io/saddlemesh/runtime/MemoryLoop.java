package io.saddlemesh.runtime;

import io.saddlemesh.common.Threads;
import io.saddlemesh.protocol.Ticks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A thread that is the serial context of many parties, with a cheap queue for its own posts. */
final class MemoryLoop implements Executor {
  private static final long TICK_NANOS = Ticks.MILLIS * 1_000_000;

  private final Queue<Runnable> own = new ArrayDeque<>();
  private final Queue<Runnable> foreign = new ConcurrentLinkedQueue<>();
  private final List<Runnable> tickers = new ArrayList<>();
  private final Consumer<Throwable> faults;
  private final Thread thread;
  private volatile boolean idle;
  private volatile boolean closed;

  MemoryLoop(Consumer<Throwable> faults) {
    this.faults = faults;
    thread = Threads.named("memory").newThread(this::run);
  }

  /** Adds a task for every tick, before the loop is started. */
  void onTick(Runnable ticker) {
    tickers.add(ticker);
  }

  void start() {
    thread.start();
  }

  void close() {
    closed = true;
    LockSupport.unpark(thread);
  }

  @Override
  public void execute(Runnable task) {
    if (Thread.currentThread() == thread) {
      own.add(task);
    } else {
      foreign.add(task);
      if (idle) {
        LockSupport.unpark(thread);
      }
    }
  }

  private void run() {
    long nextTick = System.nanoTime() + TICK_NANOS;
    while (!closed) {
      try {
        sweep();
        long now = System.nanoTime();
        if (now - nextTick >= 0) {
          nextTick = now + TICK_NANOS;
          tickers.forEach(Runnable::run);
        } else if (own.isEmpty()) {
          sleep(nextTick - now);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        faults.accept(e);
      }
    }
  }

  /** Runs what is queued now, and leaves what that queues in turn for the next sweep. */
  private void sweep() {
    for (Runnable task = foreign.poll(); task != null; task = foreign.poll()) {
      own.add(task);
    }
    for (int left = own.size(); left > 0; left--) {
      own.remove().run();
    }
  }

  private void sleep(long nanos) {
    idle = true;
    if (foreign.isEmpty()) {
      LockSupport.parkNanos(nanos);
    }
    idle = false;
  }
}
