package io.saddlemesh.optim.linalg;

/**
 * Weighted rows, summed up so that a column's offset costs no digits.
 *
 * @param mass the sum of the weights; 0 for a model without an intercept, whose mean is 0 too
 * @param rest what rounding cut off the mean
 * @param scatter Σ weight·(row − mean)(row − mean)ᵀ: its lower triangle row by row, or its diagonal
 */
public record Moments(double mass, double[] mean, double[] rest, double[] scatter) {
  public static final Moments NONE = massless(0, new double[0]);

  /** The moments of rows that are not centred. */
  public static Moments massless(int features, double[] scatter) {
    return new Moments(0, new double[features], new double[features], scatter);
  }

  /** The moments whose mean is origin + offset. Only that sum is kept, and neither part. */
  public static Moments about(double mass, double[] origin, double[] offset, double[] scatter) {
    double[] mean = Vectors.plus(origin, 1, offset);
    return new Moments(mass, mean, Vectors.plus(Vectors.minus(origin, mean), 1, offset), scatter);
  }

  /** Reads what {@link #parts} returned. */
  public static Moments of(double[][] parts) {
    return new Moments(parts[0][0], parts[1], parts[2], parts[3]);
  }

  public double[][] parts() {
    return new double[][] {{mass}, mean, rest, scatter};
  }

  /** The place of an entry in a lower triangle, for column ≤ row. */
  public static int index(int row, int column) {
    return (int) ((long) row * (row + 1) / 2) + column;
  }

  public int features() {
    return mean.length;
  }

  public boolean isFull() {
    return scatter.length > mean.length;
  }

  /** An entry of the scatter, for column ≤ row. */
  public double entry(int row, int column) {
    if (isFull()) {
      return scatter[index(row, column)];
    }
    return row == column ? scatter[row] : 0;
  }

  /** The moments of the rows of both, by the pairwise update of Chan, Golub and LeVeque. */
  public Moments plus(Moments other) {
    if (features() == 0 || other.features() == 0) {
      Moments wider = features() == 0 ? other : this;
      return new Moments(mass + other.mass, wider.mean, wider.rest, wider.scatter);
    }
    double[] sum = Vectors.plus(scatter, 1, other.scatter);
    if (mass == 0 || other.mass == 0) {
      Moments heavier = mass == 0 ? other : this;
      return new Moments(heavier.mass, heavier.mean, heavier.rest, sum);
    }
    double total = mass + other.mass;
    double[] apart =
        Vectors.plus(Vectors.minus(other.mean, mean), 1, Vectors.minus(other.rest, rest));
    addOuter(sum, mass * (other.mass / total), apart);
    return about(total, mean, Vectors.plus(rest, other.mass / total, apart), sum);
  }

  /** The moments with every weight multiplied by a factor. */
  public Moments times(double factor) {
    return new Moments(factor * mass, mean, rest, Vectors.times(factor, scatter));
  }

  /** Adds weight·uuᵀ to a scatter of either shape. */
  public static void addOuter(double[] scatter, double weight, double[] u) {
    boolean full = scatter.length > u.length;
    for (int i = 0, k = 0; i < u.length; i++) {
      for (int j = full ? 0 : i; j <= i; j++) {
        scatter[k++] += weight * u[i] * u[j];
      }
    }
  }

  /** The whole symmetric matrix of the first rows of a lower triangle. */
  public static double[][] square(double[] triangle, int size) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = triangle[index(i, j)];
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }
}
