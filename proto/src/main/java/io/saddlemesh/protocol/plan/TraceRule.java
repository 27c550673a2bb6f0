package io.saddlemesh.protocol.plan;

/**
 * Which rounds are traced.
 *
 * @param every the distance between traced rounds; 0 to go by {@code digits}
 * @param digits traces the rounds that have at most so many significant digits, or only the powers
 *     of ten if it is 0, so that each tenfold of rounds adds the same number of rows
 */
public record TraceRule(long every, int digits, boolean vectors) {
  /** The first traced round after the given one. Round 0 is always traced. */
  public long after(long round) {
    if (every > 0) {
      return (round / every + 1) * every;
    }
    long stride = 1;
    for (long rest = round; rest >= Math.pow(10, digits); rest /= 10) {
      stride *= 10;
    }
    return (round / stride + 1) * stride;
  }
}
