package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The entries of a sparse vector, or of a sparse lower triangle, as they are sent and added up.
 *
 * @param runs one whole number for each run of neighbouring entries, whose bits are its row, its
 *     first column and its length. They rise. A vector has only row 0
 * @param hi the values of all runs
 * @param lo their second halves in double-double precision; empty in doubles
 */
public record SparseEntries(double[] runs, double[] hi, double[] lo) {
  // A row, a column and a length fill the 53 bits in which a double is exact.
  private static final int INDEX_BITS = 22;
  private static final int LENGTH_BITS = 9;
  private static final int LONGEST_RUN = (1 << LENGTH_BITS) - 1;

  /** The most rows or columns. */
  public static final int MOST_COLUMNS = 1 << INDEX_BITS;

  /** Receives an entry's place, and its index among the values. */
  interface Visitor {
    void visit(int row, int column, int index);
  }

  /** The runs of so many entries, without their values. */
  public record Places(double[] runs, int entries) {
    public SparseEntries zeros(boolean isDoubleDouble) {
      return new SparseEntries(runs, new double[entries], new double[isDoubleDouble ? entries : 0]);
    }
  }

  /** Collects places in rising order. */
  static final class Runs {
    private double[] runs = new double[16];
    private int count;
    private int entries;

    // The latest run, which is not among the others until the next begins.
    private int row = -1;
    private int begin;
    private int end;

    /** Adds a run that begins no earlier than the last, and returns its first entry's index. */
    int add(int newRow, int column, int length) {
      if (newRow != row || column > end) {
        close();
        row = newRow;
        begin = column;
        end = column;
      }
      int first = entries - (end - column);
      entries = Math.max(entries, first + length);
      end = Math.max(end, column + length);
      return first;
    }

    private void close() {
      for (; begin < end; begin += LONGEST_RUN) {
        runs = count == runs.length ? Arrays.copyOf(runs, 2 * count) : runs;
        long place = (long) row << INDEX_BITS | begin;
        runs[count++] = (double) (place << LENGTH_BITS | Math.min(LONGEST_RUN, end - begin));
      }
    }

    Places places() {
      close();
      return new Places(Arrays.copyOf(runs, count), entries);
    }
  }

  private static int rowOf(double run) {
    return (int) ((long) run >> (INDEX_BITS + LENGTH_BITS));
  }

  private static int columnOf(double run) {
    return (int) ((long) run >> LENGTH_BITS) & (MOST_COLUMNS - 1);
  }

  private static int lengthOf(double run) {
    return (int) ((long) run & LONGEST_RUN);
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
    SparseEntries entries = runs.places().zeros(isDoubleDouble);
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
    forEach(
        (row, column, k) -> {
          vector.hi()[column] = hi[k];
          vector.lo()[column] = lo.length == 0 ? 0 : lo[k];
        });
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
    int at = 0;
    for (double run : runs) {
      for (int k = 0; k < lengthOf(run); k++) {
        visitor.visit(rowOf(run), columnOf(run) + k, at++);
      }
    }
  }

  /** The sum, which has an entry wherever either has one, and the higher precision of the two. */
  public SparseEntries plus(SparseEntries other) {
    Runs union = new Runs();
    int[] mine = new int[runs.length];
    int[] theirs = new int[other.runs.length];
    for (int a = 0, b = 0; a < mine.length || b < theirs.length; ) {
      if (b == theirs.length || (a < mine.length && runs[a] <= other.runs[b])) {
        mine[a] = addRun(runs[a++], union);
      } else {
        theirs[b] = addRun(other.runs[b++], union);
      }
    }
    SparseEntries sum = union.places().zeros(lo.length + other.lo.length > 0);
    addTo(sum, mine);
    other.addTo(sum, theirs);
    return sum;
  }

  private static int addRun(double run, Runs union) {
    return union.add(rowOf(run), columnOf(run), lengthOf(run));
  }

  private void addTo(SparseEntries sum, int[] firstIndices) {
    DoubleDoubleVector exact = new DoubleDoubleVector(sum.hi, sum.lo);
    for (int run = 0, from = 0; run < firstIndices.length; run++) {
      int end = firstIndices[run] + lengthOf(runs[run]);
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
