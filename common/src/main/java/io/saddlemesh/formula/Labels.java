package io.saddlemesh.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Writes values as R does in the names of levels and coefficients. */
public final class Labels {
  /** The significant digits of R's {@code as.character}. */
  private static final int DIGITS = 15;

  private Labels() {}

  public static String ofTruth(double value) {
    return Double.isNaN(value) ? "NA" : value == 0 ? "FALSE" : "TRUE";
  }

  /** A number as a level. A whole number is written in full, as R writes a column of integers. */
  public static String ofLevel(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 0x1p63;
    return whole ? Long.toString((long) value) : ofLiteral(value);
  }

  /** The shorter of the fixed and the scientific form, so that 100000 is 1e+05. */
  static String ofLiteral(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "Inf" : "-Inf";
    }
    BigDecimal rounded = round(value, DIGITS);
    String fixed = rounded.toPlainString();
    return fixed.length() <= scientific(rounded).length() ? fixed : scientific(rounded);
  }

  /** C's format {@code %g}, in which {@code cut} writes its breaks. */
  static String ofBreak(double value, int digits) {
    if (Double.isInfinite(value)) {
      return ofLiteral(value);
    }
    BigDecimal rounded = round(value, digits);
    int exponent = exponent(rounded);
    return exponent < -4 || exponent >= digits ? scientific(rounded) : rounded.toPlainString();
  }

  private static BigDecimal round(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits, RoundingMode.HALF_EVEN))
        .stripTrailingZeros();
  }

  private static int exponent(BigDecimal value) {
    return value.precision() - value.scale() - 1;
  }

  private static String scientific(BigDecimal value) {
    String mantissa = value.scaleByPowerOfTen(-exponent(value)).toPlainString();
    return mantissa + String.format(Locale.ROOT, "e%+03d", exponent(value));
  }
}
