package io.saddlemesh.optim.linalg;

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

  /** The memory of the entries in doubles. Double-double takes twice as much. */
  public long bytes() {
    return entries * Double.BYTES;
  }
}
