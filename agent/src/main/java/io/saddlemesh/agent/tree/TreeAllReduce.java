package io.saddlemesh.agent.tree;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries reductions round the spanning tree, one level a round, without an exchange of its own.
 *
 * <p>All agents answer in the same round. The answers climb for as many rounds as the tree is high,
 * and are merged on the way. The root decides, one by one, and its next questions descend for as
 * long again. Reductions are answered in the order in which they are decided.
 */
public final class TreeAllReduce implements Stateful {
  /** Opens the saved state. In format 1 it opened with the rounds, which are never negative. */
  private static final long FORMAT_TWO = -2;

  private static final double[][][] NO_LOAD = {};

  private final Place place;
  private final List<Reduction> reductions;
  private final int height;
  private final int restDivisor;
  private long rounds;

  /** The rounds since the last answer; −1 before the first. */
  private long clock = -1;

  // For each reduction, its parts. They may be as long as x, so they are copied only into messages.
  private double[][][] questions;
  private final double[][][] answers;

  /** All-reduces follow each other at once. */
  public TreeAllReduce(Place place, List<Reduction> reductions) {
    this(place, reductions, 0);
  }

  /** After k rounds an all-reduce lasts at least k/restDivisor rounds, unless the divisor is 0. */
  public TreeAllReduce(Place place, List<Reduction> reductions, int restDivisor) {
    this.place = place;
    this.reductions = reductions;
    this.restDivisor = restDivisor;
    height = place.graph().height();
    questions = reductions.stream().map(Reduction::opening).toArray(double[][][]::new);
    answers = new double[reductions.size()][0][];
  }

  /** The most values that an all-reduce adds to a message, in a run with so many variables. */
  public static int longestLoad(int dimension, boolean withMatrices) {
    long load = 512 + 48L * dimension + (withMatrices ? 3L * dimension * dimension : 0);
    return (int) Math.min(load, Integer.MAX_VALUE - 2L * dimension);
  }

  /** The body of a message, followed by whatever is due to that neighbour in this round. */
  public double[] message(int neighbour, double[] body) {
    double[][][] load = dueTo(neighbour);
    return load.length == 0 ? body : PackedArrays.append(body, load);
  }

  /** The kinds of figure in that message, given those in its body. */
  public List<Payload> contents(int neighbour, List<Payload> body) {
    boolean up = place.neighbours().get(neighbour).relation() == TreeRelation.PARENT;
    List<Payload> contents = new ArrayList<>(body);
    double[][][] load = dueTo(neighbour);
    for (int t = 0; t < load.length; t++) {
      contents.add(
          Payload.packed(reductions.get(t).subject() + (up ? ".sums" : ".question"), load[t]));
    }
    return contents;
  }

  private double[][][] dueTo(int neighbour) {
    TreeRelation relation = place.neighbours().get(neighbour).relation();
    if (relation == TreeRelation.PARENT && clock == height - place.depth()) {
      return answers;
    }
    return relation == TreeRelation.CHILD && clock == height + place.depth() ? questions : NO_LOAD;
  }

  public boolean fits(int neighbour, double[] message, int bodyLength) {
    return isDueFrom(neighbour)
        ? PackedArrays.count(message, bodyLength) == reductions.size()
        : message.length == bodyLength;
  }

  private boolean isDueFrom(int neighbour) {
    return switch (place.neighbours().get(neighbour).relation()) {
      case CHILD -> clock == height - place.depth() - 1;
      case PARENT -> clock == height + place.depth() - 1;
      case NONE -> false;
    };
  }

  /** Whether the next {@link #receive} only counts the round, or takes in a question. */
  public boolean isIdle() {
    return restDivisor == 0
        && clock >= 0
        && clock != height - place.depth() - 1
        && clock + 1 < 2L * height;
  }

  /** Ends a round, in which the reductions may be asked to answer or to decide. */
  public void receive(double[][] messages, int bodyLength) {
    for (int n = 0; n < messages.length; n++) {
      if (isDueFrom(n)) {
        take(place.neighbours().get(n).relation(), PackedArrays.groups(messages[n], bodyLength));
      }
    }
    rounds++;
    if (clock >= 0 && ++clock == Math.max(height, 1) && place.depth() == 0) {
      decide();
    }
    long length = Math.max(2L * height, restDivisor == 0 ? 1 : Math.max(1, rounds / restDivisor));
    if (clock < 0 || clock >= length) {
      answer();
    }
  }

  private void take(TreeRelation from, double[][][] load) {
    if (from == TreeRelation.PARENT) {
      questions = load;
      return;
    }
    for (int t = 0; t < answers.length; t++) {
      if (questions[t].length > 0) {
        answers[t] = reductions.get(t).merge(answers[t], load[t]);
      }
    }
  }

  private void decide() {
    for (int t = 0; t < questions.length; t++) {
      questions[t] = reductions.get(t).decide(questions[t], answers[t]);
    }
  }

  private void answer() {
    clock = 0;
    for (int t = 0; t < answers.length; t++) {
      answers[t] =
          questions[t].length == 0 ? Reduction.NOTHING : reductions.get(t).answer(questions[t]);
    }
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(FORMAT_TWO);
    out.putLong(rounds);
    out.putLong(clock);
    for (int t = 0; t < reductions.size(); t++) {
      out.putDoubles(PackedArrays.join(questions[t]));
      out.putDoubles(PackedArrays.join(answers[t]));
      reductions.get(t).save(out);
    }
  }

  /** From format 1, the stop rule's state is left unread, and its reductions start again. */
  @Override
  public void restore(StateReader in) {
    long first = in.getLong();
    rounds = first == FORMAT_TWO ? in.getLong() : first;
    clock = in.getLong();
    for (int t = 0; t < reductions.size(); t++) {
      if (first == FORMAT_TWO || reductions.get(t).isInFormatOne()) {
        questions[t] = PackedArrays.split(in.getDoubles());
        answers[t] = PackedArrays.split(in.getDoubles());
        reductions.get(t).restore(in);
      } else {
        questions[t] = Reduction.NOTHING;
      }
    }
  }
}
