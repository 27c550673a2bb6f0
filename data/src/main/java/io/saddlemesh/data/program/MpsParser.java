package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import io.saddlemesh.data.program.ProgramBuilder.Column;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses a fixed or a free MPS file, section by section. */
final class MpsParser {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Pattern MARKER =
      Pattern.compile("\\s'?MARKER'?\\s++'?(INT|SOS)(ORG|END)'?\\s*$");

  private final SourceLines lines;
  private final Numerals numerals;
  private final ProgramBuilder builder;
  private final MpsHeader header;
  private final MpsRows rows;
  private final MpsFields fields;
  private final boolean relaxes;
  private final Set<MpsSection> seen = EnumSet.noneOf(MpsSection.class);
  private final Map<MpsSection, String> firstSets = new EnumMap<>(MpsSection.class);
  private MpsSection section = MpsSection.NAME;

  /** The column or set of the line above, for which a blank field stands. */
  private String nameAbove = "";

  /** What the columns between two markers are; null elsewhere. */
  private @Nullable Unsupported marked;

  private @Nullable MpsHessian hessian;

  MpsParser(SourceLines lines, boolean fixed, boolean relaxes) {
    this.relaxes = relaxes;
    this.lines = lines;
    this.numerals = new Numerals(lines);
    this.builder = new ProgramBuilder(lines, false);
    this.header = new MpsHeader(lines);
    this.rows = new MpsRows(lines);
    this.fields = new MpsFields(lines, fixed, name -> rows.has(name) || builder.find(name) != null);
  }

  QuadraticProgram parse() {
    for (String line; (line = lines.next()) != null; ) {
      if (line.startsWith("*") || line.isBlank()) {
        header.comment(line);
      } else if (section == MpsSection.ENDATA) {
        throw lines.fault("expected nothing after ENDATA, but found " + quote(line.strip()));
      } else if (lines.lacksLineEnd() && !line.strip().equalsIgnoreCase("ENDATA")) {
        break;
      } else if (!startsSection(line)) {
        data(line);
      }
    }
    if (section != MpsSection.ENDATA) {
      throw lines.fault("the file ends without ENDATA, so it may be cut off");
    }
    if (!seen.contains(MpsSection.ROWS) || !seen.contains(MpsSection.COLUMNS)) {
      throw lines.fault("the file lacks the section ROWS or COLUMNS");
    }
    double constant = rows.addTo(builder);
    header.checkConstant(constant);
    if (hessian != null) {
      hessian.addTo(builder);
    }
    builder.columns().forEach(this::settleBounds);
    return builder.build(header.settleSense(), constant);
  }

  /** A keyword starts its line, or is alone on it. Free MPS may start data there too. */
  private boolean startsSection(String line) {
    List<String> words = MpsFields.words(line);
    MpsSection next = MpsSection.of(words.get(0));
    boolean indented = Character.isWhitespace(line.charAt(0));
    if (next == null || (words.size() > 1 && (indented || !next.takesArgument))) {
      if (!indented && words.size() == 1 && !section.name().startsWith("OBJ")) {
        throw lines.fault("unknown section " + quote(words.get(0)));
      }
      return false;
    }
    if (!seen.add(next) && next.unsupported == null && next != MpsSection.QSECTION) {
      throw lines.fault("a second " + next + " section");
    }
    section = next;
    nameAbove = "";
    String argument = line.strip().substring(words.get(0).length()).strip();
    switch (next) {
      case OBJSENSE, OBJSENCE, OBJNAME -> {
        if (!argument.isEmpty()) {
          data(argument);
        }
      }
      case QUADOBJ, QMATRIX, QSECTION -> {
        if (!argument.isEmpty() && !rows.isObjective(argument)) {
          throw lines.fault(Unsupported.QUADRATIC_ROW.cause(argument));
        }
        if (hessian != null && !hessian.isEmpty()) {
          throw lines.fault("a second section for the quadratic objective");
        }
        hessian = new MpsHessian(lines, next);
      }
      default -> {}
    }
    return true;
  }

  private void data(String line) {
    if (section.unsupported != null) {
      throw lines.fault(section.unsupported.cause());
    }
    switch (section) {
      case OBJSENSE, OBJSENCE -> header.setSense(line.strip());
      case OBJNAME -> rows.chooseObjective(line.strip());
      case ROWS, LAZYCONS -> {
        List<String> row = fields.row(line);
        rows.declare(row.get(0), row.get(1));
      }
      case COLUMNS -> column(line);
      case RHS, RANGES -> {
        List<String> pairs = fields.pairs(line, true);
        if (isFirstSet(pairs.get(0))) {
          forEachPair(pairs, section == MpsSection.RHS ? rows::setSide : rows::setRange);
        }
      }
      case BOUNDS -> bound(fields.bound(line));
      case QUADOBJ, QMATRIX, QSECTION -> quadratic(fields.pairs(line, false));
      default -> throw lines.fault("expected a section, but found " + quote(line.strip()));
    }
  }

