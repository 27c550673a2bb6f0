package io.saddlemesh.agent.method;

import io.saddlemesh.common.RowSense;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random sparse programme, built round a point and multipliers that meet its optimality
 * conditions. It is degenerate on purpose, and may have mixed units and limits that stand for none.
 */
final class KnownProgram {
  private static final double NONE = Double.POSITIVE_INFINITY;

  final List<ProgramPart> parts = new ArrayList<>();
  final Sharing sharing;
  final Status status;
  double optimum;

  private final SplittableRandom random;
  private final int decades;
  private final double far;
  private final double sign;
  private final Map<String, Double> point = new HashMap<>();
  private final Map<String, Double> units = new HashMap<>();
  private final Map<String, Double> duals = new HashMap<>();

  KnownProgram(int seed) {
    random = new SplittableRandom(seed);
    decades = new int[] {0, 2, 5}[random.nextInt(3)];
    status =
        seed % 10 == 8 ? Status.INFEASIBLE : seed % 10 == 9 ? Status.UNBOUNDED : Status.CONVERGED;
    far =
        status == Status.UNBOUNDED ? NONE : new double[] {NONE, NONE, 1e9, 1e15}[random.nextInt(4)];
    sign = random.nextBoolean() ? 1 : -1;
    List<String> shared = IntStream.range(0, random.nextInt(5)).mapToObj(j -> "s" + j).toList();
    Map<String, RowSense> coupled = new LinkedHashMap<>();
    for (int k = random.nextInt(5); k > 0; k--) {
      coupled.put("c" + k, sense());
    }
    sharing =
        new Sharing(sign > 0 ? Sharing.Goal.MINIMISE : Sharing.Goal.MAXIMISE, shared, coupled);
    for (int party = random.nextInt(1, 5); party > 0; party--) {
      parts.add(part(party));
    }
  }

  private RowSense sense() {
    return List.of(RowSense.EQUAL, RowSense.AT_MOST, RowSense.AT_LEAST, RowSense.RANGE)
        .get(random.nextInt(4));
  }

  private double unit(String name) {
    return units.computeIfAbsent(name, key -> Math.pow(10, decades * random.nextDouble(-1, 1)));
  }

  /** A dual of the sign that the sense allows, which is often 0. */
  private double dual(String name, RowSense sense) {
    int side =
        sense == RowSense.AT_LEAST || (sense != RowSense.AT_MOST && random.nextBoolean()) ? 1 : -1;
    return duals.computeIfAbsent(name, key -> (double) side * Math.max(0, random.nextInt(-2, 5)));
  }

  /** The limits of a sense round a value, of which the one with a nonzero dual binds. */
  private double[] limits(RowSense sense, double value, double dual) {
    double below = dual > 0 ? 0 : random.nextInt(2) * 3;
    double above = dual < 0 ? 0 : random.nextInt(2) * 3;
    return switch (sense) {
      case EQUAL -> new double[] {value, value};
      case AT_MOST -> new double[] {-NONE, value + above};
      case AT_LEAST -> new double[] {value - below, NONE};
      case RANGE ->
          new double[] {value - (dual > 0 ? 0 : below + 1), value + (dual > 0 ? above + 1 : above)};
      case FREE -> new double[] {-NONE, NONE};
    };
  }

  private ProgramPart part(int party) {
    List<String> names = new ArrayList<>(sharing.variables());
    IntStream.range(0, random.nextInt(1, 40)).forEach(j -> names.add("x" + j + "-" + party));
    names.forEach(
        name -> point.computeIfAbsent(name, key -> (double) Math.max(0, random.nextInt(-9, 15))));
    double[] costs = new double[names.size()];
    List<QuadraticProgram.Row> rows = new ArrayList<>();
    sharing.rows().forEach((name, sense) -> rows.add(row(name, sense, names, costs)));
    for (int i = random.nextInt(names.size()); i > 0; i--) {
      rows.add(row("r" + i + "-" + party, sense(), names, costs));
    }
    List<QuadraticProgram.Product> products = new ArrayList<>();
    List<QuadraticProgram.Variable> variables = new ArrayList<>();
    boolean quadratic = random.nextInt(3) == 0;
    for (String name : names) {
      int j = variables.size();
      double x = point.get(name);
      double curvature = quadratic ? random.nextInt(3) : 0;
      RowSense sense =
          random.nextInt(6) == 0
              ? RowSense.FREE
              : random.nextBoolean() ? RowSense.AT_LEAST : sense();
      double dual = sense == RowSense.FREE ? 0 : dual(name + " at " + party, sense);
      double[] bounds = limits(sense, x, dual);
      double cost = costs[j] + dual - 2 * curvature * x;
      double unit = unit(name);
      optimum += sign * (cost * x + curvature * x * x);
      variables.add(
          new QuadraticProgram.Variable(
              name,
              sign * cost * unit,
              Math.max(bounds[0], -far) / unit,
              Math.min(bounds[1], far) / unit,
              0));
      if (curvature > 0) {
        products.add(new QuadraticProgram.Product(j, j, sign * curvature * unit * unit, 0));
      }
    }
    if (party == 1) {
      spoil(variables, rows);
    }
    return new ProgramPart(
        new QuadraticProgram(sign < 0, 0, variables, products, rows),
        Set.copyOf(sharing.variables()),
        sharing.rows().keySet());
  }

  private QuadraticProgram.Row row(
      String name, RowSense sense, List<String> names, double[] costs) {
    int[] columns =
        random.ints(random.nextInt(1, 8), 0, names.size()).distinct().sorted().toArray();
    double[] values = new double[columns.length];
    double dual = dual(name, sense);
    double value = 0;
    for (int k = 0; k < columns.length; k++) {
      double entry = random.nextInt(1, 9) / (random.nextBoolean() ? 1.0 : -4.0);
      value += entry * point.get(names.get(columns[k]));
      costs[columns[k]] += dual * entry;
      values[k] = entry * unit(name) * unit(names.get(columns[k]));
    }
    double[] limits = limits(sense, value, dual);
    return new QuadraticProgram.Row(
        name, columns, values, limits[0] * unit(name), limits[1] * unit(name), 0);
  }

  /** Adds two rows that contradict each other, or two variables that can grow together. */
  private void spoil(List<QuadraticProgram.Variable> variables, List<QuadraticProgram.Row> rows) {
    if (status == Status.CONVERGED) {
      return;
    }
    int[] pair = {variables.size(), variables.size() + 1};
    variables.add(new QuadraticProgram.Variable("u", -sign, 0, far, 0));
    variables.add(new QuadraticProgram.Variable("w", 0, 0, far, 0));
    rows.add(new QuadraticProgram.Row("close", pair, new double[] {1, -1}, -NONE, 2, 0));
    if (status == Status.INFEASIBLE) {
      rows.add(new QuadraticProgram.Row("apart", pair, new double[] {2, -2}, 5, NONE, 0));
    }
  }
}
