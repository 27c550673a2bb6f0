package io.saddlemesh.runtime.simulation;

import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Ordered streams between machines, with delays, breaks and one-way partitions. */
final class SimulatedNetwork {
  private final World world;
  private final long latency;
  private final List<End<?, ?>> open = new ArrayList<>();
  private final Map<List<String>, Long> blockedUntil = new HashMap<>();
  private final Set<List<String>> dialled = new HashSet<>();
  private final Set<List<String>> barred = new HashSet<>();
  private Predicate<Object> slow = message -> false;
  private long slowNanos;
  private Set<Machine> flapping = Set.of();
  private boolean flapsSilently;
  private BiConsumer<String, Object> tap = (sender, message) -> {};
  private boolean echoing;
  private int forgeriesLeft = 5;

  SimulatedNetwork(World world, long latency) {
    this.world = world;
    this.latency = latency;
  }

  /** Every pair of names of which the first has dialled the second. */
  Set<List<String>> dialled() {
    return dialled;
  }

  /** Dials a machine, or an address at which nothing listens if it is null. */
  <S, R> Link<S> dial(
      Machine from,
      Link.Listener<R> listener,
      Machine to,
      Function<Link<R>, Link.Listener<S>> acceptor) {
    End<S, R> near = new End<>(from);
    near.listener = listener;
    if (to != null) {
      dialled.add(List.of(from.name, to.name));
    }
    if (to != null && barred.contains(List.of(from.name, to.name)) && world.chance(0.5)) {
      return near; // The firewall drops the packets without a word.
    }
    if (to == null || !to.isRunning() || barred.contains(List.of(from.name, to.name))) {
      from.post(world.upTo(latency), () -> near.lose("nothing listens"));
      return near;
    }
    End<R, S> far = new End<>(to);
    near.far = far;
    far.far = near;
    open.add(near);
    open.add(far);
    near.carry(() -> far.listener = far.dead ? null : acceptor.apply(far));
    return near;
  }

  /** Shows every message, with the name of its sender, as it leaves. */
  void tap(BiConsumer<String, Object> listener) {
    tap = listener;
  }

  /** Holds back what one machine sends another, as TCP does while packets are lost. */
  void partition(Machine from, Machine to, long nanos) {
    blockedUntil.merge(List.of(from.name, to.name), world.now() + nanos, Math::max);
  }

  /** Fails every call from one machine to another from now on, as a firewall does. */
  void bar(Machine from, Machine to) {
    barred.add(List.of(from.name, to.name));
  }

  /** Cuts two machines off from each other for good. They may have to find that out themselves. */
  void cutForGood(Machine one, Machine other) {
    bar(one, other);
    bar(other, one);
    boolean silently = world.chance(0.5);
    for (End<?, ?> end : List.copyOf(open)) {
      if (Set.of(one, other).containsAll(List.of(end.machine, end.far.machine))) {
        end.sever(silently);
      }
    }
  }

  /** Makes some messages take so long, with their bytes arriving all the while. */
  void slowDown(Predicate<Object> which, long nanos) {
    slow = which;
    slowNanos = nanos;
  }

  /** Lets the links between two machines come up, and breaks each within its first frame. */
  void breakAtEveryFrame(Machine one, Machine other, boolean silently) {
    flapping = Set.of(one, other);
    flapsSilently = silently;
  }

  /** Breaks a link with its messages in flight. One end may have to find that out by itself. */
  void breakAny() {
    if (!open.isEmpty()) {
      End<?, ?> end = world.anyOf(open);
      end.sever(false);
      end.far.sever(world.chance(0.3));
    }
  }

  /** Breaks the links between two machines, which both notice. */
  void cut(Machine one, Machine other) {
    for (End<?, ?> end : List.copyOf(open)) {
      if (end.machine == one && end.far.machine == other) {
        end.sever(false);
        end.far.sever(false);
      }
    }
  }

  /** While it is on, an agent's frames are mixed with duplicates, stale and malformed ones. */
  void echo(boolean on) {
    echoing = on;
  }

  void disconnect(Machine machine, boolean silently) {
    for (End<?, ?> end : List.copyOf(open)) {
      if (end.machine == machine) {
        end.sever(true);
        if (!silently) {
          end.carry(() -> end.far.lose("connection reset"));
        }
      }
    }
  }

  private final class End<S, R> implements Link<S> {
    private final Machine machine;
    private final List<S> history = new ArrayList<>();
    private End<R, S> far;
    private Link.Listener<R> listener;
    private long lastArrival;
    private boolean dead;

    End(Machine machine) {
      this.machine = machine;
    }

    @Override
    @SuppressWarnings("unchecked")
    public void send(S message) {
      tap.accept(machine.name, message);
      if (!(message instanceof PeerMessage.Frame frame)) {
        transmit(message);
        return;
      }
      if (far != null && flapping.contains(machine) && flapping.contains(far.machine)) {
        dead = true;
        machine.post(
            5 * latency,
            () -> {
              sever(flapsSilently);
              far.sever(flapsSilently);
            });
        return;
      }
      double[] values = frame.values().clone();
      long generation = frame.generation();
      if (echoing && world.chance(0.2)) {
        double[] wrong = new double[values.length];
        transmit(
            (S)
                new PeerMessage.Frame(
                    frame.run(), generation - 1, frame.round(), frame.phase(), wrong));
      }
      if (echoing && forgeriesLeft > 0 && world.chance(0.02)) {
        forgeriesLeft--;
        long round = frame.round() + (world.chance(0.5) ? 0 : world.random.nextLong(3, 1L << 62));
        double[] tooLong = new double[values.length + 1];
        transmit((S) new PeerMessage.Frame(frame.run(), generation, round, frame.phase(), tooLong));
      }
      history.add(
          (S) new PeerMessage.Frame(frame.run(), generation, frame.round(), frame.phase(), values));
      transmit(history.get(history.size() - 1));
      if (echoing && world.chance(0.2)) {
        transmit(world.anyOf(history));
      }
    }

    @Override
    public void close(String cause) {
      if (!dead) {
        carry(() -> far.lose(cause));
      }
      listener = null;
      dead = true;
      open.remove(this);
    }

    private void transmit(S message) {
      if (!dead) {
        for (long left = slow.test(message) ? slowNanos : 0; left > 0; left -= World.SECOND) {
          carry(
              () -> {
                if (!far.dead && far.listener != null) {
                  far.listener.onBytes();
                }
              });
          lastArrival += World.SECOND;
        }
        carry(
            () -> {
              if (!far.dead && far.listener != null) {
                far.listener.onMessage(message);
              }
            });
      }
    }

    private void carry(Runnable arrival) {
      if (far != null) {
        long blocked = blockedUntil.getOrDefault(List.of(machine.name, far.machine.name), 0L);
        lastArrival = Math.max(lastArrival, Math.max(blocked, world.now()) + world.upTo(latency));
        far.machine.post(lastArrival - world.now(), arrival);
      }
    }

    private void sever(boolean silently) {
      dead = true;
      open.remove(this);
      if (!machine.isRunning()) {
        listener = null;
      } else if (!silently) {
        machine.post(world.upTo(latency), () -> lose("broken"));
      }
    }

    private void lose(String cause) {
      Link.Listener<R> last = listener;
      listener = null;
      dead = true;
      open.remove(this);
      if (last != null) {
        last.onClosed(cause);
      }
    }
  }
}
