package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The entries of a sparse vector, or of a sparse lower triangle, as they are sent and added up.
 *
 * @param runs three numbers for each run of neighbouring entries: its row, its first column and its
 *     length. Runs rise by row and then by column. A vector has only row 0
 * @param hi the values of all runs
 * @param lo their second halves in double-double precision; empty in doubles
 */
public record SparseEntries(int[] runs, double[] hi, double[] lo) {
  private static final int RUN = 3;

  /** Receives an entry's place, and its index among the values. */
  interface Visitor {
    void visit(int row, int column, int index);
  }

  /** Collects places in rising order. */
  static final class Runs {
    private int[] runs = new int[16 * RUN];
    private int end;
    private int entries;

    /**
     * Adds a run that begins no earlier than the last, and returns the index of its first entry.
     */
    int add(int row, int column, int length) {
      int overlap = end > 0 && runs[end - 3] == row ? runs[end - 2] + runs[end - 1] - column : -1;
      if (overlap >= 0) {
        int first = entries - overlap;
        runs[end - 1] += Math.max(0, length - overlap);
        entries = Math.max(entries, first + length);
        return first;
      }
      runs = end == runs.length ? Arrays.copyOf(runs, 2 * end) : runs;
      runs[end++] = row;
      runs[end++] = column;
      runs[end++] = length;
      entries += length;
      return entries - length;
    }

    /** Zeros at those places. */
    SparseEntries zeros(boolean isDoubleDouble) {
      return new SparseEntries(
          Arrays.copyOf(runs, end), new double[entries], new double[isDoubleDouble ? entries : 0]);
    }
  }

  /** The nonzero ones among the first entries of a vector. */
  public static SparseEntries of(DoubleDoubleVector vector, int count) {
    return of(vector, count, j -> j);
  }

  /** The same, with each entry moved to the column that a rising function gives. */
  public static SparseEntries of(DoubleDoubleVector vector, int count, IntUnaryOperator column) {
    Runs runs = new Runs();
    boolean isDoubleDouble = false;
    for (int j = 0; j < count; j++) {
      if (vector.hi()[j] != 0) {
        runs.add(0, column.applyAsInt(j), 1);
        isDoubleDouble |= vector.lo()[j] != 0;
      }
    }
    SparseEntries entries = runs.zeros(isDoubleDouble);
    for (int j = 0, at = 0; j < count; j++) {
      if (vector.hi()[j] != 0) {
        if (isDoubleDouble) {
          entries.lo[at] = vector.lo()[j];
        }
        entries.hi[at++] = vector.hi()[j];
      }
    }
    return entries;
  }

  public DoubleDoubleVector toVector(int length) {
    DoubleDoubleVector vector = DoubleDoubleVector.zeros(length);
    for (int r = 0, at = 0; r < runs.length; at += runs[r + 2], r += RUN) {
      System.arraycopy(hi, at, vector.hi(), runs[r + 1], runs[r + 2]);
      if (lo.length > 0) {
        System.arraycopy(lo, at, vector.lo(), runs[r + 1], runs[r + 2]);
      }
    }
    return vector;
  }

  /** The pattern in which a symmetric matrix with this lower triangle is wholly eliminated. */
  public SparsityPattern trianglePattern(int size) {
    if (hi.length == (long) size * (size + 1) / 2) {
      return SparsityPattern.dense(size, 0);
    }
    SymmetricGraph graph = new SymmetricGraph(size);
    forEach((row, column, index) -> graph.join(row, column));
    return SparsityPattern.of(graph, 0);
  }

  void forEach(Visitor visitor) {
    for (int r = 0, at = 0; r < runs.length; r += RUN) {
      for (int k = 0; k < runs[r + 2]; k++) {
        visitor.visit(runs[r], runs[r + 1] + k, at++);
      }
    }
  }

  /** The sum, which has an entry wherever either has one, and the higher precision of the two. */
  public SparseEntries plus(SparseEntries other) {
    Runs union = new Runs();
    int[] mine = new int[runs.length / RUN];
    int[] theirs = new int[other.runs.length / RUN];
    for (int a = 0, b = 0; a < mine.length || b < theirs.length; ) {
      if (start(a) <= other.start(b)) {
        mine[a] = addRun(a++, union);
      } else {
        theirs[b] = other.addRun(b++, union);
      }
    }
    SparseEntries sum = union.zeros(lo.length + other.lo.length > 0);
    addTo(sum, mine);
    other.addTo(sum, theirs);
    return sum;
  }

  /** The row and first column of a run as one number, which is largest after the last run. */
  private long start(int run) {
    return RUN * run == runs.length
        ? Long.MAX_VALUE
        : (long) runs[RUN * run] << Integer.SIZE | runs[RUN * run + 1];
  }

  private int addRun(int run, Runs union) {
    return union.add(runs[RUN * run], runs[RUN * run + 1], runs[RUN * run + 2]);
  }

  private void addTo(SparseEntries sum, int[] firstIndices) {
    DoubleDoubleVector exact = new DoubleDoubleVector(sum.hi, sum.lo);
    for (int run = 0, from = 0; run < firstIndices.length; run++) {
      int end = firstIndices[run] + runs[RUN * run + 2];
      for (int to = firstIndices[run]; to < end; to++, from++) {
        if (sum.lo.length == 0) {
          sum.hi[to] += hi[from];
        } else {
          exact.add(to, hi[from], lo.length == 0 ? 0 : lo[from]);
        }
      }
    }
  }
}
