package io.saddlemesh.agent.tree;

import io.saddlemesh.agent.mask.FixedPoint;
import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One agent's figures of one round under its masks, to which its children's are added. */
final class MaskedAnswer {
  private final FixedPoint[] formats;
  private final long[] sum;

  /** The figures follow a zero, whose total shows whether the masks have cancelled. */
  MaskedAnswer(
      double[] figures, FixedPoint[] formats, PairwiseMasks masks, long round, double[] question) {
    double[] all = new double[1 + figures.length];
    System.arraycopy(figures, 0, all, 1, figures.length);
    this.formats = new FixedPoint[all.length];
    this.formats[0] = FixedPoint.NARROW;
    System.arraycopy(formats, 0, this.formats, 1, formats.length);
    StateWriter asked = new StateWriter();
    asked.putDoubles(question);
    sum = masks.mask(all, this.formats, round, asked.toBytes());
  }

  int length() {
    return sum.length;
  }

  /** The words as the bits of doubles. They are copied in bulk, which leaves every NaN as it is. */
  double[] message() {
    ByteBuffer bytes = ByteBuffer.allocate(sum.length * Long.BYTES).order(ByteOrder.nativeOrder());
    bytes.asLongBuffer().put(sum);
    double[] message = new double[sum.length];
    bytes.asDoubleBuffer().get(message);
    return message;
  }

  void add(double[] message) {
    ByteBuffer bytes = ByteBuffer.allocate(sum.length * Long.BYTES).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(message);
    long[] words = new long[sum.length];
    bytes.asLongBuffer().get(words);
    PairwiseMasks.add(sum, words, formats, false);
  }

  /** At the root, with all agents added: each total, as {@link FixedPoint#read} gives it. */
  double[] totals() {
    if (formats[0].read(sum, 0) != 0) {
      throw new RunFailedException(
          "the masks do not cancel: the agents were given different keys or questions");
    }
    double[] totals = new double[formats.length - 1];
    for (int k = 1, at = formats[0].words(); k < formats.length; at += formats[k++].words()) {
      totals[k - 1] = formats[k].read(sum, at);
    }
    return totals;
  }
}
