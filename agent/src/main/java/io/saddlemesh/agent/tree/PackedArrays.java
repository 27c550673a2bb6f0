package io.saddlemesh.agent.tree;

import io.saddlemesh.common.RunFailedException;
import java.util.Arrays;
import java.util.List;

/** Lays arrays end to end in one, each after its length. */
public final class PackedArrays {
  private PackedArrays() {}

  public static double[] join(double[][] parts) {
    double[] joined = new double[length(parts)];
    write(parts, joined, 0);
    return joined;
  }

  /**
   * Returns the head, the number of groups, and each group as one part that holds its joined parts.
   */
  static double[] append(double[] head, List<double[][]> groups) {
    int length = head.length + 1;
    for (double[][] group : groups) {
      length += 1 + length(group);
    }
    double[] joined = Arrays.copyOf(head, length);
    joined[head.length] = groups.size();
    int at = head.length + 1;
    for (double[][] group : groups) {
      joined[at] = length(group);
      at = write(group, joined, at + 1);
    }
    return joined;
  }

  /** The values that the parts take when they are joined. */
  static int length(double[][] parts) {
    int length = 0;
    for (double[] part : parts) {
      length += 1 + part.length;
    }
    return length;
  }

  private static int write(double[][] parts, double[] joined, int from) {
    int at = from;
    for (double[] part : parts) {
      joined[at] = part.length;
      System.arraycopy(part, 0, joined, at + 1, part.length);
      at += 1 + part.length;
    }
    return at;
  }

  public static double[][] split(double[] joined) {
    return split(joined, 0, joined.length);
  }

  /** Reads what {@link #append} put behind a head of this length. */
  static double[][][] groups(double[] joined, int from) {
    double[][][] groups = new double[wellFormed(groupCount(joined, from))][][];
    for (int k = 0, at = from + 1; k < groups.length; k++) {
      int end = at + 1 + (int) joined[at];
      groups[k] = split(joined, at + 1, end);
      at = end;
    }
    return groups;
  }

  private static double[][] split(double[] joined, int from, int to) {
    double[][] parts = new double[wellFormed(count(joined, from, to))][];
    for (int k = 0, at = from; k < parts.length; k++) {
      parts[k] = Arrays.copyOfRange(joined, at + 1, at + 1 + (int) joined[at]);
      at += 1 + parts[k].length;
    }
    return parts;
  }

  private static int wellFormed(int count) {
    if (count < 0) {
      throw new RunFailedException("a neighbour sent sums that are malformed");
    }
    return count;
  }

  /** The number of groups behind a head of this length; −1 if the lengths do not add up. */
  static int groupCount(double[] joined, int from) {
    int count = count(joined, from + 1, joined.length);
    return count >= 0 && joined[from] == count ? count : -1;
  }

  private static int count(double[] joined, int from, int to) {
    int count = 0;
    int at = from;
    for (; at < to; count++) {
      double length = joined[at];
      if (!(length >= 0 && length < to - at && length == Math.rint(length))) {
        return -1;
      }
      at += 1 + (int) length;
    }
    return at == to ? count : -1;
  }
}
