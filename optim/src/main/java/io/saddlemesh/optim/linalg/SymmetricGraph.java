package io.saddlemesh.optim.linalg;

import java.util.Arrays;

/** Collects the places off the diagonal at which a symmetric matrix has entries. */
public final class SymmetricGraph {
  private static final int[] EMPTY = {};

  private final int[][] lists;
  private final int[] lengths;
  private final boolean[] used;
  private final int[] marks;
  private int pass;

  public SymmetricGraph(int size) {
    lists = new int[size][];
    Arrays.fill(lists, EMPTY);
    lengths = new int[size];
    used = new boolean[size];
    marks = new int[size];
  }

  /** Notes an entry and its mirror image, and that both variables have a diagonal entry. */
  public void join(int one, int other) {
    used[one] = true;
    used[other] = true;
    if (one != other) {
      append(one, other);
      append(other, one);
    }
  }

  /** Notes an entry for every pair of some variables. */
  public void joinAll(int[] variables) {
    for (int k = 0; k < variables.length; k++) {
      for (int e = 0; e <= k; e++) {
        join(variables[k], variables[e]);
      }
    }
  }

  private void append(int variable, int neighbour) {
    if (lengths[variable] == lists[variable].length) {
      removeRepeats(variable);
      lists[variable] = Arrays.copyOf(lists[variable], 2 * lengths[variable] + 4);
    }
    lists[variable][lengths[variable]++] = neighbour;
  }

  private void removeRepeats(int variable) {
    int[] list = lists[variable];
    int count = 0;
    pass++;
    for (int k = 0; k < lengths[variable]; k++) {
      if (marks[list[k]] != pass) {
        marks[list[k]] = pass;
        list[count++] = list[k];
      }
    }
    lengths[variable] = count;
  }

  boolean isUsed(int variable) {
    return used[variable];
  }

  /** For each variable, the others with which it has an entry. */
  int[][] neighbours() {
    for (int i = 0; i < lists.length; i++) {
      removeRepeats(i);
      lists[i] = Arrays.copyOf(lists[i], lengths[i]);
    }
    return lists;
  }
}
