package io.saddlemesh.agent.problem;

/**
 * Weighted rows, summed up so that a column's offset costs no digits.
 *
 * @param mass the sum of the weights; 0 for a model without an intercept, whose mean is 0 too
 * @param scatter Σ weight·(row − mean)(row − mean)ᵀ: its lower triangle row by row, or its diagonal
 */
public record Moments(double mass, double[] mean, double[] scatter) {
  public static final Moments NONE = new Moments(0, new double[0], new double[0]);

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
      return new Moments(mass + other.mass, wider.mean, wider.scatter);
    }
    double[] sum = Vectors.plus(scatter, 1, other.scatter);
    if (mass == 0 || other.mass == 0) {
      return new Moments(mass + other.mass, mass == 0 ? other.mean : mean, sum);
    }
    double total = mass + other.mass;
    double[] apart = Vectors.minus(other.mean, mean);
    addOuter(sum, mass * (other.mass / total), apart);
    return new Moments(total, Vectors.plus(mean, other.mass / total, apart), sum);
  }

  /** The moments with every weight multiplied by a factor. */
  public Moments times(double factor) {
    return new Moments(factor * mass, mean, Vectors.times(factor, scatter));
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
}
