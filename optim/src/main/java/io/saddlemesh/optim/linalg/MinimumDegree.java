package io.saddlemesh.optim.linalg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Orders a symmetric matrix for little fill, by eliminating the variable of least degree each time.
 * The graph is kept as a set of cliques. Those of a pivot p merge into its column L_p, and the
 * degree of each variable i in it is then bounded as by Amestoy, Davis and Duff (1996):
 *
 * <pre>d_i ≤ |L_p| − 1 + Σ |L_e ∖ L_p|   over the other cliques e of i.</pre>
 */
public final class MinimumDegree {
  /** As in AMD, a variable in more than this many times √n cliques waits for the dense block. */
  private static final int DENSE_FACTOR = 10;

  private static final int[] ABSORBED = {};

  private final List<int[]> cliques;

  /** The cliques of each variable that may still be a pivot; {@link #ABSORBED} for the others. */
  private final int[][] memberships;

  private final boolean[] candidate;
  private final int[] degrees;

  /** Degree and variable in one number. An entry whose degree is out of date is passed over. */
  private final PriorityQueue<Long> queue = new PriorityQueue<>();

  // A variable or clique has been met in the current pass if its mark is the number of that pass.
  private final int[] variableMarks;
  private final int[] cliqueMarks;
  private final int[] outside;
  private final int[] scratch;
  private int pass;

  private MinimumDegree(int size, int kept, List<int[]> given) {
    cliques = new ArrayList<>(given);
    int[] counts = new int[size];
    cliques.forEach(clique -> Arrays.stream(clique).forEach(i -> counts[i]++));
    memberships = new int[size][];
    candidate = new boolean[size];
    for (int i = 0; i < size; i++) {
      candidate[i] = i >= kept && counts[i] <= DENSE_FACTOR * Math.sqrt(size);
      memberships[i] = candidate[i] ? new int[counts[i]] : ABSORBED;
    }
    for (int e = 0; e < cliques.size(); e++) {
      for (int i : cliques.get(e)) {
        if (candidate[i]) {
          memberships[i][--counts[i]] = e;
        }
      }
    }
    degrees = new int[size];
    variableMarks = new int[size];
    scratch = new int[size];
    cliqueMarks = new int[cliques.size() + size];
    outside = new int[cliqueMarks.length];
    for (int i = kept; i < size; i++) {
      if (candidate[i]) {
        setDegree(i, neighbours(i).length);
      }
    }
  }

  /**
   * The pattern of a matrix whose first variables will not be eliminated.
   *
   * @param cliques sets of variables, among each of which every entry may be nonzero
   */
  public static SparsityPattern pattern(int size, int kept, List<int[]> cliques) {
    return new MinimumDegree(size, kept, cliques).order();
  }

  private SparsityPattern order() {
    int[] positions = new int[degrees.length];
    Arrays.fill(positions, -1);
    Deque<int[]> rows = new ArrayDeque<>();
    int left = positions.length;
    while (!queue.isEmpty()) {
      long entry = queue.remove();
      int pivot = (int) entry;
      if (!candidate[pivot] || degrees[pivot] != entry >> Integer.SIZE) {
        continue;
      }
      int[] column = neighbours(pivot);
      if (2 * column.length >= left) {
        break; // The rest is over half full, and dense loops are more than twice as fast.
      }
      eliminate(pivot, column);
      positions[pivot] = --left;
      int[] row = Arrays.copyOf(column, column.length + 1);
      row[column.length] = pivot;
      rows.addFirst(row);
    }
    for (int i = 0, next = 0; i < positions.length; i++) {
      positions[i] = positions[i] < 0 ? next++ : positions[i];
    }
    for (int[] row : rows) {
      Arrays.setAll(row, k -> positions[row[k]]);
      Arrays.sort(row);
    }
    return new SparsityPattern(positions, rows.toArray(new int[0][]));
  }

  private int[] neighbours(int variable) {
    variableMarks[variable] = ++pass;
    int count = 0;
    for (int e : memberships[variable]) {
      for (int i : cliques.get(e)) {
        if (variableMarks[i] != pass) {
          variableMarks[i] = pass;
          scratch[count++] = i;
        }
      }
    }
    return Arrays.copyOf(scratch, count);
  }

  private void eliminate(int pivot, int[] column) {
    candidate[pivot] = false;
    for (int e : memberships[pivot]) {
      cliques.set(e, ABSORBED);
    }
    memberships[pivot] = ABSORBED;
    for (int i : column) {
      for (int e : memberships[i]) {
        outside[e] = (cliqueMarks[e] == pass ? outside[e] : cliques.get(e).length) - 1;
        cliqueMarks[e] = pass;
      }
    }
    for (int i : column) {
      if (candidate[i]) {
        join(i, cliques.size(), column.length);
      }
    }
    cliques.add(column);
  }

  /** Puts the new clique in place of those that it covers, of which there is at least one. */
  private void join(int variable, int clique, int size) {
    int[] own = memberships[variable];
    int count = 0;
    long degree = size - 1L;
    for (int k = 0; k < own.length; k++) {
      if (outside[own[k]] > 0) {
        degree += outside[own[k]];
        own[count++] = own[k];
      }
    }
    own[count++] = clique;
    memberships[variable] = count == own.length ? own : Arrays.copyOf(own, count);
    setDegree(variable, (int) Math.min(degree, degrees.length));
  }

  private void setDegree(int variable, int degree) {
    degrees[variable] = degree;
    queue.add((long) degree << Integer.SIZE | variable);
  }
}
