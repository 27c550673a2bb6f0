package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.SparsityPattern;
import io.saddlemesh.optim.linalg.SymmetricGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One agent's problem in conic form: a convex quadratic plus terms of one row each, subject to rows
 * in cones. Its first columns are shared by all agents: the variables, and then one for each
 * coupled row. Any further ones are its own variables, or belong to an {@link AugmentedRow}.
 *
 * <p>A method that adds a linear constraint returns the index of its multiplier.
 */
public final class ConicProgram {
  /** An entry of a named by-product, to which the slope of a term adds. */
  private record Output(String name, int index, DoubleSupplier slope) {}

  /**
   * With more private entries than this, aDaᵀ has more of them than an augmented row has. With
   * separators the shared entries count too, since the row may then be left to the root.
   */
  private static final int MOST_ELIMINATED = 2;

  /**
   * With separators, a private unknown is eliminated only while it has at most so many neighbours.
   * A higher limit keeps fewer of them, but makes the Schur complement denser.
   */
  private static final int SEPARATOR_DEGREE = 64;

  private final QuadraticObjective quadratic = new QuadraticObjective();
  private final List<Cone> cones = new ArrayList<>();
  private final List<CoupledRow> coupled = new ArrayList<>();

  private final BitSet multipliers = new BitSet();

  private final List<Output> outputs = new ArrayList<>();
  private final int sharedVariables;
  private final int shared;
  private final boolean isDense;
  private final boolean separators;
  private @Nullable SparsityPattern pattern;
  private int variables;

  /** A problem of terms or rows of data, which may join every pair of its shared variables. */
  public ConicProgram(int shared) {
    this(shared, 0, true, false);
  }

  /**
   * A sparse problem. Every agent must add the given number of coupled rows, of the same kinds in
   * the same order.
   *
   * @param separators whether private unknowns may stay uneliminated, to keep the Schur complement
   *     sparse
   */
  public ConicProgram(int sharedVariables, int coupledRows, boolean separators) {
    this(sharedVariables, coupledRows, false, separators);
  }

  private ConicProgram(int sharedVariables, int coupledRows, boolean isDense, boolean separators) {
    this.isDense = isDense;
    this.separators = separators;
    this.sharedVariables = sharedVariables;
    shared = sharedVariables + coupledRows;
    variables = shared;
    multipliers.set(sharedVariables, shared);
  }

  public int sharedVariables() {
    return sharedVariables;
  }

  /** The number of shared columns. */
  public int shared() {
    return shared;
  }

  public int variables() {
    return variables;
  }

  /** Adds a private variable with a linear cost, and returns its column. */
  public int addVariable(double cost) {
    addCost(variables, cost);
    return variables++;
  }

  public void addCost(int column, double cost) {
    quadratic.add(column, AffineRow.ZERO.minus(-cost));
  }

  /** Adds coefficient·x[first]·x[second]. Together such terms must be convex. */
  public void addProduct(int first, int second, double coefficient) {
    if (first == second) {
      quadratic.add(first, AffineRow.single(first, 2 * coefficient, 0));
    } else {
      quadratic.add(first, AffineRow.single(second, coefficient, 0));
      quadratic.add(second, AffineRow.single(first, coefficient, 0));
    }
  }

  /** Adds factor·coefficientsᵀx. */
  public void addLinear(double factor, double[] coefficients) {
    for (int j = 0; j < coefficients.length; j++) {
      addCost(j, factor * coefficients[j]);
    }
  }

  /** Adds weight/2·‖x − center‖², in as many variables as the center has. */
  public void addSquaredDistance(double weight, double[] center) {
    for (int j = 0; j < center.length && weight > 0; j++) {
      quadratic.add(j, AffineRow.single(j, weight, weight * center[j]));
    }
  }

  /** Adds ½xᵀ·matrix·x, for a symmetric positive semidefinite matrix. */
  public void addQuadratic(double[][] matrix) {
    for (int j = 0; j < matrix.length; j++) {
      quadratic.add(j, AffineRow.of(matrix[j], 0));
    }
  }

  /** Adds the largest zt − curvature/2·z² over z in [low, high], where t is the row. */
  public void addPiecewise(AffineRow row, double low, double high, double curvature) {
    piecewise(row, low, high, curvature);
  }

  /** Adds such a term, and adds its maximiser z to an entry of a by-product. */
  public void addPiecewise(
      AffineRow row, double low, double high, double curvature, String output, int index) {
    outputs.add(new Output(output, index, piecewise(row, low, high, curvature)));
  }

  private DoubleSupplier piecewise(AffineRow row, double low, double high, double curvature) {
    if (low < high) {
      IntervalCone cone = new IntervalCone(row, low, high, curvature);
      cones.add(cone);
      return cone::slope;
    }
    for (int k = 0; k < row.columns().length; k++) {
      addCost(row.columns()[k], low * row.values()[k]);
    }
    return () -> low;
  }

