package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import io.saddlemesh.data.program.LpExpression.Sum;
import io.saddlemesh.data.program.LpLexer.Token;
import io.saddlemesh.data.program.LpLexer.TokenType;
import io.saddlemesh.data.program.ProgramBuilder.Column;
import io.saddlemesh.optim.program.QuadraticProgram;

/** Parses a CPLEX LP file: its sections, rows and bounds. */
final class LpParser {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final SourceLines lines;
  private final LpLexer lexer;
  private final ProgramBuilder builder;
  private final LpExpression expression;
  private final Numerals numerals;
  private final boolean relaxes;

  LpParser(SourceLines lines, boolean relaxes) {
    this.relaxes = relaxes;
    this.lines = lines;
    this.lexer = new LpLexer(lines);
    this.builder = new ProgramBuilder(lines, true);
    this.expression = new LpExpression(lines, lexer, builder);
    this.numerals = new Numerals(lines);
  }

  QuadraticProgram parse() {
    boolean maximises = sense();
    Sum objective = objective();
    builder.setCosts(objective.entries());
    if (lexer.peek().section() == LpSection.ROWS) {
      lexer.take();
      statements(this::row);
    }
    while (lexer.peek().section() != LpSection.END) {
      laterSection();
    }
    lexer.take();
    if (lexer.peek().type() != TokenType.END_OF_FILE) {
      throw lexer.expected("nothing after End");
    }
    builder.columns().stream().filter(Column::hasOnlyUpperBound).forEach(this::settleLowerBound);
    return builder.build(maximises, objective.constant());
  }

  private boolean sense() {
    Token first = lexer.peek();
    if (first.is("/")
        || (first.type() == TokenType.LABEL && first.text().matches("(?i)m(in|ax).*"))) {
      throw lines.fault(
          first.line(),
          "this looks like lp_solve's LP format, not CPLEX's; convert it with lp_solve -wfmps");
    }
    if (first.section() != LpSection.MINIMIZE && first.section() != LpSection.MAXIMIZE) {
      throw lexer.expected("Minimize or Maximize to start an LP file, or NAME for an MPS file");
    }
    return lexer.take().section() == LpSection.MAXIMIZE;
  }

  private Sum objective() {
    Token first = lexer.peek();
    if (first.text().equalsIgnoreCase("multi-objectives")
        || (first.text().equalsIgnoreCase("multi")
            && lexer.peek(2).text().equalsIgnoreCase("objectives"))) {
      throw lines.fault(first.line(), Unsupported.OBJECTIVES.cause());
    }
    if (first.type() == TokenType.LABEL) {
      lexer.take();
    }
    Sum sum = expression.parse(true);
    if (lexer.peek().type() == TokenType.LABEL) {
      throw lexer.expected("Subject To (several objectives are not supported)");
    }
    if (lexer.peek().type() != TokenType.SECTION) {
      throw lexer.expected("+, - or Subject To");
    }
    return sum;
  }

  private void laterSection() {
    LpSection section = lexer.peek().section();
    if (section == LpSection.BOUNDS || section == LpSection.LAZY_ROWS) {
      lexer.take();
      statements(section == LpSection.BOUNDS ? this::bound : this::row);
    } else if (section == LpSection.MINIMIZE || section == LpSection.MAXIMIZE) {
      throw lines.fault(lexer.peek().line(), Unsupported.OBJECTIVES.cause());
    } else if (relaxes && (section == LpSection.INTEGERS || section == LpSection.BINARIES)) {
      lexer.take();
      relax(section == LpSection.BINARIES);
    } else if (section != null && section.unsupported != null) {
      lexer.take();
      requireEmpty(section.unsupported);
    } else {
      throw lexer.expected("Bounds or End");
    }
  }

  /** Reads a list of integer or binary variables. */
  private void relax(boolean binary) {
    while (true) {
      Token next = lexer.peek();
      Column known = builder.find(next.text());
      if (!atSectionEnd()) {
        builder.relax(expression.variable(), binary, next.line());
      } else if (known != null && next.section() != LpSection.END) {
        lines.warn(
            next.line(),
            quote(next.text()),
            "is read as a variable, and not as the start of a section");
        builder.relax(known, binary, lexer.take().line());
      } else {
        return;
      }
    }
  }

  private void requireEmpty(Unsupported feature) {
    Token next = lexer.peek();
    // A variable called bin or gen in a list of integers looks like the next section.
    if (builder.find(next.text()) != null && next.section() != LpSection.END) {
      throw lines.fault(next.line(), feature.cause(next.text()));
    }
    if (!atSectionEnd()) {
      throw lines.fault(next.line(), feature.cause());
    }
  }

  private boolean atSectionEnd() {
    return lexer.peek().type() == TokenType.SECTION || lexer.peek().type() == TokenType.END_OF_FILE;
  }

  private void statements(Runnable statement) {
    while (!atSectionEnd()) {
      statement.run();
    }
  }

