package io.saddlemesh.optim.linalg;

import java.util.Arrays;

/**
 * Orders a symmetric matrix for little fill, by the approximate minimum degree of Amestoy, Davis
 * and Duff (1996). Each pivot p leaves an element L_p, the clique of its neighbours, which absorbs
 * the elements that p was in. The degree of a variable i in L_p is then bounded by
 *
 * <pre>d_i ≤ |A_i ∖ L_p| + |L_p ∖ i| + Σ |L_e ∖ L_p|   over the other elements e of i,</pre>
 *
 * where A_i are its neighbours in the matrix itself. Variables with the same neighbours merge into
 * one supervariable, whose weight is their number.
 */
final class MinimumDegree {
  /** A row with this many times √n entries, and as many times the mean, is ordered last. */
  private static final int DENSE_FACTOR = 10;

  private static final int NONE = -1;
  private static final int[] EMPTY = {};

  private final int kept;

  /** For a variable: its elements and then its neighbours. For an element: its variables. */
  private final int[][] lists;

  private final int[] elementCounts;
  private final int[] lengths;

  /** 0 for a variable that is eliminated, merged into another or dense. */
  private final int[] weights;

  /** For a variable: its external degree. For an element: its weight, or 0 once it is absorbed. */
  private final int[] degrees;

  /** Links the members of each supervariable in a ring. */
  private final int[] members;

  // The candidates of each degree, as doubly linked lists.
  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private int leastDegree;

  // A variable or an element has been met in the current pass if its mark is that pass's number.
  private final int[] marks;
  private final int[] outside;
  private final int[] scratch;
  private int pass;

  private final int[] order;
  private int ordered;

  private MinimumDegree(int[][] neighbours, int kept) {
    int size = neighbours.length;
    this.kept = kept;
    lists = new int[size][];
    elementCounts = new int[size];
    lengths = new int[size];
    weights = new int[size];
    degrees = new int[size];
    members = new int[size];
    heads = new int[size + 1];
    next = new int[size];
    previous = new int[size];
    marks = new int[size];
    outside = new int[size];
    scratch = new int[size];
    order = new int[size - kept];
    Arrays.fill(heads, NONE);
    double mean = Arrays.stream(neighbours).mapToInt(row -> row.length).average().orElse(0);
    double most = DENSE_FACTOR * Math.max(Math.sqrt(size), mean);
    for (int i = size - 1; i >= 0; i--) {
      members[i] = i;
      weights[i] = neighbours[i].length > most ? 0 : 1;
      lists[i] = weights[i] == 0 ? EMPTY : neighbours[i].clone();
      lengths[i] = lists[i].length;
      degrees[i] = lengths[i];
      enqueue(i);
    }
  }

  /**
   * Returns the pivots in the order of their elimination.
   *
   * @param neighbours for each variable, the others with which it has an entry
   * @param kept the number of leading variables, which are never pivots
   * @param mostDegree the elimination stops when every variable left has more neighbours than this
   */
  static int[] order(int[][] neighbours, int kept, int mostDegree) {
    MinimumDegree graph = new MinimumDegree(neighbours, kept);
    int[] dense = new int[neighbours.length];
    int count = 0;
    for (int i = kept; i < neighbours.length; i++) {
      if (graph.weights[i] == 0) {
        dense[count++] = i;
      }
    }
    while (graph.leastDegree <= Math.min(mostDegree, neighbours.length)) {
      int pivot = graph.heads[graph.leastDegree];
      if (pivot == NONE) {
        graph.leastDegree++;
      } else {
        graph.eliminate(pivot);
      }
    }
    for (int k = 0; k < count && neighbours.length <= mostDegree; k++) {
      graph.order[graph.ordered++] = dense[k];
    }
    return Arrays.copyOf(graph.order, graph.ordered);
  }

  private void eliminate(int pivot) {
    dequeue(pivot);
    append(pivot);
    int[] element = gather(pivot);
    for (int i : element) {
      dequeue(i);
      for (int k = 0; k < elementCounts[i]; k++) {
        int e = lists[i][k];
        outside[e] = (marks[e] == pass ? outside[e] : degrees[e]) - weights[i];
        marks[e] = pass;
      }
    }
    long[] hashes = new long[element.length];
    for (int k = 0; k < element.length; k++) {
      hashes[k] = (long) join(element[k], pivot) << Integer.SIZE | element[k];
    }
    mergeAlike(hashes);
    int weight = 0;
    for (int i : element) {
      weight += weights[i];
    }
    for (int i : element) {
      degrees[i] = Math.min(degrees[i] + weight, lists.length - ordered) - weights[i];
      enqueue(i);
    }
    lists[pivot] = element;
    degrees[pivot] = weight;
  }

