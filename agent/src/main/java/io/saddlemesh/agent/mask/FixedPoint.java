package io.saddlemesh.agent.mask;

/**
 * A double as an integer modulo 2^(64·words), in which sums are exact and masks cancel exactly.
 * Words run from the least significant, and the bits are, from the lowest:
 *
 * <pre>
 * 10  a count of the terms that were not finite
 * 10  a count of the terms that did not fit
 *     the value in units of 2^lowest, in two's complement, with 10 bits to spare for carries
 * </pre>
 *
 * Nothing is rounded on the way in: a value fits exactly, or is counted and replaced by noise.
 * Without the noise, the sum of the other terms would show, and a later full sum would give the
 * missing term away.
 */
public enum FixedPoint {
  /** Holds every double from 2^−92 to 2^81 in size, which is 2e-28 to 2e24. */
  NARROW(4, -144),
  /** Holds every finite double. */
  WIDE(34, -1074);

  /** Enough to count, and to add, up to 1,023 terms. */
  private static final int COUNT_BITS = 10;

  private static final int VALUE_BIT = 2 * COUNT_BITS;
  private static final long NOT_FINITE = 1;
  private static final long NO_FIT = 1L << COUNT_BITS;
  private static final long COUNTS = (1L << VALUE_BIT) - 1;
  private static final int FRACTION_BITS = 52;

  private final int words;
  private final int lowest;

  FixedPoint(int words, int lowest) {
    this.words = words;
    this.lowest = lowest;
  }

  public int words() {
    return words;
  }

  /** Writes a value into words that are zero, or else the secret noise from the same place. */
  public void write(double value, long[] into, int at, long[] noise) {
    if (value == 0 || (Double.isFinite(value) && writeExactly(value, into, at))) {
      return;
    }
    for (int k = at; k < at + words; k++) {
      into[k] = noise[k];
    }
    into[at] = (into[at] & ~COUNTS) | (Double.isFinite(value) ? NO_FIT : NOT_FINITE);
  }

  private boolean writeExactly(double value, long[] into, int at) {
    int unit = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - FRACTION_BITS;
    long digits = (long) Math.scalb(Math.abs(value), -unit);
    int zeros = Long.numberOfTrailingZeros(digits);
    digits >>= zeros;
    int from = VALUE_BIT + unit + zeros - lowest;
    int to = from + Long.SIZE - Long.numberOfLeadingZeros(digits);
    if (from < VALUE_BIT || to >= words * Long.SIZE - COUNT_BITS) {
      return false;
    }
    long signed = value < 0 ? -digits : digits;
    int word = from / Long.SIZE;
    int shift = from % Long.SIZE;
    into[at + word] = signed << shift;
    for (int k = word + 1; k < words; k++) {
      into[at + k] = signed >> (k == word + 1 && shift > 0 ? Long.SIZE - shift : Long.SIZE - 1);
    }
    return true;
  }

  /** Adds a number to another, or subtracts it. */
  public void add(long[] sum, long[] term, int at, boolean subtract) {
    long flip = subtract ? -1 : 0;
    long carry = subtract ? 1 : 0;
    for (int k = at; k < at + words; k++) {
      long a = sum[k];
      long b = term[k] ^ flip;
      sum[k] = a + b + carry;
      carry = ((a & b) | ((a | b) & ~sum[k])) >>> (Long.SIZE - 1);
    }
  }

  /** The double nearest to a sum; +∞ if a term was not finite, and else NaN if one did not fit. */
  public double read(long[] sum, int at) {
    if ((sum[at] & COUNTS) != 0) {
      return (sum[at] & (NO_FIT - 1)) != 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    long sign = sum[at + words - 1] >> (Long.SIZE - 1);
    int top = words - 1;
    while (top > 0 && sum[at + top] == sign) {
      top--;
    }
    // Keeps 62 bits, of which the last is set if any is cut off, so that one rounding is right.
    int length = (top + 1) * Long.SIZE - Long.numberOfLeadingZeros(sum[at + top] ^ sign);
    int cut = Math.max(0, length - 62);
    int word = cut / Long.SIZE;
    int shift = cut % Long.SIZE;
    long above = word + 1 < words ? sum[at + word + 1] : sign;
    long kept = (sum[at + word] >>> shift) | (shift == 0 ? 0 : above << (Long.SIZE - shift));
    long below = sum[at + word] & ((1L << shift) - 1);
    for (int k = 0; k < word; k++) {
      below |= sum[at + k];
    }
    return Math.scalb((double) (below == 0 ? kept : kept | 1), cut + lowest - VALUE_BIT);
  }
}
