package io.saddlemesh.common;

/** Which limits a row of a programme has. */
public enum RowSense {
  EQUAL("="),
  AT_MOST("<="),
  AT_LEAST(">="),
  RANGE("a range"),
  FREE("free");

  private final String symbol;

  RowSense(String symbol) {
    this.symbol = symbol;
  }

  /** A missing limit is infinite. */
  public static RowSense of(double lower, double upper) {
    if (Double.isFinite(lower) && Double.isFinite(upper)) {
      return lower == upper ? EQUAL : RANGE;
    }
    return Double.isFinite(upper) ? AT_MOST : Double.isFinite(lower) ? AT_LEAST : FREE;
  }

  /** The number of constraints that such a row is, of which an equation is one. */
  public int sides() {
    return this == RANGE ? 2 : this == FREE ? 0 : 1;
  }

  public String symbol() {
    return symbol;
  }
}
