package io.saddlemesh.runtime.simulation;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Virtual time and the one source of chance. Events at the same time keep their order. */
final class World {
  static final long MILLI = 1_000_000;
  static final long SECOND = 1_000 * MILLI;

  private record Event(long time, long order, Runnable action) {}

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
  final SplittableRandom random;
  private long now;
  private long order;

  World(long seed) {
    random = new SplittableRandom(seed);
  }

  long now() {
    return now;
  }

  /** The number of events so far, which two runs share only if they went the same way. */
  long events() {
    return order;
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** A time up to the given one, with short ones far more common. */
  long upTo(long most) {
    return 1 + (long) (most * Math.pow(random.nextDouble(), 3));
  }

  <T> T anyOf(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  void after(long delay, Runnable action) {
    events.add(new Event(now + delay, order++, action));
  }

  void runUntil(BooleanSupplier done, long deadline) {
    while (!done.getAsBoolean() && !events.isEmpty() && now < deadline) {
      Event event = events.remove();
      now = event.time();
      event.action().run();
    }
  }
}
