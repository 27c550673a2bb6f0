package io.saddlemesh.protocol.result;

import io.saddlemesh.common.Text;

/**
 * How far a reported x can be trusted, for those who show it.
 *
 * <p>Released checkpoints hold exactly these components, in this order.
 *
 * @param digits for each coordinate, the significant digits for which there are grounds. In a
 *     programme they are 0 if it cannot be told from 0, and negated if it is not unique
 * @param warning a plain sentence on why x is doubtful although the run succeeded; empty if none
 */
public record Caveats(byte[] digits, String warning) {
  /** For a run that reports no x. */
  public static final Caveats NONE = new Caveats(new byte[0], "");

  /** What is shown without any grounds: one digit would hardly tell two estimates apart. */
  public static final int LEAST_DIGITS = 2;

  public int digitsOf(int coordinate) {
    return coordinate < digits.length ? Math.max(1, Math.abs(digits[coordinate])) : LEAST_DIGITS;
  }

  public boolean isUnique(int coordinate) {
    return coordinate >= digits.length || digits[coordinate] >= 0;
  }

  /** A coordinate's value with the digits for which there are grounds. */
  public String text(int coordinate, double value) {
    boolean vanishes = coordinate < digits.length && digits[coordinate] == 0;
    return Text.significant(vanishes ? 0 : value, digitsOf(coordinate));
  }

  /** The digits of a value that depends on all of x, such as an agent's output. */
  public int fewestDigits() {
    int fewest = digitsOf(0);
    for (int j = 1; j < digits.length; j++) {
      fewest = Math.min(fewest, digitsOf(j));
    }
    return fewest;
  }
}
