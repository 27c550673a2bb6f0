package io.saddlemesh.agent.method.links;

import io.saddlemesh.agent.method.ForwardingMethod;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A method over links that lose and delay messages. Every frame does arrive, and the receiver
 * discards it or holds it back, so the rounds stay synchronous and the seed alone decides.
 *
 * <p>The method gets the newest message that has arrived from each neighbour. For a neighbour not
 * yet heard it gets the very array of its own message, which adds nothing to a sum of differences.
 *
 * <p>Later exchanges of a round, the max-consensus of npd, count only if the round's message is on
 * time. An old maximum would otherwise go round for ever.
 */
public final class WithSimulatedLinks extends ForwardingMethod {
  /** A message with the round in which it was sent. */
  private record Held(long round, double[] values) {
    static final Held NOTHING = new Held(0, new double[0]);
  }

  private final SimulatedLinks links;
  private final Place place;
  private final Held[] newest;

  /**
   * For each neighbour, the newest message that is due in a round, by that round modulo delay + 1.
   */
  private final Held[][] due;

  private long round = 1;
  private int phase;

  public WithSimulatedLinks(Plan plan, Method method) {
    super(method);
    links = plan.links();
    place = plan.place();
    newest = new Held[place.neighbours().size()];
    due = new Held[newest.length][links.delay() + 1];
    Arrays.fill(newest, Held.NOTHING);
    Arrays.stream(due).forEach(slots -> Arrays.fill(slots, Held.NOTHING));
  }

  @Override
  public void receive(double[][] messages) {
    double[][] heard = new double[messages.length][];
    for (int n = 0; n < heard.length; n++) {
      int delay = links.delayOf(place.neighbours().get(n).index(), place.index(), round);
      if (phase == 0) {
        deliver(n, delay, messages[n]);
        heard[n] = newest[n].round() == 0 ? message(n) : newest[n].values();
      } else {
        heard[n] = delay == 0 ? messages[n] : message(n);
      }
    }
    super.receive(heard);
    if (++phase == phases()) {
      phase = 0;
      round++;
    }
  }

  private void deliver(int n, int delay, double[] values) {
    Held[] slots = due[n];
    if (delay != SimulatedLinks.LOST) {
      slots[(int) ((round + delay) % slots.length)] = new Held(round, values.clone());
    }
    int now = (int) (round % slots.length);
    if (slots[now].round() > newest[n].round()) {
      newest[n] = slots[now];
    }
    slots[now] = Held.NOTHING;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(round);
    Stream.of(newest).forEach(out::putRecord);
    Stream.of(due).flatMap(Stream::of).forEach(out::putRecord);
    super.save(out);
  }

  @Override
  public void restore(StateReader in) {
    round = in.getLong();
    read(in, newest);
    Arrays.stream(due).forEach(slots -> read(in, slots));
    super.restore(in);
  }

  private static void read(StateReader in, Held[] into) {
    Arrays.setAll(into, i -> in.getRecord(Held.class));
  }
}
