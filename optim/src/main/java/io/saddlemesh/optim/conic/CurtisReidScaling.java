package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.numbers.core.DD;

/**
 * Estimates the size X_j of each variable and the size Ω of the objective, by Curtis and Reid's
 * least squares on logarithms. In each cone the terms |a_j|·X_j, |b| and Ω/|z| should be alike, and
 * so should |q_j|·X_j, P_jj·X_j² and Ω.
 *
 * <p>One sum over the agents gives the exact minimiser, which follows any change of units. It only
 * places the starting point and the regularisation: the data are never rescaled. Only binary
 * exponents enter it. The unknowns are log₂ Ω, followed by each log₂ X_j, or in the column of an
 * augmented row by the logarithm of its scale.
 */
final class CurtisReidScaling {
  /** Pulls towards 1 a size that the data leave open, and is too weak to move any other. */
  private static final double RIDGE = 1e-9;

  /** Modellers write limits from about this size on where they mean none, such as 999999 or 1e9. */
  private static final double FAR_LIMIT = 1e5;

  /** Such a limit sets a size only where nothing else does. It still outweighs the ridge. */
  private static final double FAR_WEIGHT = 0x1p-20;

  /** The terms of one cone, as unknowns plus known exponents. A constant has the unknown −1. */
  private interface Terms {
    void add(int unknown, double exponent, double weight);
  }

  private final SparseLdl matrix;
  private final DoubleDoubleVector gradient;
  private final int shared;

  CurtisReidScaling(ConicProgram program) {
    matrix = new SparseLdl(program.pattern().withLeadingVariable());
    gradient = DoubleDoubleVector.zeros(program.variables() + 1);
    shared = program.shared() + 1;
  }

  /** Asks that |coefficient|·X^power be Ω. */
  void addCost(int column, int power, double coefficient) {
    if (coefficient != 0) {
      int[] unknowns = {0, column + 1};
      double[] factors = {-1, power};
      DD weight = DD.of(0.5 / power);
      matrix.addOuter(weight, unknowns, factors);
      gradient.add(weight.multiply(Math.getExponent(coefficient)), unknowns, factors, 2);
    }
  }

  /** Adds the squared distances of a cone's terms from their mean. */
  void add(Cone cone) {
    if (cone.column() >= 0) {
      visit(
          cone,
          (unknown, exponent, weight) -> addDistance(unknown, exponent, weight, cone.column() + 1));
      return;
    }
    Map<Integer, Double> counts = new TreeMap<>();
    double[] sums = new double[2];
    visit(
        cone,
        (unknown, exponent, weight) -> {
          sums[0] += weight;
          sums[1] += weight * exponent;
          if (unknown >= 0) {
            counts.merge(unknown, weight, Double::sum);
            matrix.add(unknown, unknown, DD.of(weight));
            gradient.add(unknown, DD.of(weight * exponent));
          }
        });
    int[] unknowns = counts.keySet().stream().mapToInt(Integer::intValue).toArray();
    double[] factors = counts.values().stream().mapToDouble(Double::doubleValue).toArray();
    matrix.addOuter(DD.fromQuotient(-1, sums[0]), unknowns, factors);
    gradient.add(DD.fromQuotient(-sums[1], sums[0]), unknowns, factors, unknowns.length);
  }

  /** Adds the squared distance of a term from a mean that is itself an unknown. */
  private void addDistance(int unknown, double exponent, double weight, int mean) {
    matrix.add(mean, mean, DD.of(weight));
    gradient.add(mean, DD.of(-weight * exponent));
    if (unknown >= 0) {
      matrix.add(unknown, unknown, DD.of(weight));
      matrix.add(unknown, mean, DD.of(-weight));
      gradient.add(unknown, DD.of(weight * exponent));
    }
  }

  private static void visit(Cone cone, Terms terms) {
    visit(terms, 0, 1 / cone.typicalMultiplier(), 1);
    visit(terms, -1, cone.typicalValue(), 1);
    for (AffineRow row : cone.rows()) {
      boolean far = cone.isInequality() && row.offset() >= FAR_LIMIT * Vectors.l1Norm(row.values());
      visit(terms, -1, row.offset(), far ? FAR_WEIGHT : 1);
      for (int k = 0; k < row.columns().length; k++) {
        visit(terms, row.columns()[k] + 1, row.values()[k], 1);
      }
    }
  }

  private static void visit(Terms terms, int unknown, double coefficient, double weight) {
    if (coefficient != 0 && Double.isFinite(coefficient)) {
      terms.add(unknown, Math.getExponent(coefficient), weight);
    }
  }

  /** Eliminates the private variables, after which nothing can be added. */
  void eliminate() {
    addRidge(matrix, shared, gradient.length());
    matrix.eliminate(shared);
  }

  private static void addRidge(SparseLdl matrix, int from, int to) {
    for (int j = from; j < to; j++) {
      matrix.add(j, j, DD.of(RIDGE));
    }
  }

  void write(TreeSum out) {
    out.add(matrix.schurComplement());
    out.add(matrix.reduce(gradient).copy(shared));
  }

  /** The exponents of Ω and the shared variables, from the sum over all agents. */
  static double[] read(TreeSum in, int shared) {
    SparseLdl total = SparseLdl.unpack(shared + 1, in.nextVector());
    addRidge(total, 0, shared + 1);
    total.eliminate(0);
    return Arrays.stream(total.newtonStep(in.nextVector()).hi()).map(Math::rint).toArray();
  }

  /** The exponents of all this agent's unknowns, given the shared ones. */
  double[] extend(double[] exponents) {
    return matrix.extend(DoubleDoubleVector.of(exponents), matrix.reduce(gradient)).hi();
  }

  static double ofObjective(double[] exponents) {
    return power(exponents[0]);
  }

  static double[] ofVariables(double[] exponents) {
    return Arrays.stream(exponents).skip(1).map(CurtisReidScaling::power).toArray();
  }

  /** The geometric mean of a cone's terms. */
  static double of(Cone cone, double[] exponents) {
    if (cone.column() >= 0) {
      return power(exponents[cone.column() + 1]);
    }
    double[] sums = new double[2];
    visit(
        cone,
        (unknown, exponent, weight) -> {
          sums[0] += weight;
          sums[1] += weight * (exponent + (unknown < 0 ? 0 : exponents[unknown]));
        });
    return power(sums[0] > 0 ? sums[1] / sums[0] : 0);
  }

  private static double power(double exponent) {
    return Math.scalb(1.0, (int) Math.rint(exponent));
  }
}
