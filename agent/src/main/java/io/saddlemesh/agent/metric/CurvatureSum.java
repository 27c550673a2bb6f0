package io.saddlemesh.agent.metric;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.DenseMetric;
import io.saddlemesh.optim.linalg.DiagonalMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.protocol.plan.MetricKind;
import java.util.Arrays;

/**
 * The summed curvature of some agents. It holds only what the kind of metric lets an agent send: a
 * matrix, a diagonal or one number.
 */
final class CurvatureSum implements Curvature {
  /** The ridge on a model's columns, for which rounding is the only danger. */
  private static final double ROW_RIDGE = 1e-11;

  /** The ridge on a matrix term, whose null space may be full of kinks. */
  private static final double MATRIX_RIDGE = 1e-3;

  /** Rows that an agent fits exactly must not make the metric leap. */
  private static final double MOST_NARROWING = 30;

  private final int dimension;
  private final MetricKind kind;
  private final double kinkWidth;
  private double[] diagonal;

  /** The lower triangle without the diagonal, or empty. */
  private double[] offDiagonal = {};

  private Moments rows = Moments.NONE;
  private MaxAffineScaling slopes = new MaxAffineScaling();
  private double kinks;
  private double kinkDistance;

  CurvatureSum(int dimension, MetricKind kind, double kinkWidth) {
    this.dimension = dimension;
    this.kind = kind;
    this.kinkWidth = kinkWidth;
    diagonal = new double[kind == MetricKind.SCALAR ? 1 : dimension];
  }

  static CurvatureSum of(int dimension, MetricKind kind, double[] packed) {
    double[][] parts = PackedArrays.split(packed);
    CurvatureSum sum = new CurvatureSum(dimension, kind, Double.POSITIVE_INFINITY);
    sum.kinks = parts[0][0];
    sum.kinkDistance = parts[0][1];
    sum.diagonal = parts[1];
    sum.offDiagonal = parts[2];
    sum.rows = Moments.of(PackedArrays.split(parts[3]));
    sum.slopes = MaxAffineScaling.of(parts[4]);
    return sum;
  }

  double[] packed() {
    double[] scalars = {kinks, kinkDistance};
    return PackedArrays.join(
        new double[][] {
          scalars, diagonal, offDiagonal, PackedArrays.join(rows.parts()), slopes.packed()
        });
  }

  void add(CurvatureSum other) {
    kinks += other.kinks;
    kinkDistance += other.kinkDistance;
    rows = rows.plus(other.rows);
    slopes.add(other.slopes);
    Vectors.addTo(diagonal, 1, other.diagonal);
    if (other.offDiagonal.length > 0) {
      offDiagonal = Arrays.copyOf(offDiagonal, other.offDiagonal.length);
      Vectors.addTo(offDiagonal, 1, other.offDiagonal);
    }
  }

  @Override
  public void addIdentity(double weight) {
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] += weight;
    }
  }

  @Override
  public void addDiagonal(int coordinate, double weight) {
    if (kind == MetricKind.SCALAR) {
      diagonal[0] += weight / dimension;
    } else {
      diagonal[coordinate] += weight;
    }
  }

  @Override
  public void addMatrix(double[][] matrix) {
    for (int i = 0; i < dimension; i++) {
      addDiagonal(i, matrix[i][i]);
      for (int j = 0; j < i && isFull(); j++) {
        if (matrix[i][j] != 0) {
          if (offDiagonal.length == 0) {
            offDiagonal = new double[Moments.index(dimension - 1, 0)];
          }
          offDiagonal[Moments.index(i - 1, j)] += matrix[i][j];
        }
      }
    }
  }

  @Override
  public boolean isFull() {
    return kind == MetricKind.FULL;
  }

  @Override
  public double kinkWidth() {
    return kinkWidth;
  }

  /** Under a scalar metric the rows shrink to the mean of their diagonal, as one column. */
  @Override
  public void addRows(Moments more) {
    if (kind != MetricKind.SCALAR) {
      rows = rows.plus(more);
      return;
    }
    double trace = more.mass() * (1 + Vectors.dot(more.mean(), more.mean()));
    for (double entry : more.scatter()) {
      trace += entry;
    }
    rows = rows.plus(Moments.massless(1, new double[] {trace / dimension}));
  }

  @Override
  public void addPieces(double[] meanSquares, double spread) {
    if (kind != MetricKind.SCALAR) {
      slopes.addPieces(meanSquares, spread);
    }
  }

  @Override
  public void addNorm(double slope) {
    if (kind != MetricKind.SCALAR) {
      slopes.addNorm(slope);
    }
  }

  @Override
  public void addKinks(int count, double totalDistance) {
    kinks += count;
    double least = Double.isFinite(kinkWidth) ? count * kinkWidth / MOST_NARROWING : 0;
    kinkDistance += Math.max(totalDistance, least);
  }

  /** The mean distance of the rows from their kinks; infinite if there is no such thing. */
  double meanKinkDistance() {
    return kinkDistance > 0 ? kinkDistance / kinks : Double.POSITIVE_INFINITY;
  }

  /** The least balancing factor. Beside a singular matrix, a softer metric drowns in rounding. */
  double leastFactor() {
    return offDiagonal.length > 0 ? 1e-5 : 1e-10;
  }

  /** The sum as a metric. If there is no curvature at all, that is fallback·I. */
  Metric toMetric(double fallback) {
    Moments weighted = kinkDistance > 0 ? rows.times(1 / meanKinkDistance()) : rows;
    double[] weights = weights(weighted, fallback);
    if (kind == MetricKind.SCALAR) {
      return Metric.scalar(dimension, weights[0]);
    }
    boolean centred = weighted.mass() > 0;
    Metric inner =
        weighted.isFull() || offDiagonal.length > 0
            ? new DenseMetric(matrix(weighted, weights, centred))
            : new DiagonalMetric(weights);
    return centred ? new CentredMetric(Arrays.copyOf(weighted.mean(), dimension), inner) : inner;
  }

  /** The diagonal, with a typical weight for each coordinate that has none. */
  private double[] weights(Moments weighted, double fallback) {
    double[] weights = Vectors.times(offDiagonal.length > 0 ? 1 + MATRIX_RIDGE : 1, diagonal);
    slopes.addTo(weights);
    double total = 0;
    for (int j = 0; j < weights.length; j++) {
      weights[j] +=
          j < weighted.features() ? weighted.entry(j, j) * (1 + ROW_RIDGE) : weighted.mass();
      total += weights[j];
    }
    for (int j = 0; j < weights.length; j++) {
      if (!(weights[j] > 0)) {
        double mean = j < weighted.features() ? weighted.mean()[j] : 0;
        double constant = weighted.mass() * mean * mean;
        weights[j] = constant > 0 ? constant : total > 0 ? total / weights.length : fallback;
      }
    }
    return weights;
  }

  private double[][] matrix(Moments weighted, double[] weights, boolean centred) {
    double[][] matrix = new double[dimension][dimension];
    for (int i = 0; i < dimension; i++) {
      matrix[i][i] = weights[i];
      boolean coupled = offDiagonal.length > 0 && !(centred && i == dimension - 1);
      for (int j = 0; j < i; j++) {
        matrix[i][j] = i < weighted.features() ? weighted.entry(i, j) : 0;
        matrix[i][j] += coupled ? offDiagonal[Moments.index(i - 1, j)] : 0;
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }
}
