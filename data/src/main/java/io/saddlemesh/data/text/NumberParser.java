package io.saddlemesh.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import io.saddlemesh.common.Spelling;

/**
 * Reads decimal numbers, correctly rounded and the same in every locale. Anything that is not a
 * finite number gives NaN. Not thread-safe.
 */
public final class NumberParser {
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final int DIGITS_IN_LONG = 19;
  private static final int LONGEST = 1100;
  private static final int HUGE_EXPONENT = 100_000;

  private final char[] chars = new char[LONGEST];
  private int end;
  private int grouped;

  /** Where the last number that was scanned ends. */
  public int end() {
    return end;
  }

  /** How many numbers had thousands separators since the last call. */
  public int takeGroupedCount() {
    int count = grouped;
    grouped = 0;
    return count;
  }

  /** Reads the plain number that starts at {@code from}. A line end must follow in the array. */
  public double scan(byte[] bytes, int from, byte mark) {
    byte sign = bytes[from];
    int first = sign == '-' || sign == '+' ? from + 1 : from;
    int at = first;
    long significand = 0;
    for (char digit; (digit = (char) (bytes[at] - '0')) < 10; at++) {
      significand = significand * 10 + digit;
    }
    int digits = at - first;
    int exponent = 0;
    if (bytes[at] == mark) {
      int fraction = ++at;
      for (char digit; (digit = (char) (bytes[at] - '0')) < 10; at++) {
        significand = significand * 10 + digit;
      }
      exponent = fraction - at;
      digits -= exponent;
    }
    end = at;
    if (digits == 0) {
      return Double.NaN;
    }
    if ((bytes[at] | 0x20) == 'e') {
      exponent += scanExponent(bytes, at + 1);
    }
    double value = digits <= DIGITS_IN_LONG ? round(significand, exponent) : Double.NaN;
    if (Double.isNaN(value)) {
      return roundSlowly(bytes, from, mark);
    }
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(value) | (sign == '-' ? Long.MIN_VALUE : 0));
  }

  /** The double nearest to an unsigned significand times a power of ten; NaN if in doubt. */
  private static double round(long significand, int exponent) {
    if (Math.abs(exponent) >= POWERS_OF_TEN.length) {
      return Double.NaN;
    }
    double power = POWERS_OF_TEN[Math.abs(exponent)];
    if (significand >>> 53 == 0) {
      // Both operands are exact, so the one operation rounds correctly (Clinger's fast path).
      return exponent < 0 ? (double) significand / power : (double) significand * power;
    }
    if (exponent > 0) {
      return Double.NaN;
    }
    // The high part and its remainder are exact, so the rest is off by under 2^-51 of itself.
    // If both ends of a wider interval round to the same double, so does the true value.
    double high = (double) (significand >>> 11) * 2048;
    double quotient = high / power;
    double rest = (Math.fma(-quotient, power, high) + (double) (significand & 2047)) / power;
    double value = quotient + rest * (1 + 0x1p-48);
    return value == quotient + rest * (1 - 0x1p-48) ? value : Double.NaN;
  }

  /** Reads what follows an e, and moves the end past it unless it has no digits. */
  private int scanExponent(byte[] bytes, int from) {
    int at = bytes[from] == '-' || bytes[from] == '+' ? from + 1 : from;
    int exponent = 0;
    for (char digit; (digit = (char) (bytes[at] - '0')) < 10; end = ++at) {
      exponent = Math.min(exponent * 10 + digit, HUGE_EXPONENT);
    }
    return bytes[from] == '-' ? -exponent : exponent;
  }

  private double roundSlowly(byte[] bytes, int from, byte mark) {
    int length = end - from;
    if (length > LONGEST) {
      return Double.NaN;
    }
    for (int i = 0; i < length; i++) {
      byte b = bytes[from + i];
      chars[i] = b == mark ? '.' : (char) b;
    }
    double value = NumberInput.parseDouble(chars, 0, length, true);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /**
   * Reads a whole cell as people and programs write it: also with thousands separators, a
   * typographic minus, full-width digits or Fortran's D exponent, and TRUE and FALSE as 1 and 0.
   */
  public double parse(String cell, DecimalMark mark) {
    double value = whole(cell, mark);
    if (!Double.isNaN(value) || cell.isEmpty()) {
      return value;
    }
    if (Character.isLetter(cell.charAt(0))) {
      return cell.equalsIgnoreCase("true") ? 1 : cell.equalsIgnoreCase("false") ? 0 : Double.NaN;
    }
    String ascii = toAscii(cell);
    String plain = ungroup(ascii, mark);
    value = whole(plain, mark);
    grouped += !Double.isNaN(value) && plain.length() < ascii.length() ? 1 : 0;
    return value;
  }

  /** Whether the cell is a number under either decimal mark. */
  public boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, DecimalMark.POINT))
        || !Double.isNaN(parse(cell, DecimalMark.COMMA));
  }

  private double whole(String text, DecimalMark mark) {
    byte[] bytes = (text + "\n").getBytes(UTF_8);
    double value = scan(bytes, 0, mark.symbol);
    return end == bytes.length - 1 && !text.endsWith(",") ? value : Double.NaN;
  }

  private static String toAscii(String cell) {
    char[] text = Spelling.narrow(cell).toCharArray();
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      if (c == '−' || c == '–') {
        text[i] = '-';
      } else if (c == '’') {
        text[i] = '\'';
      } else if ((c == 'D' || c == 'd')
          && (cell.startsWith("+", i + 1) || cell.startsWith("-", i + 1))) {
        text[i] = 'e';
      }
    }
    return new String(text);
  }

  /** Drops the thousands separators if they are all of one kind and three digits apart. */
  private static String ungroup(String text, DecimalMark mark) {
    int first = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int at = pastDigits(text, first);
    if (at == first || at > first + 3 || at == text.length() || text.charAt(first) == '0') {
      return text;
    }
    char separator = text.charAt(at);
    if (separator != mark.thousands && separator != ' ' && separator != '\'') {
      return text;
    }
    StringBuilder plain = new StringBuilder().append(text, 0, at);
    for (; at < text.length() && text.charAt(at) == separator; at += 4) {
      if (pastDigits(text, at + 1) != at + 4) {
        return text;
      }
      plain.append(text, at + 1, at + 4);
    }
    boolean couldBeFraction = separator == ',' && at == text.length() && at - plain.length() == 1;
    boolean exponentFollows = at < text.length() && text.charAt(at) != mark.symbol;
    return exponentFollows || (couldBeFraction && mark == DecimalMark.UNSETTLED)
        ? text
        : plain.append(text, at, text.length()).toString();
  }

  private static int pastDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
