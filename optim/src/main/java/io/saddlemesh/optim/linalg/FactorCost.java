package io.saddlemesh.optim.linalg;

import io.saddlemesh.common.Text;

/**
 * What one factorisation takes.
 *
 * @param entries of the factor and of the Schur complement that it leaves
 * @param flops its multiplications and additions
 */
public record FactorCost(long entries, double flops) {
  public static final FactorCost NONE = new FactorCost(0, 0);

  /**
   * The most that one agent may be asked for: 0.4 GB in doubles, and about half a minute. The limit
   * is the same on every machine, so that a run is refused everywhere or nowhere.
   */
  public static final FactorCost LIMIT = new FactorCost(50_000_000, 2e11);

  public FactorCost plus(FactorCost other) {
    return new FactorCost(entries + other.entries, flops + other.flops);
  }

  public boolean isAffordable() {
    return entries <= LIMIT.entries && flops <= LIMIT.flops;
  }

  /** The memory in doubles, which is half that in double-double, and the work. */
  public String describe() {
    return "%s MB in %s Gflop"
        .formatted(Text.number(entries * Double.BYTES / 1e6, 3), Text.number(flops / 1e9, 3));
  }
}
