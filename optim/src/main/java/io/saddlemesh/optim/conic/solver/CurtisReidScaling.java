package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.Cone;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.QuadraticObjective;
import io.saddlemesh.optim.conic.check.ProblemScales;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.FactorCost;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseEntries;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.SparsityPattern;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/**
 * Estimates the size X_j of each variable and the size Ω of the objective, by Curtis and Reid's
 * least squares on logarithms. In each cone the terms |a_j|·X_j, |b| and Ω/|z| should be alike, and
 * so should |q_j|·X_j, P_jj·X_j² and Ω.
 *
 * <p>One sum over the agents gives the exact minimiser, which follows any change of units. It only
 * places the starting point and the regularisation: the data are never rescaled. Only binary
 * exponents enter it. The unknowns are each log₂ X_j, or in the column of an augmented row the
 * logarithm of its scale. Their equations have the pattern of the Newton system, with a border for
 * log₂ Ω.
 */
final class CurtisReidScaling implements QuadraticObjective.Monomials {
  /** Pulls towards 1 a size that the data leave open, and is too weak to move any other. */
  private static final double RIDGE = 1e-9;

  /** Modellers write limits from about this size on where they mean none, such as 999999 or 1e9. */
  private static final double FAR_LIMIT = 1e5;

  /** Such a limit sets a size only where nothing else does. It still outweighs the ridge. */
  private static final double FAR_WEIGHT = 0x1p-20;

  /** So many operations take a few milliseconds in either precision. */
  private static final double CHEAP_FLOPS = 1e6;

  /** Stands for log₂ Ω in place of a column. */
  private static final int OBJECTIVE = -1;

  /** Stands for no unknown at all. */
  private static final int CONSTANT = -2;

  /** The terms of one cone, as unknowns plus known exponents. */
  private interface Terms {
    void add(int unknown, double exponent, double weight);
  }

  /** The binary exponents of Ω and of the columns' scales. */
  record Exponents(double objective, double[] columns) {
    ProblemScales scales() {
      return new ProblemScales(
          power(objective), Arrays.stream(columns).map(CurtisReidScaling::power).toArray());
    }

    /** The geometric mean of a cone's terms. */
    double scaleOf(Cone cone) {
      if (cone.column() >= 0) {
        return power(columns[cone.column()]);
      }
      double[] sums = new double[2];
      visit(
          cone,
          (unknown, exponent, weight) -> {
            double known = unknown >= 0 ? columns[unknown] : unknown == OBJECTIVE ? objective : 0;
            sums[0] += weight;
            sums[1] += weight * (exponent + known);
          });
      return power(sums[0] > 0 ? sums[1] / sums[0] : 0);
    }
  }

  private final SparsityPattern pattern;
  private final SparseLdl matrix;
  private final int shared;

  /** The last entry of each belongs to log₂ Ω. */
  private final DoubleDoubleVector border;

  private final DoubleDoubleVector gradient;

  CurtisReidScaling(ConicProgram program) {
    pattern = program.pattern();
    matrix = SparseLdl.zeros(pattern, precisionFor(pattern.cost()));
    border = DoubleDoubleVector.zeros(pattern.size() + 1);
    gradient = DoubleDoubleVector.zeros(pattern.size() + 1);
    shared = program.shared();
  }

  /**
   * Doubles are exact enough for an estimate, but could round a tie between exponents either way.
   */
  private static Precision precisionFor(FactorCost cost) {
    return cost.flops() <= CHEAP_FLOPS ? Precision.DOUBLE_DOUBLE : Precision.DOUBLE;
  }

  private void addEntry(int one, int other, DD value) {
    if (one >= 0 && other >= 0) {
      matrix.add(one, other, value);
    } else if (one != CONSTANT && other != CONSTANT) {
      border.add(indexOf(Math.max(one, other)), value);
    }
  }

  private void addGradient(int unknown, DD value) {
    if (unknown != CONSTANT) {
      gradient.add(indexOf(unknown), value);
    }
  }

  private int indexOf(int unknown) {
    return unknown == OBJECTIVE ? pattern.size() : unknown;
  }

  /** Asks that |coefficient|·X^power be Ω. */
  @Override
  public void addCost(int column, int power, double coefficient) {
    if (coefficient != 0) {
      addDistance(column, power, Math.getExponent(coefficient), 0.5 / power, OBJECTIVE);
    }
  }

