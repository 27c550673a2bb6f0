package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import io.saddlemesh.data.program.LpLexer.Token;
import io.saddlemesh.data.program.LpLexer.TokenType;
import io.saddlemesh.data.program.ProgramBuilder.Column;
import io.saddlemesh.data.program.ProgramBuilder.Entry;
import java.util.ArrayList;
import java.util.List;

/** Parses the sums of terms in an LP file: the objective, and the left sides of rows. */
final class LpExpression {
  /** The linear terms and the constant of a sum. */
  record Sum(List<Entry> entries, double constant) {}

  private final SourceLines lines;
  private final LpLexer lexer;
  private final ProgramBuilder builder;
  private final Numerals numerals;

  LpExpression(SourceLines lines, LpLexer lexer, ProgramBuilder builder) {
    this.lines = lines;
    this.lexer = lexer;
    this.builder = builder;
    this.numerals = new Numerals(lines);
  }

  /** Reads a sum, which may be empty. The objective's products go straight to the builder. */
  Sum parse(boolean isObjective) {
    List<Entry> entries = new ArrayList<>();
    double constant = 0;
    TokenType first = lexer.peek().type();
    boolean more = first == TokenType.NAME || first == TokenType.NUMBER || lexer.peek().is("[");
    for (; more || lexer.peek().type() == TokenType.SIGN; more = false) {
      double sign = lexer.takeSigns() ? -1 : 1;
      if (lexer.peek().is("[")) {
        if (!isObjective) {
          throw lines.fault(lexer.peek().line(), Unsupported.QUADRATIC_ROW.cause());
        }
        products(sign);
        continue;
      }
      long line = lexer.peek().line();
      boolean numbered = lexer.peek().type() == TokenType.NUMBER;
      double value = sign * coefficient();
      if (numbered && lexer.peek().type() != TokenType.NAME) {
        constant += value;
        continue;
      }
      entries.add(new Entry(variable(), value, line));
      if (lexer.peek().is("^") || lexer.peek().is("*")) {
        throw lines.fault(
            lexer.peek().line(),
            isObjective
                ? "quadratic terms must stand in [ ... ] / 2"
                : Unsupported.QUADRATIC_ROW.cause());
      }
    }
    return new Sum(entries, constant);
  }

  /** Reads {@code [ 2 x ^ 2 + 4 x * y ] / 2}. */
  private void products(double outerSign) {
    lexer.take();
    for (boolean first = true; !lexer.peek().is("]"); first = false) {
      if (!first && lexer.peek().type() != TokenType.SIGN) {
        throw lexer.expected("+, - or ] after a quadratic term");
      }
      double sign = lexer.takeSigns() ? -outerSign : outerSign;
      long line = lexer.peek().line();
      double value = sign * coefficient();
      Column left = variable();
      Column right = left;
      if (lexer.peek().is("*")) {
        lexer.take();
        right = variable();
      } else {
        takeTwo("^", "^ 2 or * in a quadratic term");
      }
      builder.addProduct(left, right, value / 2, line);
    }
    lexer.take();
    // Without the divisor, some solvers halve the terms and others do not.
    takeTwo("/", "/ 2 after the quadratic terms");
  }

  private void takeTwo(String operator, String expected) {
    if (!lexer.peek().is(operator)) {
      throw lexer.expected(expected);
    }
    lexer.take();
    Token two = lexer.peek();
    if (two.type() != TokenType.NUMBER || numerals.parse(two.text(), two.line()) != 2) {
      throw lexer.expected(expected);
    }
    lexer.take();
  }

  private double coefficient() {
    if (lexer.peek().type() != TokenType.NUMBER) {
      return 1;
    }
    Token number = lexer.take();
    return numerals.coefficient(number.text(), number.line());
  }

  /** Reads the name of a variable. */
  Column variable() {
    if (lexer.peek().type() != TokenType.NAME) {
      throw lexer.expected("a variable");
    }
    Token name = lexer.take();
    if (Numerals.isInfinity(name.text()) || name.text().equalsIgnoreCase("nan")) {
      throw lines.fault(name.line(), quote(name.text()) + " is not a finite number, nor a name");
    }
    return builder.column(name.text(), name.line());
  }
}