  /** Reads {@code name: sum <= limit} or {@code name: limit <= sum <= limit}. */
  private void row() {
    long line = lexer.peek().line();
    // No name in an LP file holds a blank, so this one cannot clash.
    String unnamed = "row " + (builder.rowCount() + 1);
    String name = lexer.peek().type() == TokenType.LABEL ? lexer.take().text() : unnamed;
    if (lexer.peek().type() == TokenType.LABEL && lexer.peek().text().matches("[sS][12]")) {
      throw lines.fault(line, Unsupported.SOS.cause());
    }
    boolean ranged = startsRange();
    double left = ranged ? limit() : 0;
    TokenType leftComparison = ranged ? comparison() : null;
    Sum sum = expression.parse(false);
    TokenType comparison = comparison();
    long lastLine = lexer.peek(Math.max(0, pastLimit(0) - 1)).line();
    double right = limit() - sum.constant();
    double lower = comparison == TokenType.AT_MOST ? -INFINITY : right;
    double upper = comparison == TokenType.AT_LEAST ? INFINITY : right;
    if (leftComparison != null) {
      requireSameDirection(leftComparison, comparison, line);
      lower = comparison == TokenType.AT_MOST ? left - sum.constant() : lower;
      upper = comparison == TokenType.AT_LEAST ? left - sum.constant() : upper;
    }
    if (!atSectionEnd()
        && lexer.peek().line() == lastLine
        && lexer.peek().type() != TokenType.LABEL) {
      throw lexer.expected("the end of the line, as a right side is one number");
    }
    builder.addRow(name, sum.entries(), lower, upper, line);
  }

  /** Whether a limit and a comparison start the row, and it is not just {@code 0 >= -1}. */
  private boolean startsRange() {
    int comparison = pastLimit(0);
    if (comparison == 0 || !lexer.peek(comparison).compares()) {
      return false;
    }
    int end = pastLimit(comparison + 1);
    return end == comparison + 1
        || (lexer.peek(end).line() == lexer.peek(end - 1).line()
            && lexer.peek(end).type() != TokenType.END_OF_FILE);
  }

  /** How many tokens ahead a limit ends that starts {@code from} tokens ahead; that, if none. */
  private int pastLimit(int from) {
    int at = lexer.peek(from).type() == TokenType.SIGN ? from + 1 : from;
    Token token = lexer.peek(at);
    boolean infinite = token.type() == TokenType.NAME && Numerals.isInfinity(token.text());
    return infinite || token.type() == TokenType.NUMBER ? at + 1 : from;
  }

  private double limit() {
    if (pastLimit(0) == 0) {
      lexer.takeSigns();
      throw lexer.expected("a number");
    }
    String sign = lexer.takeSigns() ? "-" : "";
    Token number = lexer.take();
    return numerals.limit(sign + number.text(), number.line());
  }

  private TokenType comparison() {
    if (!lexer.peek().compares()) {
      throw lexer.expected("<=, >= or =");
    }
    return lexer.take().type();
  }

  private void requireSameDirection(TokenType left, TokenType right, long line) {
    if (left != right || left == TokenType.EQUAL) {
      throw lines.fault(line, "two comparisons must both be <=, or both be >=");
    }
  }

  /** Reads {@code x free}, or a variable with a limit on either side or on both. */
  private void bound() {
    long line = lexer.peek().line();
    boolean limitFirst = pastLimit(0) > 0;
    double left = limitFirst ? limit() : 0;
    TokenType leftComparison = limitFirst ? comparison() : null;
    Token name = lexer.peek();
    boolean isNew = builder.find(name.text()) == null;
    Column column = expression.variable();
    if (isNew) {
      lines.warn(name.line(), quote(column.name), "has a bound, but is in no row or objective");
    }
    if (leftComparison != null) {
      setBound(
          column,
          left,
          leftComparison != TokenType.AT_LEAST,
          leftComparison != TokenType.AT_MOST,
          line);
      if (!lexer.peek().compares()) {
        return;
      }
      requireSameDirection(leftComparison, lexer.peek().type(), line);
    } else if (lexer.peek().type() == TokenType.NAME
        && lexer.peek().text().equalsIgnoreCase("free")) {
      lexer.take();
      builder.setLower(column, -INFINITY, line);
      builder.setUpper(column, INFINITY, line);
      return;
    }
    TokenType comparison = comparison();
    setBound(
        column, limit(), comparison != TokenType.AT_MOST, comparison != TokenType.AT_LEAST, line);
  }

  private void setBound(Column column, double value, boolean lower, boolean upper, long line) {
    if (lower) {
      builder.setLower(column, value, line);
    }
    if (upper) {
      builder.setUpper(column, value, line);
    }
  }

  /** OR-Tools writes every finite lower bound, even 0, and leaves out an infinite one. */
  private void settleLowerBound(Column column) {
    long line = column.upperLine();
    if (lexer.isByOrTools()) {
      lines.warn(line, quote(column.name), "is read without a lower bound, as OR-Tools means it");
      builder.setLower(column, -INFINITY, line);
    } else if (column.hasOnlyNegativeUpperBound()) {
      lines.warn(
          line,
          quote(column.name),
          "has a negative upper bound and keeps the lower bound 0, so no value fits;"
              + " write -inf <= before the name to drop it");
    }
  }
}
