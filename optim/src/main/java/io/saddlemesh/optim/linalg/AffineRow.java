package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/** The function t(x) = aᵀx − offset, for a sparse a with rising columns. */
public record AffineRow(int[] columns, double[] values, double offset) {
  /** The row that is 0 everywhere. */
  public static final AffineRow ZERO = new AffineRow(new int[0], new double[0], 0);

  /** The row with the nonzero entries of a dense vector. */
  public static AffineRow of(double[] dense, double offset) {
    int[] columns = IntStream.range(0, dense.length).filter(j -> dense[j] != 0).toArray();
    return new AffineRow(
        columns, Arrays.stream(columns).mapToDouble(j -> dense[j]).toArray(), offset);
  }

  /** coefficient·x[column] − offset. */
  public static AffineRow single(int column, double coefficient, double offset) {
    return new AffineRow(new int[] {column}, new double[] {coefficient}, offset);
  }

  /** This row with one more entry, in a later column than all the others. */
  public AffineRow with(int column, double coefficient) {
    int[] wider = Arrays.copyOf(columns, columns.length + 1);
    double[] more = Arrays.copyOf(values, wider.length);
    wider[columns.length] = column;
    more[columns.length] = coefficient;
    return new AffineRow(wider, more, offset);
  }

  /** This row less a constant. */
  public AffineRow minus(double constant) {
    return new AffineRow(columns, values, offset + constant);
  }

  /** −t. */
  public AffineRow negated() {
    return new AffineRow(columns, Vectors.times(-1, values), -offset);
  }

  public DD at(DoubleDoubleVector x) {
    return slope(x).subtract(offset);
  }

  /** t(x) + addend, of which only the result is rounded. */
  public double plus(DoubleDoubleVector x, double addend) {
    return x.dotPlus(columns, values, -1, offset, addend);
  }

  /** aᵀd. */
  public DD slope(DoubleDoubleVector d) {
    return d.dot(columns, values);
  }

  /** |a|ᵀ|x| + |offset|, to which an error in t(x) is compared. */
  public double size(DoubleDoubleVector x) {
    return slopeSize(x) + Math.abs(offset);
  }

  /** |a|ᵀ|d|. */
  public double slopeSize(DoubleDoubleVector d) {
    double size = 0;
    for (int k = 0; k < columns.length; k++) {
      size += Math.abs(values[k] * d.hi()[columns[k]]);
    }
    return size;
  }

  public void addTo(DoubleDoubleVector sum, DD factor) {
    sum.add(factor, columns, values, columns.length);
  }
}
