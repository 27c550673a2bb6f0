package io.saddlemesh.data.frame;

import java.math.BigDecimal;

/** The multiples of a step, to which survival times are rounded up. */
public record TimeGrid(double step) {
  /** The bits of an index. They hold the seconds of a thousand years on each side of 0. */
  public static final int BITS = 36;

  private static final long ZERO = 1L << (BITS - 1);

  /** A quotient this near a whole number is that number, as 2.1/0.3 is 7 but for rounding. */
  private static final double ROUNDING = 1e-12;

  private double steps(double time) {
    double steps = time / step;
    return Math.ceil(steps - ROUNDING * Math.abs(steps)) + 0.0; // The sum turns −0 into 0.
  }

  double roundedUp(double time) {
    return steps(time) * step;
  }

  /** Whether a time has an index. */
  boolean holds(double time) {
    return Math.abs(steps(time)) < ZERO;
  }

  /** The number of the multiple that a time is rounded up to. It is above 0 for any time. */
  public long index(double time) {
    return ZERO + (long) steps(time);
  }

  /** The time of an index, as it would be written: three steps of 0.1 are 0.3. */
  public double time(long index) {
    return BigDecimal.valueOf(step).multiply(BigDecimal.valueOf(index - ZERO)).doubleValue();
  }
}
