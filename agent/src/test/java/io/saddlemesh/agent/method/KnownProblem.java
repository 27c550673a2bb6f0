package io.saddlemesh.agent.method;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A seeded LP, QP or cone problem whose answer is known by construction. It is built in variables y
 * of size 1, and handed to the agents in x_j = unit_j·(y_j + shift_j), with rescaled rows and
 * objective.
 */
final class KnownProblem {
  enum Family {
    LP,
    QP,
    CONE
  }

  /** aᵀy ≤ b, or = b. */
  private record Row(double[] a, double b, boolean equation) {}

  private record Ball(double[] center, double radius) {}

  final Family family;
  final Status status;
  final int agents;
  final int dimension;

  /** Whether the optimum is the only one. */
  final boolean unique;

  private final Random random;
  private final double[] solution;
  private final double[] ray;
  private final double[] units;
  private final double[] shift;
  private final double weight;
  private final double[] cost;
  private final List<Row> rows = new ArrayList<>();
  private final List<Ball> balls = new ArrayList<>();
  private final List<List<Spec<Term>>> terms = new ArrayList<>();
  private final List<List<Spec<Region>>> sets = new ArrayList<>();

  KnownProblem(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    family = Family.values()[random.nextInt(3)];
    status =
        List.of(Status.CONVERGED, Status.CONVERGED, Status.INFEASIBLE, Status.UNBOUNDED)
            .get(random.nextInt(4));
    agents = 2 + random.nextInt(3);
    dimension = 2 + random.nextInt(6);
    unique = status == Status.CONVERGED && random.nextInt(4) > 0;
    double spread = 8 * random.nextInt(3) / 2.0;
    units = Vectors.filled(dimension, factor(spread));
    if (family != Family.CONE) {
      // A ball stays a ball only if all variables have one unit.
      Arrays.setAll(units, j -> factor(spread));
    }
    shift =
        Vectors.times(random.nextBoolean() ? 0 : Math.pow(10, 6 * random.nextDouble()), dense());
    weight = factor(spread);
    solution = dense();
    Arrays.setAll(solution, j -> random.nextInt(5) == 0 ? 0 : solution[j]);
    boolean falls =
        status == Status.UNBOUNDED || (status == Status.INFEASIBLE && random.nextBoolean());
    ray = falls ? sparse() : new double[dimension];
    cost = new double[dimension];
    for (int i = 0; i < agents; i++) {
      terms.add(new ArrayList<>());
      sets.add(new ArrayList<>());
    }
    addRows(spread);
    if (family == Family.QP) {
      addQuadratic();
    } else if (family == Family.CONE) {
      addCones();
    }
    if (status == Status.INFEASIBLE) {
      addContradiction(spread);
    }
    addCost();
  }

  private double factor(double spread) {
    return Math.pow(10, spread * (2 * random.nextDouble() - 1));
  }

  private double positive() {
    return 0.1 + random.nextDouble();
  }

  private double[] dense() {
    return random
        .doubles(dimension)
        .map(u -> (random.nextBoolean() ? 1 : -1) * (0.1 + u))
        .toArray();
  }

  private double[] sparse() {
    return sparse(random.nextInt(dimension));
  }

  /** A vector that has an entry in the given place, and is often a coordinate vector. */
  private double[] sparse(int pivot) {
    double[] a = dense();
    double density = random.nextInt(3) / 2.0;
    Arrays.setAll(a, j -> j == pivot || random.nextDouble() < density ? a[j] : 0);
    return a;
  }

  /** Changes a row so that the ray leaves it level. */
  private double[] level(double[] a) {
    double[] along = new double[dimension];
    Arrays.setAll(along, j -> a[j] == 0 ? 0 : ray[j]);
    double squared = Vectors.dot(along, along);
    double[] level = squared == 0 ? a : Vectors.plus(a, -Vectors.dot(a, along) / squared, along);
    return Arrays.stream(level).map(entry -> Math.abs(entry) < 1e-12 ? 0 : entry).toArray();
  }

  /** Rows with positive multipliers, then rows that are slack, active without one, or repeated. */
  private void addRows(double spread) {
    int active = unique && family == Family.LP ? dimension : random.nextInt(dimension);
    for (int k = 0; k < active + dimension; k++) {
      boolean equation = k < active && random.nextInt(4) == 0;
      double[] a = sparse(k % dimension);
      a = equation || random.nextBoolean() ? level(a) : a;
      a = Vectors.dot(a, ray) > 1e-12 ? Vectors.times(-1, a) : a;
      if (Vectors.norm(a) > 0) {
        double slack = k < active || random.nextInt(8) == 0 ? 0 : positive();
        Vectors.addTo(cost, k < active ? -positive() : 0, a);
        for (int copies = random.nextInt(8) == 0 ? 2 : 1; copies > 0; copies--) {
          add(
              new Row(a, Vectors.dot(a, solution) + slack, equation),
              random.nextInt(agents - 1),
              spread);
        }
      }
    }
  }

  private void add(Row row, int agent, double spread) {
    rows.add(row);
    double factor = factor(spread);
    double[] a = new double[dimension];
    Arrays.setAll(a, j -> factor * row.a()[j] / units[j]);
    double b = factor * (row.b() + Vectors.dot(row.a(), shift));
    int[] used = IntStream.range(0, dimension).filter(j -> a[j] != 0).toArray();
    if (row.equation()) {
      sets.get(agent).add(Specs.set("affine", new double[][] {a}, Coordinates.of(b)));
    } else if (used.length > 1) {
      sets.get(agent).add(Specs.set("halfspace", Coordinates.of(a), b));
    } else {
      double[] lower = Vectors.filled(dimension, Double.NEGATIVE_INFINITY);
      double[] upper = Vectors.filled(dimension, Double.POSITIVE_INFINITY);
      (a[used[0]] > 0 ? upper : lower)[used[0]] = b / a[used[0]];
      sets.get(agent).add(Specs.set("box", Coordinates.of(lower), Coordinates.of(upper)));
    }
  }

