package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.Vectors;
import org.apache.commons.numbers.core.DD;

/**
 * Checks multipliers z in the dual cones as a proof that the constraints have no solution:
 *
 * <pre>
 * in each column   |Aᵀz|_j ≤ error·(|A|ᵀ|z|)_j,       and   bᵀz = −margin·|b|ᵀ|z|.</pre>
 *
 * A feasible x would have (Aᵀz)ᵀx ≤ bᵀz, by Farkas' lemma.
 */
public final class FarkasCheck {
  private final ColumnSums columns;
  private DD offset = DD.ZERO;
  private double offsetSize;

  /**
   * What all agents' checks add up to.
   *
   * @param distance every point is at least so far from some agent's set
   */
  public record Result(CertificateQuality quality, double distance) {}

  public FarkasCheck(int variables) {
    columns = new ColumnSums(variables);
  }

  public void add(AffineRow row, double multiplier) {
    columns.add(row, DD.of(multiplier));
    offset = offset.add(DD.ofProduct(multiplier, row.offset()));
    offsetSize += Math.abs(multiplier * row.offset());
  }

  /** Drops the terms of a variable that the problem to be judged does not have. */
  public void leaveOut(int column) {
    columns.sums().set(column, DD.ZERO);
  }

  /** This agent's part of the check, given the number of shared columns. */
  public Sums sums(int shared) {
    return new Sums(
        columns.shared(shared),
        ExactSum.of(offset),
        offsetSize,
        Vectors.norm(columns.sums().hi()),
        columns.error(shared));
  }

  /**
   * The checks of some agents.
   *
   * @param offset bᵀz
   * @param norms the sum of each agent's ‖Aᵀz‖
   * @param error the largest in their private columns
   */
  public record Sums(
      ColumnSums.Shared columns, ExactSum offset, double offsetSize, double norms, double error) {
    public Sums plus(Sums other) {
      return new Sums(
          columns.plus(other.columns),
          offset.plus(other.offset),
          offsetSize + other.offsetSize,
          norms + other.norms,
          Math.max(error, other.error));
    }

    /** The result, if these are the sums over all agents. */
    public Result result(int shared) {
      double largest = Math.max(columns.expand(shared).error(0), error);
      return new Result(
          new CertificateQuality(largest, -offset.hi() / offsetSize), -offset.hi() / norms);
    }
  }
}