  /** Adds the squared distances of a cone's terms from their mean. */
  void add(Cone cone) {
    if (cone.column() >= 0) {
      visit(
          cone,
          (unknown, exponent, weight) -> addDistance(unknown, 1, exponent, weight, cone.column()));
      return;
    }
    // The weights of all terms, of their exponents, and of the objective's term.
    double[] sums = new double[3];
    visit(
        cone,
        (unknown, exponent, weight) -> {
          sums[0] += weight;
          sums[1] += weight * exponent;
          sums[2] += unknown == OBJECTIVE ? weight : 0;
          addEntry(unknown, unknown, DD.of(weight));
          addGradient(unknown, DD.of(weight * exponent));
        });
    if (sums[0] == 0) {
      return;
    }
    DD share = DD.fromQuotient(-1, sums[0]);
    AffineRow counts = counts(cone.rows());
    matrix.addOuter(share, counts.columns(), counts.values());
    counts.addTo(gradient, share.multiply(sums[1]));
    if (sums[2] > 0) {
      AffineRow withObjective = counts.with(indexOf(OBJECTIVE), sums[2]);
      withObjective.addTo(border, share.multiply(sums[2]));
      addGradient(OBJECTIVE, share.multiply(sums[1]).multiply(sums[2]));
    }
  }

  /** For each column, the number of the rows that have a term in it. */
  private AffineRow counts(List<AffineRow> rows) {
    if (rows.size() == 1) {
      double[] ones = rows.get(0).values().clone();
      Arrays.setAll(ones, k -> ones[k] == 0 ? 0 : 1);
      return new AffineRow(rows.get(0).columns(), ones, 0);
    }
    DoubleDoubleVector counts = DoubleDoubleVector.zeros(pattern.size());
    rows.forEach(row -> counts(List.of(row)).addTo(counts, DD.ONE));
    return AffineRow.of(counts.hi(), 0);
  }

  /** Adds weight/2·(power·unknown + exponent − mean)², for a mean that is itself an unknown. */
  private void addDistance(int unknown, int power, double exponent, double weight, int mean) {
    addEntry(mean, mean, DD.of(weight));
    addEntry(unknown, unknown, DD.of(weight * power * power));
    addEntry(unknown, mean, DD.of(-weight * power));
    addGradient(mean, DD.of(-weight * exponent));
    addGradient(unknown, DD.of(weight * power * exponent));
  }

  private static void visit(Cone cone, Terms terms) {
    visit(terms, OBJECTIVE, 1 / cone.typicalMultiplier(), 1);
    visit(terms, CONSTANT, cone.typicalValue(), 1);
    for (AffineRow row : cone.rows()) {
      boolean far = cone.isInequality() && row.offset() >= FAR_LIMIT * Vectors.l1Norm(row.values());
      visit(terms, CONSTANT, row.offset(), far ? FAR_WEIGHT : 1);
      for (int k = 0; k < row.columns().length; k++) {
        visit(terms, row.columns()[k], row.values()[k], 1);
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
    addRidge(matrix, shared, pattern.size());
    matrix.eliminate(new BitSet());
  }

  private static void addRidge(SparseLdl matrix, int from, int to) {
    for (int j = from; j < to; j++) {
      matrix.add(j, j, RIDGE);
    }
  }

  private DoubleDoubleVector reduce(DoubleDoubleVector bordered) {
    return matrix.reduce(bordered.copy(pattern.size()));
  }

  Answer.Scaling sums(RootColumns columns, SparseEntries.Places places) {
    return new Answer.Scaling(
        matrix.schurComplement(places), rightSide(border, columns), rightSide(gradient, columns));
  }

  private Answer.RightSide rightSide(DoubleDoubleVector bordered, RootColumns columns) {
    DoubleDoubleVector reduced = reduce(bordered);
    DD last =
        bordered.get(pattern.size()).subtract(matrix.eliminatedProduct(reduce(border), reduced));
    return new Answer.RightSide(columns.toRoot(reduced), ExactSum.of(last));
  }

  /** The whole exponents of Ω and the root's columns, from the sums over all agents. */
  static Exponents solve(Answer.Scaling sums, RootMatrix root, int shared) {
    SparseLdl total = root.load(sums.matrix(), precisionFor(root.cost()));
    addRidge(total, 0, shared);
    total.eliminate(new BitSet());
    DoubleDoubleVector border = total.reduce(sums.border().reduced().toVector(root.size()));
    DoubleDoubleVector gradient = total.reduce(sums.gradient().reduced().toVector(root.size()));
    DD curvature =
        sums.border().product().value().subtract(total.eliminatedProduct(border, border));
    DD slope =
        sums.gradient().product().value().subtract(total.eliminatedProduct(border, gradient));
    DD objective = slope.divide(curvature.abs().add(RIDGE)).negate();
    gradient.add(objective, border, root.size());
    double[] columns = total.extend(DoubleDoubleVector.zeros(0), gradient).hi();
    return new Exponents(
        Math.rint(objective.hi()), Arrays.stream(columns).map(Math::rint).toArray());
  }

  /** The exponents of all this agent's columns, given the root's. */
  Exponents extend(Exponents root, RootColumns columns) {
    DoubleDoubleVector reduced = reduce(gradient);
    reduced.add(root.objective(), reduce(border));
    DoubleDoubleVector known = columns.fromRoot(DoubleDoubleVector.of(root.columns()));
    return new Exponents(root.objective(), matrix.extend(known, reduced).hi());
  }

  private static double power(double exponent) {
    return Math.scalb(1.0, (int) Math.rint(exponent));
  }
}
