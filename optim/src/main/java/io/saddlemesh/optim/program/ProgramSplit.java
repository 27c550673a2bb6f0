package io.saddlemesh.optim.program;

import io.saddlemesh.optim.program.QuadraticProgram.Product;
import io.saddlemesh.optim.program.QuadraticProgram.Row;
import io.saddlemesh.optim.program.QuadraticProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Splits a pooled programme into parts that add up to it. The rows go out in order, in blocks of
 * nearly equal size, and a variable that several parts have is shared.
 *
 * <p>A variable's cost and bounds go to one owner: the first part whose rows have it, or else the
 * first part of all. Variables that quadratic terms join have the same owner, since a piece of a
 * convex quadratic need not be convex.
 */
public final class ProgramSplit {
  private final QuadraticProgram pooled;
  private final List<List<Row>> blocks = new ArrayList<>();

  /** By variable, its owner. */
  private final int[] owners;

  /** The variables that a part other than their owner has too. */
  private final BitSet shared = new BitSet();

  private ProgramSplit(QuadraticProgram pooled, int count) {
    this.pooled = pooled;
    long rows = pooled.rows().size();
    for (int k = 0; k < count; k++) {
      int from = (int) ((k * rows + count - 1) / count);
      blocks.add(pooled.rows().subList(from, (int) (((k + 1) * rows + count - 1) / count)));
    }
    int[] groups = quadraticGroups(pooled);
    int[] groupOwners = new int[groups.length];
    for (int k = count - 1; k >= 0; k--) {
      for (int j : inRows(k).stream().toArray()) {
        groupOwners[groups[j]] = k;
      }
    }
    owners = Arrays.stream(groups).map(group -> groupOwners[group]).toArray();
    for (int k = 0; k < count; k++) {
      int part = k;
      inRows(k).stream().filter(j -> owners[j] != part).forEach(shared::set);
    }
  }

  /** The parts, in order. If there are fewer rows than parts, some are empty. */
  public static List<ProgramPart> of(QuadraticProgram pooled, int count) {
    return IntStream.range(0, count).mapToObj(new ProgramSplit(pooled, count)::part).toList();
  }

  /** By variable, the first of those that quadratic terms join it to, by union and find. */
  private static int[] quadraticGroups(QuadraticProgram program) {
    int[] parents = IntStream.range(0, program.variables().size()).toArray();
    for (Product term : program.products()) {
      int a = find(parents, term.first());
      int b = find(parents, term.second());
      parents[Math.max(a, b)] = Math.min(a, b);
    }
    return IntStream.range(0, parents.length).map(j -> find(parents, j)).toArray();
  }

  private static int find(int[] parents, int start) {
    int j = start;
    while (parents[j] != j) {
      parents[j] = parents[parents[j]];
      j = parents[j];
    }
    return j;
  }

  private BitSet inRows(int part) {
    BitSet held = new BitSet();
    blocks.get(part).forEach(row -> Arrays.stream(row.columns()).forEach(held::set));
    return held;
  }

  private ProgramPart part(int part) {
    BitSet held = inRows(part);
    IntStream.range(0, owners.length).filter(j -> owners[j] == part).forEach(held::set);
    int[] places = new int[owners.length];
    List<Variable> variables = new ArrayList<>();
    Set<String> names = new LinkedHashSet<>();
    for (int j : held.stream().toArray()) {
      Variable variable = pooled.variables().get(j);
      places[j] = variables.size();
      variables.add(owners[j] == part ? variable : free(variable));
      if (shared.get(j)) {
        names.add(variable.name());
      }
    }
    List<Product> products =
        pooled.products().stream()
            .filter(term -> owners[term.first()] == part)
            .map(t -> new Product(places[t.first()], places[t.second()], t.coefficient(), t.line()))
            .toList();
    List<Row> rows = blocks.get(part).stream().map(row -> renumbered(row, places)).toList();
    double constant = part == 0 ? pooled.constant() : 0;
    QuadraticProgram program =
        new QuadraticProgram(pooled.maximises(), constant, variables, products, rows);
    return new ProgramPart(program, names, Set.of());
  }

  private static Variable free(Variable variable) {
    return new Variable(
        variable.name(), 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, variable.line());
  }

  private static Row renumbered(Row row, int[] places) {
    int[] columns = Arrays.stream(row.columns()).map(j -> places[j]).toArray();
    return new Row(row.name(), columns, row.values(), row.lower(), row.upper(), row.line());
  }
}
