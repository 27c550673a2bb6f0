package io.saddlemesh.agent.node;

import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.common.Threads;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;

/** The part of a host that real threads and clocks make the same, whatever carries the links. */
public abstract class ThreadedHost implements AgentHost {
  /** More busy threads than cores evict each other's data, and starve the JIT compiler. */
  private static final Executor CORES =
      Threads.pool("worker", Runtime.getRuntime().availableProcessors());

  private final long instance = ThreadLocalRandom.current().nextLong();
  private final Executor context;
  private final Executor computing;
  private final Executor storing;

  /**
   * Borrows threads from pools, and comes back to the serial {@code context}.
   *
   * @param blockingPool computes for a party that {@link Party#mayBlock may block}
   */
  protected ThreadedHost(Executor context, Party party, Executor blockingPool, Executor storePool) {
    this.context = context;
    computing = Threads.serial(party.mayBlock() ? blockingPool : CORES);
    storing = Threads.serial(storePool);
  }

  protected abstract AgentNode node();

  /** Runs a task in the serial context, where any fault in it fails the agent. */
  public final void post(Runnable task) {
    context.execute(() -> guarded(task));
  }

  protected final void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | OutOfMemoryError e) {
      node().fail(e);
    }
  }

  @Override
  public final long instance() {
    return instance;
  }

  @Override
  public final long nanos() {
    return System.nanoTime();
  }

  @Override
  public final void compute(Runnable work, Runnable then) {
    offload(computing, work, then);
  }

  @Override
  public final void store(Runnable work, Runnable then) {
    offload(storing, work, then);
  }

  private void offload(Executor executor, Runnable work, Runnable then) {
    executor.execute(
        () -> {
          try {
            work.run();
            post(then);
          } catch (RuntimeException e) {
            post(() -> node().fail(e));
          }
        });
  }
}
