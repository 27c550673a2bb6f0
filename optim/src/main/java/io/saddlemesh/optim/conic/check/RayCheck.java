package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.ExactSum;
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
public final class RayCheck {
  private final DoubleDoubleVector direction;
  private final ColumnSums shares;
  private double error;
  private DD slope = DD.ZERO;
  private double slopeSize;

  public RayCheck(double[] direction, int shared) {
    shares = new ColumnSums(shared);
    this.direction = DoubleDoubleVector.of(direction);
  }

  public double slope(AffineRow row) {
    return row.slope(direction).hi();
  }

  public double size(AffineRow row) {
    return row.slopeSize(direction);
  }

  public double[] direction() {
    return direction.hi();
  }

  public void addDefect(double defect, double size) {
    error = Math.max(error, BackwardError.of(defect, size));
  }

  /** Adds this agent's part of the slope of a coupled row. */
  public void addShare(int column, AffineRow share) {
    shares.add(column, share.slope(direction), size(share));
  }

  public void addSlope(double part, double size) {
    slope = slope.add(part);
    slopeSize += size;
  }

  /** This agent's part of the check. */
  public Sums sums() {
    return new Sums(shares.shared(shares.sizes().length), ExactSum.of(slope), slopeSize, error);
  }

  /** The checks of some agents, with their shares in the slopes of the coupled rows. */
  public record Sums(ColumnSums.Shared shares, ExactSum slope, double slopeSize, double error) {
    public Sums plus(Sums other) {
      return new Sums(
          shares.plus(other.shares),
          slope.plus(other.slope),
          slopeSize + other.slopeSize,
          Math.max(error, other.error));
    }

    /** The result, if these are the sums over all agents. */
    public CertificateQuality result(int shared, List<? extends CoupledLimit> coupled) {
      ColumnSums slopes = shares.expand(shared);
      double largest = error;
      for (CoupledLimit row : coupled) {
        double defect = row.excess(slopes.sums().hi()[row.column()]);
        largest = Math.max(largest, BackwardError.of(defect, slopes.sizes()[row.column()]));
      }
      return new CertificateQuality(largest, -slope.hi() / slopeSize);
    }
  }
}
