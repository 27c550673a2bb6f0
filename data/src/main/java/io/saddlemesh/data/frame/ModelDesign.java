package io.saddlemesh.data.frame;

import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.stream.IntStream;

/**
 * The rows that a model uses at one site, in the agreed columns and the order of the table.
 *
 * @param matrix its targets are R's y: under the binomial family a proportion, whose trials are in
 *     the weights too; under {@code Surv} the time at which a row ends
 * @param trials the totals of {@code cbind}; otherwise empty
 * @param starts the start times of {@code Surv}; otherwise empty
 * @param strata each row's stratum, numbered from 0 at this site alone; empty without strata
 */
public record ModelDesign(DesignMatrix matrix, double[] trials, double[] starts, int[] strata) {

  /** The matrix with targets of ±1. A proportion becomes a weighted row of each class. */
  public DesignMatrix twoClasses() {
    double[] shares = matrix.targets();
    int[] rows =
        IntStream.range(0, shares.length)
            .flatMap(
                row ->
                    shares[row] > 0 && shares[row] < 1 ? IntStream.of(row, row) : IntStream.of(row))
            .toArray();
    boolean splits = rows.length > shares.length;
    double[] signs = new double[rows.length];
    double[] weights = splits ? new double[rows.length] : matrix.details().weights();
    for (int k = 0; k < rows.length; k++) {
      double share = shares[rows[k]];
      signs[k] = share > 0 && (k == 0 || rows[k - 1] != rows[k]) ? 1 : -1;
      if (splits) {
        double total = matrix.details().weight(rows[k]);
        double part = total * (signs[k] > 0 ? share : 1 - share);
        // A count that went through a proportion is a whole number again.
        boolean whole = part > 0.5 && Math.abs(part - Math.rint(part)) <= 4 * Math.ulp(total);
        weights[k] = whole ? Math.rint(part) : part;
      }
    }
    DesignMatrix x = splits ? matrix.select(rows) : matrix;
    RowDetails details =
        new RowDetails(
            weights, x.details().offsets(), new double[0], 1, false, x.details().dropped());
    return new DesignMatrix(x.features(), signs, x.values(), x.starts(), x.columns(), details);
  }
}
