package io.saddlemesh.agent.tree;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.mask.FixedPoint;
import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.protocol.plan.Place;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries all-reduces round the spanning tree under pairwise masks, so that the root sees their
 * totals and nobody sees less than a total. Each total is the exact sum of its terms, rounded once,
 * or +∞ if a term is not finite. Messages have no body.
 *
 * <p>A round is one whole all-reduce: the answers climb, and the next questions descend. So no
 * masked value is under way at a checkpoint, and a new generation masks afresh. The structure of an
 * answer is the same at every agent, and is not sent.
 *
 * <p>Values go in {@link FixedPoint#NARROW}. Where one does not fit at some agent, the next round
 * asks for just those again, in {@link FixedPoint#WIDE}.
 */
public final class MaskedAllReduce implements AllReduce, RecordState<MaskedAllReduce.State> {
  /** Short arrays go wide at once. They cost little, and hold the gaps, which tend to 0. */
  private static final int LONGEST_WIDE = 8;

  private static final double[] EMPTY = {};

  /** All that a checkpoint holds. The answers are the agent's own, without masks. */
  public record State(
      long round,
      double[] repeated,
      List<double[][]> questions,
      List<double[][]> answers,
      double[] totals) {}

  private final Place place;
  private final QueryRunner runner;
  private final PairwiseMasks masks;
  private final int height;
  private long round;
  private int phase;

  /** The places of the values that are asked for again, among all answers end to end. */
  private double[] repeated = EMPTY;

  private List<double[][]> questions = List.of();
  private List<double[][]> answers = List.of();

  /** At the root: the totals of all answers end to end, with NaN for those asked for again. */
  private double[] totals = EMPTY;

  private @Nullable MaskedAnswer masked;

  /** The first round only tells the agents to begin, so that making this takes no work. */
  public MaskedAllReduce(Place place, QueryRunner runner, PairwiseMasks masks) {
    this.place = place;
    this.runner = runner;
    this.masks = masks;
    height = place.graph().height();
  }

  /** The most values in a message, if an unmasked all-reduce has at most so many. */
  public static int longestMessage(int values) {
    return (int) Math.min((1L + values) * FixedPoint.WIDE.words(), Integer.MAX_VALUE / Long.BYTES);
  }

  @Override
  public int phases() {
    return 2 * height;
  }

  @Override
  public boolean isIdle() {
    return phase != height - place.depth() - 1 && phase != phases() - 1;
  }

  private boolean isDueTo(int neighbour) {
    return switch (place.neighbours().get(neighbour).relation()) {
      case PARENT -> phase == height - place.depth() && masked != null;
      case CHILD -> phase == height + place.depth();
      case NONE -> false;
    };
  }

  private boolean isDueFrom(int neighbour) {
    return switch (place.neighbours().get(neighbour).relation()) {
      case CHILD -> phase == height - place.depth() - 1 && masked != null;
      case PARENT -> phase == height + place.depth() - 1;
      case NONE -> false;
    };
  }

  @Override
  public double[] message(int neighbour, double[] body) {
    if (!isDueTo(neighbour)) {
      return EMPTY;
    }
    return phase < height
        ? requireNonNull(masked).message()
        : PackedArrays.append(EMPTY, descending());
  }

  /** The places that are asked for again, as a first group, and then the questions. */
  private List<double[][]> descending() {
    List<double[][]> groups = new ArrayList<>(questions);
    groups.add(0, new double[][] {repeated});
    return groups;
  }

  @Override
  public List<Payload> contents(int neighbour) {
    List<Payload> contents = new ArrayList<>();
    if (isDueTo(neighbour) && phase >= height) {
      contents.add(Payload.GROUP_COUNT);
      contents.add(Payload.packed("repeat.question", new double[][] {repeated}));
      questions.forEach(
          question ->
              contents.add(Payload.packed(runner.subject(question) + ".question", question)));
    } else if (isDueTo(neighbour)) {
      contents.add(new Payload("check", 1, FixedPoint.NARROW.words(), true));
      FixedPoint[] formats = formats();
      for (int t = 0, k = 0, end = 0; t < answers.size(); t++) {
        end += Arrays.stream(answers.get(t)).skip(1).mapToInt(part -> part.length).sum();
        int first = k;
        int words = 0;
        for (; k < formats.length && placeOf(k) < end; k++) {
          words += formats[k].words();
        }
        contents.add(
            new Payload(runner.subject(questions.get(t)) + ".sums", k - first, words, true));
      }
    }
    return contents;
  }

  @Override
  public boolean fits(int neighbour, double[] message, int bodyLength) {
    if (!isDueFrom(neighbour)) {
      return message.length == 0;
    }
    return phase < height
        ? message.length == requireNonNull(masked).length()
        : PackedArrays.groupCount(message, 0) > 1;
  }

  @Override
  public void receive(double[][] messages, int bodyLength) {
    for (int n = 0; n < messages.length; n++) {
      if (isDueFrom(n) && phase < height) {
        requireNonNull(masked).add(messages[n]);
      } else if (isDueFrom(n)) {
        List<double[][]> groups = List.of(PackedArrays.groups(messages[n], 0));
        repeated = groups.get(0)[0];
        questions = groups.subList(1, groups.size());
      }
    }
    if (++phase == height && place.depth() == 0) {
      decide();
    } else if (phase == phases()) {
      phase = 0;
      round++;
      answers = isRepeat() ? answers : runner.answer(questions);
      mask();
    }
  }

  private boolean isRepeat() {
    return repeated.length > 0;
  }

  /** The place of this round's k-th value among all answers end to end. */
  private int placeOf(int k) {
    return isRepeat() ? (int) repeated[k] : k;
  }

  /** The parts of the answers that are added up. */
  private List<double[]> parts() {
    return answers.stream().flatMap(answer -> Arrays.stream(answer).skip(1)).toList();
  }

  /** The format of each of this round's values. */
  private FixedPoint[] formats() {
    List<double[]> parts = isRepeat() ? List.of(repeated) : parts();
    FixedPoint[] formats = new FixedPoint[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      boolean wide = isRepeat() || part.length <= LONGEST_WIDE;
      Arrays.fill(formats, at, at + part.length, wide ? FixedPoint.WIDE : FixedPoint.NARROW);
      at += part.length;
    }
    return formats;
  }

  /** The masks depend on the questions and on the answers' structure, and cancel if those agree. */
  private void mask() {
    DoubleBuffer own = DoubleBuffer.allocate(parts().stream().mapToInt(part -> part.length).sum());
    parts().forEach(own::put);
    double[] values =
        isRepeat() ? Arrays.stream(repeated).map(at -> own.get((int) at)).toArray() : own.array();
    List<double[][]> context = descending();
    answers.forEach(answer -> context.add(Arrays.copyOf(answer, 1)));
    masked = new MaskedAnswer(values, formats(), masks, round, PackedArrays.append(EMPTY, context));
  }

  private void decide() {
    double[] sums = masked == null ? EMPTY : masked.totals();
    totals = isRepeat() ? totals.clone() : sums;
    for (int k = 0; k < sums.length; k++) {
      totals[placeOf(k)] = sums[k];
    }
    repeated =
        IntStream.range(0, totals.length)
            .filter(k -> Double.isNaN(totals[k]))
            .asDoubleStream()
            .toArray();
    if (isRepeat()) {
      return;
    }
    List<double[][]> summed = new ArrayList<>();
    int at = 0;
    for (double[][] answer : answers) {
      double[][] total = answer.clone();
      for (int p = 1; p < total.length; at += total[p++].length) {
        total[p] = Arrays.copyOfRange(totals, at, at + answer[p].length);
      }
      summed.add(total);
    }
    questions = runner.decide(summed);
  }

  @Override
  public State state() {
    return new State(round, repeated, questions, answers, isRepeat() ? totals : EMPTY);
  }

  @Override
  public void resume(State state) {
    round = state.round();
    repeated = state.repeated();
    questions = state.questions();
    answers = state.answers();
    totals = state.totals();
    mask();
  }
}