  /** Puts a supervariable next in the order. */
  private void append(int variable) {
    weights[variable] = 0;
    int member = variable;
    do {
      order[ordered++] = member;
      member = members[member];
    } while (member != variable);
  }

  /** Returns and marks the pivot's neighbours, and absorbs its elements. */
  private int[] gather(int pivot) {
    pass++;
    int[] own = lists[pivot];
    int count = collect(own, elementCounts[pivot], lengths[pivot], 0);
    for (int k = 0; k < elementCounts[pivot]; k++) {
      count = collect(lists[own[k]], 0, lists[own[k]].length, count);
      lists[own[k]] = EMPTY;
      degrees[own[k]] = 0;
    }
    return Arrays.copyOf(scratch, count);
  }

  private int collect(int[] variables, int from, int to, int found) {
    int count = found;
    for (int k = from; k < to; k++) {
      int i = variables[k];
      if (weights[i] > 0 && marks[i] != pass) {
        marks[i] = pass;
        scratch[count++] = i;
      }
    }
    return count;
  }

  /**
   * Puts the pivot's element in place of the elements and neighbours that it covers, of which there
   * is at least one. Sets the degree outside that element, and returns a hash of the new list.
   */
  private int join(int variable, int pivot) {
    int[] own = lists[variable];
    long degree = 0;
    int hash = 0;
    int count = 0;
    for (int k = 0; k < elementCounts[variable]; k++) {
      if (outside[own[k]] > 0) {
        degree += outside[own[k]];
        hash += own[k];
        own[count++] = own[k];
      }
    }
    int elements = count;
    for (int k = elementCounts[variable]; k < lengths[variable]; k++) {
      if (weights[own[k]] > 0 && marks[own[k]] != pass) {
        degree += weights[own[k]];
        hash += own[k];
        own[count++] = own[k];
      }
    }
    own[count] = own[elements];
    own[elements] = pivot;
    elementCounts[variable] = elements + 1;
    lengths[variable] = count + 1;
    degrees[variable] = (int) Math.min(degree, degrees[variable]);
    if (count == 0 && variable >= kept) {
      append(variable); // It has no neighbour but the pivot's, so it causes no further fill.
    }
    return hash;
  }

  /** Merges variables with equal lists. Each number holds a hash above a variable. */
  private void mergeAlike(long[] hashes) {
    Arrays.sort(hashes);
    for (int k = 0; k < hashes.length; k++) {
      int first = (int) hashes[k];
      long hash = hashes[k] >> Integer.SIZE;
      for (int m = k + 1; m < hashes.length && hashes[m] >> Integer.SIZE == hash; m++) {
        int second = (int) hashes[m];
        if (weights[first] == 0) {
          break;
        }
        if (weights[second] > 0 && (first < kept) == (second < kept) && areAlike(first, second)) {
          weights[first] += weights[second];
          weights[second] = 0;
          int after = members[first];
          members[first] = members[second];
          members[second] = after;
        }
      }
    }
  }

  private boolean areAlike(int first, int second) {
    if (lengths[first] != lengths[second]) {
      return false;
    }
    pass++;
    for (int k = 0; k < lengths[first]; k++) {
      marks[lists[first][k]] = pass;
    }
    int k = 0;
    while (k < lengths[second] && marks[lists[second][k]] == pass) {
      k++;
    }
    return k == lengths[second];
  }

  private void enqueue(int variable) {
    if (variable >= kept && weights[variable] > 0) {
      int head = heads[degrees[variable]];
      next[variable] = head;
      previous[variable] = NONE;
      if (head != NONE) {
        previous[head] = variable;
      }
      heads[degrees[variable]] = variable;
      leastDegree = Math.min(leastDegree, degrees[variable]);
    }
  }

  private void dequeue(int variable) {
    if (variable < kept) {
      return;
    }
    if (next[variable] != NONE) {
      previous[next[variable]] = previous[variable];
    }
    if (previous[variable] == NONE) {
      heads[degrees[variable]] = next[variable];
    } else {
      next[previous[variable]] = next[variable];
    }
  }
}
