package io.saddlemesh.optim.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The order in which a {@link SparseLdl} holds its variables, and where its factor has entries.
 *
 * <p>Variables are eliminated from the last position backwards, down to those that are kept. The
 * row at a position has entries at earlier positions, and ends with its diagonal. Neighbouring rows
 * of which each is the beginning of the next form a supernode, and share one array of columns.
 */
public final class SparsityPattern {
  private static final int NONE = -1;

  /** The position of each variable. */
  final int[] positions;

  /** For each position, an array that begins with the rising positions of its row's entries. */
  final int[][] columns;

  /** The number of entries in each row. A kept variable that the matrix does not use has none. */
  final int[] lengths;

  /** The number of positions that are not eliminated. */
  final int kept;

  private final int[] variables;
  private boolean isDense;
  private FactorCost cost = FactorCost.NONE;

  private SparsityPattern(int size, int[] pivots) {
    kept = size - pivots.length;
    positions = new int[size];
    columns = new int[size][];
    lengths = new int[size];
    variables = new int[size];
    Arrays.fill(positions, NONE);
    for (int k = 0; k < pivots.length; k++) {
      positions[pivots[k]] = size - 1 - k;
    }
    for (int i = 0, next = 0; i < size; i++) {
      positions[i] = positions[i] == NONE ? next++ : positions[i];
      variables[positions[i]] = i;
    }
  }

  /** A full matrix in its own order, whose first variables are kept. */
  public static SparsityPattern dense(int size, int kept) {
    SparsityPattern pattern =
        new SparsityPattern(
            size, IntStream.range(kept, size).map(i -> size - 1 + kept - i).toArray());
    Arrays.fill(pattern.columns, pattern.positions);
    for (int k = 0; k < size; k++) {
      pattern.setLength(k, k + 1);
    }
    pattern.isDense = true;
    return pattern;
  }

  /** Orders a matrix whose first variables are kept, and all of whose others are eliminated. */
  public static SparsityPattern of(SymmetricGraph graph, int kept) {
    return of(graph, kept, Integer.MAX_VALUE);
  }

  /**
   * Orders a matrix whose first variables are kept. Further ones are kept, and follow them, if the
   * elimination comes to a point where each that is left has more neighbours than the given degree.
   * A pattern whose {@link #cost} is too high is left unfinished, and cannot be factorised.
   */
  public static SparsityPattern of(SymmetricGraph graph, int kept, int mostDegree) {
    int[][] neighbours = graph.neighbours();
    SparsityPattern pattern =
        new SparsityPattern(neighbours.length, MinimumDegree.order(neighbours, kept, mostDegree));
    pattern.new Analysis(graph, neighbours).run();
    return pattern;
  }

  public int size() {
    return positions.length;
  }

  /** The variables that are not eliminated, rising. */
  public int[] keptVariables() {
    return Arrays.copyOf(variables, kept);
  }

  /** Whether the matrix has any entry for a variable. */
  public boolean has(int variable) {
    return lengths[positions[variable]] > 0;
  }

  public FactorCost cost() {
    return cost;
  }

  /** Whether every row is full, and every variable is at its own position. */
  boolean isDense() {
    return isDense;
  }

  int variableAt(int position) {
    return variables[position];
  }

  /** The index of an entry within its row, which is known to be no less than {@code from}. */
  int indexOf(int row, int column, int from) {
    int last = lengths[row] - 1;
    if (last == row || column == row) {
      return Math.min(column, last);
    }
    return columns[row][from] == column
        ? from
        : Arrays.binarySearch(columns[row], from, last, column);
  }

  /** The same for the entry of two variables, which is in the row of the later one. */
  int indexOfVariables(int one, int other) {
    return indexOf(
        Math.max(positions[one], positions[other]), Math.min(positions[one], positions[other]), 0);
  }

  /** For each entry of a lower triangle that lies in the pattern, its index within its row. */
  public int[] indicesOf(SparseEntries entries) {
    int[] indices = new int[entries.hi().length];
    entries.forEach((row, column, k) -> indices[k] = indexOfVariables(row, column));
    return indices;
  }

  /** The places of the kept rows' entries, with each position at the index given for it. */
  public SparseEntries.Places keptEntries(IntUnaryOperator index) {
    SparseEntries.Runs runs = new SparseEntries.Runs();
    for (int k = 0; k < kept; k++) {
      for (int e = 0; e < lengths[k]; e++) {
        runs.add(index.applyAsInt(k), index.applyAsInt(columns[k][e]), 1);
      }
    }
    return runs.places();
  }

  private void setLength(int position, int length) {
    lengths[position] = length;
    cost = cost.plus(new FactorCost(length, position < kept ? 0 : (double) length * length));
  }

  /**
   * The symbolic factorisation. A row has the matrix's own entries, and those of each eliminated
   * row whose last entry before the diagonal is in its column: its children in the elimination
   * tree.
   */
  private final class Analysis {
    private final SymmetricGraph graph;
    private final int[][] neighbours;
    private final int[] marks = new int[size()];
    private final int[] found = new int[size()];
    private int count;

    /** For each kept position, the eliminated rows whose earlier entries it takes over. */
    private final List<List<Integer>> ofKept = new ArrayList<>();

    private final int[] firstChild = new int[size()];
    private final int[] nextSibling = new int[size()];

    Analysis(SymmetricGraph graph, int[][] neighbours) {
      this.graph = graph;
      this.neighbours = neighbours;
      Arrays.fill(marks, NONE);
      Arrays.fill(firstChild, NONE);
      IntStream.range(0, kept).forEach(k -> ofKept.add(new ArrayList<>(0)));
    }

    void run() {
      for (int k = size() - 1; k >= 0; k--) {
        count = 0;
        if (k >= kept || graph.isUsed(variables[k])) {
          note(k, k);
        }
        for (int neighbour : neighbours[variables[k]]) {
          note(k, positions[neighbour]);
        }
        for (int child = firstChild[k]; child != NONE; child = nextSibling[child]) {
          noteRow(k, child);
        }
        if (k < kept) {
          for (int child : ofKept.get(k)) {
            noteRow(k, child);
          }
        }
        setLength(k, count);
        if (k >= kept || cost.isAffordable()) {
          columns[k] = continuesSupernode(k) ? columns[k + 1] : sortedEntries();
        }
        if (k >= kept && count > 1) {
          passOn(k);
        }
      }
    }

    private void note(int row, int column) {
      if (column <= row && marks[column] != row) {
        marks[column] = row;
        found[count++] = column;
      }
    }

    private void noteRow(int row, int child) {
      int[] entries = columns[child];
      for (int e = 0; entries[e] <= row; e++) {
        note(row, entries[e]);
      }
    }

    private boolean continuesSupernode(int row) {
      if (row + 1 == size() || lengths[row + 1] != count + 1) {
        return false;
      }
      int e = 0;
      while (e < count && marks[columns[row + 1][e]] == row) {
        e++;
      }
      return e == count;
    }

    private int[] sortedEntries() {
      int[] entries = Arrays.copyOf(found, count);
      Arrays.sort(entries);
      return entries;
    }

    /** A kept row passes nothing on, so every kept row in the child's pattern takes it over. */
    private void passOn(int child) {
      int parent = columns[child][count - 2];
      if (parent >= kept) {
        nextSibling[child] = firstChild[parent];
        firstChild[parent] = child;
      } else {
        for (int e = 0; e < count - 1; e++) {
          ofKept.get(columns[child][e]).add(child);
        }
      }
    }
  }
}