  private static void forEachPair(List<String> pairs, BiConsumer<String, String> action) {
    for (int i = 1; i < pairs.size(); i += 2) {
      action.accept(pairs.get(i), pairs.get(i + 1));
    }
  }

  private String orNameAbove(String name) {
    nameAbove = name.isEmpty() ? nameAbove : name;
    return nameAbove;
  }

  private void column(String line) {
    Matcher marker = line.contains("MARKER") ? MARKER.matcher(line) : null;
    if (marker != null && marker.find()) {
      Unsupported kind = marker.group(1).equals("INT") ? Unsupported.INTEGER : Unsupported.SOS;
      marked = marker.group(2).equals("ORG") ? kind : null;
      return;
    }
    List<String> pairs = fields.pairs(line, false);
    String above = nameAbove;
    String name = orNameAbove(pairs.get(0));
    if (name.isEmpty()) {
      throw lines.fault("the first column has no name");
    }
    if (marked != null && !(relaxes && marked == Unsupported.INTEGER)) {
      throw lines.fault(marked.cause(name));
    }
    if (!name.equals(above) && builder.find(name) != null) {
      lines.warn(lines.number(), quote(name), "returns after other columns, and is read as one");
    }
    Column column = builder.column(name, lines.number());
    if (marked != null) {
      builder.relax(column, false, lines.number());
    }
    forEachPair(pairs, (row, number) -> rows.addEntry(row, column, number));
  }

  private void quadratic(List<String> pairs) {
    MpsHessian matrix = Objects.requireNonNull(hessian);
    Column first = declared(orNameAbove(pairs.get(0)));
    forEachPair(
        pairs,
        (name, number) ->
            matrix.add(first, declared(name), numerals.coefficient(number, lines.number())));
  }

  private Column declared(String name) {
    // OR-Tools lists a variable without coefficients only under BOUNDS.
    Column column =
        header.isByOrTools() ? builder.column(name, lines.number()) : builder.find(name);
    if (column == null) {
      throw lines.fault("unknown column " + quote(name) + ", which COLUMNS does not list");
    }
    return column;
  }

  private boolean isFirstSet(String field) {
    String set = orNameAbove(field);
    String first = firstSets.computeIfAbsent(section, key -> set);
    if (!set.equals(first)) {
      lines.warn(
          lines.number(),
          "a line of the set " + quote(set),
          "is left out, as only the first " + section + " set, " + quote(first) + ", is read");
    }
    return set.equals(first);
  }

  private void bound(List<String> bound) {
    String type = bound.get(0).toUpperCase(Locale.ROOT);
    String name = bound.get(2);
    switch (type) {
      case "LO", "UP", "FX", "FR", "MI", "PL" -> {}
      case "LI", "UI", "BV" -> {
        if (!relaxes) {
          throw lines.fault(
              (type.equals("BV") ? Unsupported.BINARY : Unsupported.INTEGER).cause(name));
        }
      }
      case "SC", "SI" -> throw lines.fault(Unsupported.SEMI_CONTINUOUS.cause(name));
      default -> throw lines.fault("unknown bound type " + quote(type));
    }
    if (!isFirstSet(bound.get(1))) {
      return;
    }
    Column column = declared(name);
    long line = lines.number();
    if (type.equals("BV")) {
      builder.relax(column, true, line);
      return;
    }
    if (type.equals("LI") || type.equals("UI")) {
      builder.relax(column, false, line);
      type = type.equals("LI") ? "LO" : "UP";
    }
    boolean valued = type.equals("LO") || type.equals("UP") || type.equals("FX");
    if (valued && bound.size() < 4) {
      throw lines.fault("the " + type + " bound of " + quote(name) + " has no value");
    }
    if (!valued && bound.size() == 4) {
      // Clp writes a number after FR and MI, which means nothing.
      numerals.parse(bound.get(3), line);
    }
    double value = valued ? numerals.limit(bound.get(3), line) : INFINITY;
    if (!type.equals("UP") && !type.equals("PL")) {
      builder.setLower(column, valued ? value : -INFINITY, line);
    }
    if (!type.equals("LO") && !type.equals("MI")) {
      builder.setUpper(column, value, line);
    }
  }

  private void settleBounds(Column column) {
    if (column.isIntegerWithoutBounds()) {
      lines.warn(
          column.line,
          quote(column.name),
          "is integer and has no bounds, which is read as 0 to 1; some solvers set no upper bound");
      builder.relax(column, true, column.line);
    }
    if (column.hasOnlyNegativeUpperBound()) {
      lines.warn(
          column.upperLine(),
          quote(column.name),
          "has a negative UP and no lower bound, which is read as -infinity; some solvers keep 0");
      builder.setLower(column, -INFINITY, column.upperLine());
    }
  }
}
