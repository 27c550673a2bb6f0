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

/**
 * A thread that is the serial context of many parties.
 *
 * <p>Its parties are grouped in blocks, each with a queue. It runs two adjacent blocks until both
 * queues are empty, and then moves on by one, as in the overlapping tiles of a stencil code. Agents
 * wait only for their neighbours, so where those are in the same pair they get through many rounds
 * while their state is in the cache. With blocks that do not overlap, each border would hold them
 * to two.
 */
final class MemoryLoop {
  private static final long TICK_NANOS = Ticks.MILLIS * 1_000_000;

  /** A block that waits for nobody else must still let the others and the ticks have their turn. */
  private static final int LONGEST_TURN = 4_096;

  private final List<Block> blocks = new ArrayList<>();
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

  /** Adds a block, before the loop is started. Tasks from any one thread keep their order. */
  Executor newBlock() {
    Block block = new Block();
    blocks.add(block);
    return block;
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

  private void run() {
    long nextTick = System.nanoTime() + TICK_NANOS;
    while (!closed) {
      try {
        boolean worked = sweep();
        long now = System.nanoTime();
        if (now - nextTick >= 0) {
          nextTick = now + TICK_NANOS;
          tickers.forEach(Runnable::run);
        } else if (!worked) {
          sleep(nextTick - now);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        faults.accept(e);
      }
    }
  }

  private boolean sweep() {
    boolean worked = false;
    for (int i = 0; i < blocks.size(); i++) {
      Block next = blocks.get((i + 1) % blocks.size());
      for (int left = LONGEST_TURN, done = 1; left > 0 && done > 0; left -= done) {
        done = runSome(foreign) + runSome(blocks.get(i).tasks) + runSome(next.tasks);
        worked |= done > 0;
      }
    }
    return worked;
  }

  private static int runSome(Queue<Runnable> tasks) {
    int done = 0;
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
      if (++done == LONGEST_TURN) {
        break;
      }
    }
    return done;
  }

  private void sleep(long nanos) {
    idle = true;
    if (foreign.isEmpty()) {
      LockSupport.parkNanos(nanos);
    }
    idle = false;
  }

  private final class Block implements Executor {
    private final Queue<Runnable> tasks = new ArrayDeque<>();

    @Override
    public void execute(Runnable task) {
      if (Thread.currentThread() == thread) {
        tasks.add(task);
      } else {
        foreign.add(task);
        if (idle) {
          LockSupport.unpark(thread);
        }
      }
    }
  }
}
