package io.saddlemesh.protocol.plan;

/**
 * Which rounds are traced.
 *
 * @param every the distance between traced rounds; 0 to go by {@code digits}
 * @param digits traces the rounds that have at most so many significant digits, or only the powers
 *     of ten if it is 0, so that each tenfold of rounds adds the same number of rows
 * @param staggered moves each round that {@code digits} picks on by the last of those digits: 1000,
 *     1011, 1022, …, 1099, 1100. The gaps then have no common divisor, so the trace cannot fall in
 *     step with an iterate that oscillates. The powers of ten of {@code digits} 0 are not moved
 */
public record TraceRule(long every, int digits, boolean staggered, boolean vectors) {
  /** The first traced round after the given one. Round 0 is always traced. */
  public long after(long round) {
    if (every > 0) {
      return (round / every + 1) * every;
    }
    long stride = 1;
    for (long rest = round; rest >= Math.pow(10, digits); rest /= 10) {
      stride *= 10;
    }
    long leading = round / stride;
    if (!staggered || stride == 1 || digits == 0) {
      return (leading + 1) * stride;
    }
    long next = round % stride < leading % 10 ? leading : leading + 1;
    return next * stride + next % 10;
  }
}
