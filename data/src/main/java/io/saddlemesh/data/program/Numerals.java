package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import com.fasterxml.jackson.core.io.NumberInput;

/** The numbers of LP and MPS files, and the sizes at which they stand for infinity. */
final class Numerals {
  /** CPLEX, HiGHS, SCIP and Xpress take a limit of this size for infinite. */
  private static final double INFINITE = 1e20;

  /** lp_solve and Clp write this for infinity. */
  private static final double USUAL_INFINITY = 1e30;

  private final SourceLines lines;

  Numerals(SourceLines lines) {
    this.lines = lines;
  }

  /** Where the unsigned decimal number at {@code from} ends; {@code from} if there is none. */
  static int end(String text, int from) {
    int point = pastDigits(text, from);
    int end = text.startsWith(".", point) ? pastDigits(text, point + 1) : point;
    if (point == from && end <= from + 1) {
      return from;
    }
    if (text.startsWith("e", end) || text.startsWith("E", end)) {
      int exponent = pastSign(text, end + 1);
      int past = pastDigits(text, exponent);
      return past > exponent ? past : end;
    }
    return end;
  }

  private static int pastSign(String text, int at) {
    return text.startsWith("+", at) || text.startsWith("-", at) ? at + 1 : at;
  }

  private static int pastDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  static boolean isInfinity(String word) {
    return word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
  }

  /** Reads a whole word, which may have a sign or Fortran's D exponent, or name infinity. */
  double parse(String word, long line) {
    int first = pastSign(word, 0);
    String plain = word.replace('D', 'e').replace('d', 'e');
    if (first < word.length() && end(plain, first) == word.length()) {
      return NumberInput.parseDouble(plain, true);
    }
    if (isInfinity(word.substring(first))) {
      return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    throw lines.fault(line, quote(word) + " is not a number");
  }

  /** Reads a coefficient or a constant, which must be finite. */
  double coefficient(String word, long line) {
    double value = parse(word, line);
    if (Math.abs(value) >= INFINITE) {
      throw lines.fault(line, "a coefficient must be below 1e20 in size, not " + quote(word));
    }
    return value;
  }

  /** Reads a bound, a right side or a range, which may be infinite. */
  double limit(String word, long line) {
    double value = parse(word, line);
    if (Math.abs(value) < INFINITE || Double.isInfinite(value)) {
      return value;
    }
    if (Math.abs(value) < USUAL_INFINITY) {
      lines.warn(line, quote(word), "is read as infinite, as is every limit from 1e20 in size");
    } else {
      lines.note(line, quote(word), "is read as infinite");
    }
    return Math.copySign(Double.POSITIVE_INFINITY, value);
  }
}
