package io.saddlemesh.agent.tree;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.mask.FixedPoint;
import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.protocol.plan.Place;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries reductions round the spanning tree under pairwise masks, so that the root sees their
 * totals and nobody sees less than a total. Each total is the exact sum of its terms, rounded once,
 * or +∞ if a term is not finite.
 *
 * <p>A round is one whole all-reduce: the answers climb, and the next questions descend. So no
 * masked figure is under way at a checkpoint, and a new generation masks afresh.
 *
 * <p>Figures go in {@link FixedPoint#NARROW}. Where one does not fit at some agent, the next round
 * asks for just those again, in {@link FixedPoint#WIDE}.
 */
public final class MaskedAllReduce implements Stateful {
  /** Short arrays go wide at once. They cost little, and hold the gaps, which tend to 0. */
  private static final int LONGEST_WIDE = 8;

  private static final double[] EMPTY = {};

  private final Place place;
  private final List<Summation> reductions;
  private final PairwiseMasks masks;
  private final int height;
  private long round;
  private int phase;

  /** The places of the figures that are asked for again, and then each reduction's question. */
  private double[][] questions;

  /** This agent's own answers, by reduction. */
  private final double[][][] answers;

  /** At the root: the totals of all answers end to end, with NaN for those asked for again. */
  private double[] totals = EMPTY;

  private @Nullable MaskedAnswer masked;

  /** The first round only tells the agents to begin, so that making this takes no work. */
  public MaskedAllReduce(Place place, List<Summation> reductions, PairwiseMasks masks) {
    this.place = place;
    this.reductions = reductions;
    this.masks = masks;
    height = place.graph().height();
    questions = new double[1 + reductions.size()][0];
    answers = new double[reductions.size()][0][];
  }

  /** An all-reduce of other reductions, which goes on after this one's round, with unused masks. */
  public MaskedAllReduce followedBy(List<Summation> others) {
    MaskedAllReduce next = new MaskedAllReduce(place, others, masks);
    next.round = round;
    return next;
  }

  /** The most values in a message, if a plain all-reduce has at most so many. */
  public static int longestMessage(int figures) {
    return (int) Math.min((1L + figures) * FixedPoint.WIDE.words(), Integer.MAX_VALUE / Long.BYTES);
  }

  public int phases() {
    return 2 * height;
  }

  /** Whether the next {@link #receive} has nothing to add, decide or answer. */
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

  public double[] message(int neighbour) {
    if (!isDueTo(neighbour)) {
      return EMPTY;
    }
    return phase < height ? requireNonNull(masked).message() : PackedArrays.join(questions);
  }

  /** The kinds of figure in that message. */
  public List<Payload> contents(int neighbour) {
    List<Payload> contents = new ArrayList<>();
    if (isDueTo(neighbour) && phase >= height) {
      contents.add(
          new Payload("repeat.question", questions[0].length, 1 + questions[0].length, false));
      for (int t = 0; t < answers.length; t++) {
        contents.add(
            Payload.packed(
                reductions.get(t).subject() + ".question", PackedArrays.split(questions[1 + t])));
      }
    } else if (isDueTo(neighbour)) {
      contents.add(new Payload("check", 1, FixedPoint.NARROW.words(), true));
      FixedPoint[] formats = formats();
      for (int t = 0, k = 0, end = 0; t < answers.length; t++) {
        end += Arrays.stream(answers[t]).mapToInt(part -> part.length).sum();
        int first = k;
        int words = 0;
        for (; k < formats.length && placeOf(k) < end; k++) {
          words += formats[k].words();
        }
        contents.add(new Payload(reductions.get(t).subject() + ".sums", k - first, words, true));
      }
    }
    return contents;
  }

  public boolean fits(int neighbour, double[] message) {
    if (!isDueFrom(neighbour)) {
      return message.length == 0;
    }
    return phase < height
        ? message.length == requireNonNull(masked).length()
        : PackedArrays.count(message, 0) == questions.length;
  }

  /** Ends an exchange, in which the reductions may be asked to decide or to answer. */
  public void receive(double[][] messages) {
    for (int n = 0; n < messages.length; n++) {
      if (isDueFrom(n) && phase < height) {
        requireNonNull(masked).add(messages[n]);
      } else if (isDueFrom(n)) {
        questions = PackedArrays.split(messages[n]);
      }
    }
    if (++phase == height && place.depth() == 0) {
      decide();
    } else if (phase == phases()) {
      phase = 0;
      round++;
      for (int t = 0; t < answers.length && !isRepeat(); t++) {
        double[][] question = PackedArrays.split(questions[1 + t]);
        answers[t] = question.length == 0 ? question : reductions.get(t).answer(question);
      }
      mask();
    }
  }

  private boolean isRepeat() {
    return questions[0].length > 0;
  }

  /** The place of this round's k-th figure among all answers end to end. */
  private int placeOf(int k) {
    return isRepeat() ? (int) questions[0][k] : k;
  }

  private List<double[]> parts() {
    return Arrays.stream(answers).flatMap(Arrays::stream).toList();
  }

  /** The format of each of this round's figures. */
  private FixedPoint[] formats() {
    List<double[]> parts = isRepeat() ? List.of(questions[0]) : parts();
    FixedPoint[] formats = new FixedPoint[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      boolean wide = isRepeat() || part.length <= LONGEST_WIDE;
      Arrays.fill(formats, at, at + part.length, wide ? FixedPoint.WIDE : FixedPoint.NARROW);
      at += part.length;
    }
    return formats;
  }

  private void mask() {
    DoubleBuffer own = DoubleBuffer.allocate(parts().stream().mapToInt(part -> part.length).sum());
    parts().forEach(own::put);
    double[] figures =
        isRepeat()
            ? Arrays.stream(questions[0]).map(place -> own.get((int) place)).toArray()
            : own.array();
    masked = new MaskedAnswer(figures, formats(), masks, round, PackedArrays.join(questions));
  }

  private void decide() {
    double[] sums = masked == null ? EMPTY : masked.totals();
    totals = isRepeat() ? totals : sums;
    for (int k = 0; k < sums.length; k++) {
      totals[placeOf(k)] = sums[k];
    }
    questions[0] =
        IntStream.range(0, totals.length)
            .filter(k -> Double.isNaN(totals[k]))
            .asDoubleStream()
            .toArray();
    for (int t = 0, at = 0; t < answers.length && !isRepeat(); t++) {
      double[][] total = new double[answers[t].length][];
      for (int p = 0; p < total.length; at += total[p++].length) {
        total[p] = Arrays.copyOfRange(totals, at, at + answers[t][p].length);
      }
      questions[1 + t] =
          PackedArrays.join(reductions.get(t).decide(PackedArrays.split(questions[1 + t]), total));
    }
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(round);
    out.putDoubles(PackedArrays.join(questions));
    out.putDoubles(isRepeat() ? totals : EMPTY);
    for (int t = 0; t < answers.length; t++) {
      out.putDoubles(PackedArrays.join(answers[t]));
      reductions.get(t).save(out);
    }
  }

  @Override
  public void restore(StateReader in) {
    round = in.getLong();
    questions = PackedArrays.split(in.getDoubles());
    totals = in.getDoubles();
    for (int t = 0; t < answers.length; t++) {
      answers[t] = PackedArrays.split(in.getDoubles());
      reductions.get(t).restore(in);
    }
    mask();
  }
}
