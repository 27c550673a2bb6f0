package io.saddlemesh.runtime.simulation;

import io.saddlemesh.protocol.Ticks;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** A machine that runs one party's process, and starts it again when it dies. */
abstract class Machine {
  final World world;
  final SimulatedNetwork network;
  final String name;
  private final Queue<Runnable> backlog = new ArrayDeque<>();
  private int life;
  private boolean running;
  private boolean exited;
  private long pausedUntil;
  private boolean away;

  Machine(World world, SimulatedNetwork network, String name) {
    this.world = world;
    this.network = network;
    this.name = name;
  }

  abstract void launch();

  abstract void tick();

  abstract List<SimulatedDisk> disks();

  boolean isRunning() {
    return running;
  }

  boolean hasExited() {
    return exited;
  }

  void boot() {
    if (away || running) {
      return;
    }
    running = true;
    life++;
    pausedUntil = 0;
    post(0, this::launch);
    ticks();
  }

  /** Runs a task in the present process, if that still lives by then. */
  void post(long delay, Runnable task) {
    int intended = life;
    world.after(
        delay,
        () -> {
          if (running && life == intended) {
            backlog.add(task);
            work();
          }
        });
  }

  void pause(long nanos) {
    pausedUntil = Math.max(pausedUntil, world.now() + nanos);
    world.after(nanos, this::work);
  }

  /** Kills the process. A power cut also loses unsynced data, and tells the peers nothing. */
  void crash(boolean powerCut) {
    if (running) {
      stop(powerCut);
      disks().forEach(disk -> disk.crashAfter(-1));
      if (powerCut) {
        disks().forEach(SimulatedDisk::losePower);
      }
      world.after(world.upTo(3 * World.SECOND), this::boot);
    }
  }

  /** Switches the machine off until {@link #comeBack}. */
  void leave() {
    away = true;
    crash(world.chance(0.5));
  }

  void comeBack() {
    away = false;
    boot();
  }

  boolean isAway() {
    return away;
  }

  void exit() {
    exited = true;
    stop(false);
  }

  private void stop(boolean silently) {
    running = false;
    backlog.clear();
    network.disconnect(this, silently);
  }

  /** Runs one task of the process, as its host would. */
  void guarded(Runnable task) {
    task.run();
  }

  private void work() {
    while (running && world.now() >= pausedUntil && !backlog.isEmpty()) {
      try {
        guarded(backlog.remove());
      } catch (SimulatedDisk.Crash crash) {
        crash(world.chance(0.5));
      }
    }
  }

  private void ticks() {
    post(
        Ticks.MILLIS * World.MILLI,
        () -> {
          tick();
          ticks();
        });
  }
}
