package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/**
 * Checks a direction d as a ray along which the objective falls without limit:
 *
 * <pre>
 * in each row   a_iᵀd leaves its cone by at most error·|a_i|ᵀ|d|,     dᵀPd ≤ error·|d|ᵀ|P||d|,
 * and the slope far out, qᵀd + Σ h_i∞(a_iᵀd), is −margin times the sum of its terms' sizes.</pre>
 *
 * That proves the problem unbounded only if it also has a feasible point.
 */
final class RayCheck {
  private final DoubleDoubleVector direction;
  private final ColumnSums shares;
  private double error;
  private DD slope = DD.ZERO;
  private double slopeSize;

  RayCheck(double[] direction, int shared) {
    shares = new ColumnSums(shared);
    this.direction = DoubleDoubleVector.of(direction);
  }

  double slope(AffineRow row) {
    return row.slope(direction).hi();
  }

  double size(AffineRow row) {
    return row.slopeSize(direction);
  }

  double[] direction() {
    return direction.hi();
  }

  void addDefect(double defect, double size) {
    error = Math.max(error, BackwardError.of(defect, size));
  }

  /** Adds this agent's part of the slope of a coupled row. */
  void addShare(int column, AffineRow share) {
    shares.add(column, share.slope(direction), size(share));
  }

  void addSlope(double part, double size) {
    slope = slope.add(part);
    slopeSize += size;
  }

  void write(TreeSum out) {
    shares.write(out, shares.sizes().length);
    out.add(slope);
    out.add(slopeSize);
    out.max(error);
  }

  static CertificateQuality read(TreeSum in, List<CoupledRow> coupled) {
    ColumnSums slopes = ColumnSums.read(in);
    double error = in.nextMaximum();
    for (CoupledRow row : coupled) {
      double defect = row.cone.excess(slopes.sums().hi()[row.column]);
      error = Math.max(error, BackwardError.of(defect, slopes.sizes()[row.column]));
    }
    return new CertificateQuality(error, -in.nextSum() / in.nextSum());
  }
}