  /** Adds ½‖B(y − solution)‖², less its constant. */
  private void addQuadratic() {
    double[][] matrix = new double[dimension][dimension];
    for (int k = unique ? 2 * dimension : 1 + random.nextInt(dimension); k > 0; k--) {
      double[] b = level(sparse(k % dimension));
      Arrays.setAll(b, j -> b[j] / units[j]);
      for (int i = 0; i < dimension; i++) {
        Vectors.addTo(matrix[i], weight * b[i], b);
      }
    }
    double[] slope =
        Arrays.stream(matrix).mapToDouble(row -> -Vectors.dot(row, x(solution))).toArray();
    terms.get(random.nextInt(agents)).add(Specs.term("quadratic", matrix, Coordinates.of(slope)));
  }

  /** Distances to points, of which one may be the solution, and balls that touch it or hold it. */
  private void addCones() {
    for (int k = 0; k < 2; k++) {
      double[] away = random.nextInt(6) == 0 ? new double[dimension] : dense();
      double pull = positive();
      Vectors.addTo(cost, Vectors.norm(away) == 0 ? 0 : pull / Vectors.norm(away), away);
      terms
          .get(random.nextInt(agents))
          .add(
              Specs.term(
                  "distance",
                  Coordinates.of(x(Vectors.plus(solution, 1, away))),
                  weight * pull / units[0]));
    }
    for (int k = random.nextInt(3); k > 0 && Vectors.norm(ray) == 0; k--) {
      double[] inward = dense();
      boolean active = random.nextBoolean();
      Vectors.addTo(cost, active ? positive() : 0, inward);
      add(
          new Ball(
              Vectors.plus(solution, 1, inward), Vectors.norm(inward) + (active ? 0 : positive())),
          random.nextInt(agents - 1));
    }
  }

  private void add(Ball ball, int agent) {
    balls.add(ball);
    sets.get(agent)
        .add(Specs.set("ball", Coordinates.of(x(ball.center())), ball.radius() * units[0]));
  }

  /** The last agent, which has no other set, gets one that the others' sets miss. */
  private void addContradiction(double spread) {
    if (!balls.isEmpty()) {
      double[] away = dense();
      Ball ball = balls.get(0);
      add(
          new Ball(
              Vectors.plus(
                  ball.center(), (ball.radius() + 1 + positive()) / Vectors.norm(away), away),
              1),
          agents - 1);
      return;
    }
    double[] a = new double[dimension];
    double b = -positive();
    for (Row row : rows) {
      boolean used =
          Vectors.dot(row.a(), ray) > -1e-12 && (Vectors.norm(a) == 0 || random.nextBoolean());
      double multiplier = used ? positive() : 0;
      Vectors.addTo(a, -multiplier, row.a());
      b -= multiplier * row.b();
    }
    if (Vectors.norm(a) == 0) {
      a = dense();
      add(new Row(Vectors.times(-1, a), -Vectors.dot(a, solution), false), 0, spread);
      sets.get(0).subList(0, sets.get(0).size() - 1).clear();
      b += Vectors.dot(a, solution);
    }
    add(new Row(a, b, false), agents - 1, spread);
  }

  /** The linear cost, in two parts. Along a ray it outweighs both distances. */
  private void addCost() {
    if (Vectors.norm(ray) > 0) {
      double slope = Vectors.dot(cost, ray) / Vectors.norm(ray);
      Vectors.addTo(cost, -(slope + 3) / Vectors.norm(ray), ray);
    }
    double[] part = random.nextBoolean() ? dense() : new double[dimension];
    for (double[] own : List.of(part, Vectors.minus(cost, part))) {
      double[] scaled = new double[dimension];
      Arrays.setAll(scaled, j -> weight * own[j] / units[j]);
      terms.get(random.nextInt(agents)).add(Specs.term("linear", Coordinates.of(scaled)));
    }
  }

  private double[] x(double[] y) {
    return IntStream.range(0, dimension).mapToDouble(j -> units[j] * (y[j] + shift[j])).toArray();
  }

  LocalProblem problem(int agent) {
    return LocalProblems.of(dimension, terms.get(agent), sets.get(agent), null);
  }

  double[] optimum() {
    return x(solution);
  }

  /** The objective's size where the variables and the costs are of size 1. */
  double objectiveUnit() {
    return weight;
  }

  /** The largest error in a coordinate, relative to it. One that is 0 counts as a millionth. */
  double error(double[] x) {
    double[] sizes = Vectors.plus(Vectors.abs(optimum()), 1e-6, units);
    return Vectors.largestRatio(Vectors.minus(x, optimum()), sizes);
  }

  /** The most by which x breaks a row or a ball, relative to the size of y + shift. */
  double violation(double[] x) {
    double[] y =
        IntStream.range(0, dimension).mapToDouble(j -> x[j] / units[j] - shift[j]).toArray();
    double worst = 0;
    for (Row row : rows) {
      double excess = Vectors.dot(row.a(), y) - row.b();
      worst = Math.max(worst, row.equation() ? Math.abs(excess) : excess);
    }
    for (Ball ball : balls) {
      worst = Math.max(worst, Vectors.distance(y, ball.center()) - ball.radius());
    }
    return worst / (1 + Vectors.l1Norm(Vectors.plus(y, 1, shift)));
  }

  @Override
  public String toString() {
    return "%s, %s, %d variables, shift %.0e"
        .formatted(family, status, dimension, Vectors.norm(shift));
  }
}