  /** Adds a smooth function of a row. */
  public void addSmooth(AffineRow row, SmoothFunction function, double target) {
    cones.add(new SmoothCone(row, function, target));
  }

  public int requireZero(AffineRow row) {
    return require(new ZeroCone(row));
  }

  public int requireNonpositive(AffineRow row) {
    return require(new NonnegativeCone(row));
  }

  private int require(LinearCone cone) {
    int[] columns = cone.row.columns();
    int deciding = columns.length - 1 - MOST_ELIMINATED;
    if (deciding >= 0 && (separators || columns[deciding] >= shared)) {
      multipliers.set(variables);
      cones.add(new AugmentedRow(cone, cone.row, variables++));
    } else {
      cones.add(cone);
    }
    return cones.size() - 1;
  }

  /** Adds this agent's share of a row whose sum over all agents is zero. */
  public int coupleZero(AffineRow share) {
    return couple(new ZeroCone(AffineRow.ZERO), share);
  }

  /** Adds this agent's share of a row whose sum over all agents is not positive. */
  public int coupleNonpositive(AffineRow share) {
    return couple(new NonnegativeCone(AffineRow.ZERO), share);
  }

  private int couple(LinearCone cone, AffineRow share) {
    CoupledRow row = new CoupledRow(cone, share, sharedVariables + coupled.size());
    coupled.add(row);
    cones.add(row);
    return cones.size() - 1;
  }

  /** Requires lower ≤ x ≤ upper, in as many variables as the bounds have. */
  public void requireBounds(double[] lower, double[] upper) {
    for (int j = 0; j < lower.length; j++) {
      if (lower[j] == upper[j]) {
        requireZero(AffineRow.single(j, 1, upper[j]));
        continue;
      }
      if (Double.isFinite(lower[j])) {
        requireNonpositive(AffineRow.single(j, -1, -lower[j]));
      }
      if (Double.isFinite(upper[j])) {
        requireNonpositive(AffineRow.single(j, 1, upper[j]));
      }
    }
  }

  /** Requires ‖x − center‖ + row ≤ 0. */
  public void requireNorm(double[] center, AffineRow row) {
    List<AffineRow> rows = new ArrayList<>(List.of(row));
    for (int j = 0; j < center.length; j++) {
      rows.add(AffineRow.single(j, 1, center[j]));
    }
    cones.add(new SecondOrderCone(rows));
  }

  /** The term |slope·x[column]|, for a solver's own use. */
  public static Cone absoluteValue(int column, double slope) {
    return new IntervalCone(AffineRow.single(column, 1, 0), -slope, slope, 0);
  }

  public boolean allowsSeparators() {
    return separators;
  }

  public QuadraticObjective quadratic() {
    return quadratic;
  }

  /** The cones, in the order of their multipliers. */
  public List<Cone> cones() {
    return Collections.unmodifiableList(cones);
  }

  public List<CoupledRow> coupled() {
    return Collections.unmodifiableList(coupled);
  }

  /** The columns that belong to rows, and not to variables. The caller must not change them. */
  public BitSet multipliers() {
    return multipliers;
  }

  /** Where the Newton system and its factor have entries. Nothing can be added afterwards. */
  public SparsityPattern pattern() {
    if (pattern == null) {
      int mostDegree = separators ? SEPARATOR_DEGREE : Integer.MAX_VALUE;
      pattern =
          isDense && variables == shared
              ? SparsityPattern.dense(shared, shared)
              : SparsityPattern.of(graph(), shared, mostDegree);
    }
    return pattern;
  }

  private SymmetricGraph graph() {
    SymmetricGraph graph = new SymmetricGraph(variables);
    quadratic.addTo(graph);
    for (Cone cone : cones) {
      List<AffineRow> rows = cone.rows();
      int[] columns =
          rows.size() == 1
              ? rows.get(0).columns()
              : rows.stream().flatMapToInt(row -> Arrays.stream(row.columns())).toArray();
      if (cone.column() < 0) {
        graph.joinAll(columns);
        continue;
      }
      for (int j : columns) {
        graph.join(j, cone.column());
      }
      if (rows.get(0).offset() != 0) {
        graph.join(cone.column(), cone.column());
      }
    }
    return graph;
  }

  /** The by-products of the terms, at the cones' present multipliers. */
  public Map<String, double[]> outputs() {
    Map<String, double[]> named = new TreeMap<>();
    for (Output output : outputs) {
      double[] values = named.computeIfAbsent(output.name(), name -> new double[shared]);
      values[output.index()] += output.slope().getAsDouble();
    }
    return named;
  }
}
