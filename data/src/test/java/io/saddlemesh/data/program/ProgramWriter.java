package io.saddlemesh.data.program;

import io.saddlemesh.optim.program.QuadraticProgram;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Writes a programme in each format, choosing at random among equal spellings. */
final class ProgramWriter {
  enum Format {
    LP,
    FREE_MPS,
    FIXED_MPS
  }

  private final QuadraticProgram program;
  private final List<QuadraticProgram.Variable> variables;
  private final Format format;
  private final Random random;
  private final StringBuilder out = new StringBuilder();

  private ProgramWriter(QuadraticProgram program, Format format, Random random) {
    this.program = program;
    this.variables = program.variables();
    this.format = format;
    this.random = random;
  }

  /** The text, which ends with the last letter of End or ENDATA. */
  static String write(QuadraticProgram program, Format format, Random random) {
    ProgramWriter writer = new ProgramWriter(program, format, random);
    if (format == Format.LP) {
      writer.lp();
    } else {
      writer.mps();
    }
    return writer.out.toString().replace("\n", writer.any("\n", "\r\n"));
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String name(int column) {
    return variables.get(column).name();
  }

  private void term(double value, String of) {
    out.append(any(" ", "", "\n ", " \\ comment\n")).append(value < 0 ? "-" : "+");
    out.append(any(" ", "")).append(Math.abs(value)).append(' ').append(of);
  }

  private void lp() {
    out.append(program.maximises() ? any("Maximize", "max") : any("MINIMIZE", "min"));
    out.append(any("\n", "\n obj:", " obj: "));
    out.append(" 0");
    variables.forEach(v -> term(v.cost(), v.name()));
    term(program.constant(), "+ [");
    for (QuadraticProgram.Product p : program.products()) {
      String factor = p.first() == p.second() ? any("^2", " ^ 2") : " * " + name(p.second());
      term(2 * p.coefficient(), name(p.first()) + factor);
    }
    out.append(any("]/2", " ] / 2")).append(any("\nSubject To\n", "\ns.t.\n", "\nst\n"));
    for (QuadraticProgram.Row row : program.rows()) {
      boolean ranged = row.lower() < row.upper() && Double.isFinite(row.upper() - row.lower());
      out.append(row.name()).append(": ").append(ranged ? row.lower() + " <= " : "");
      for (int k = 0; k < row.columns().length; k++) {
        term(row.values()[k], name(row.columns()[k]));
      }
      if (row.lower() == row.upper()) {
        out.append(" = ").append(row.lower());
      } else if (Double.isFinite(row.upper())) {
        out.append(any(" <= ", "<", "\n=< ")).append(row.upper());
      } else {
        out.append(any(" >= ", ">", "\n=> ")).append(row.lower());
      }
      out.append('\n');
    }
    out.append("Bounds\n");
    for (QuadraticProgram.Variable v : variables) {
      out.append(
          any(
              v.lower() + " <= " + v.name() + " <= " + v.upper() + "\n",
              v.name() + " <= " + v.upper() + "\n" + v.name() + " >= " + v.lower() + "\n"));
    }
    out.append("End");
  }

  private void card(String type, String first, String second, Object value) {
    String layout = format == Format.FIXED_MPS ? " %-2s %-8s  %-8s  %12s\n" : " %s %s\t%s %s\n";
    out.append(String.format(Locale.ROOT, layout, type, first, second, value));
  }

  private void mps() {
    out.append("NAME\n").append(program.maximises() ? "OBJSENSE\n MAX\n" : "").append("ROWS\n");
    card("N", "obj", "", "");
    for (QuadraticProgram.Row row : program.rows()) {
      String type = row.lower() == row.upper() ? "E" : Double.isFinite(row.upper()) ? "L" : "G";
      card(type, row.name(), "", "");
    }
    out.append("COLUMNS\n");
    for (int j = 0; j < variables.size(); j++) {
      card("", name(j), "obj", variables.get(j).cost());
      for (QuadraticProgram.Row row : program.rows()) {
        for (int k = 0; k < row.columns().length; k++) {
          if (row.columns()[k] == j) {
            String name = format == Format.FIXED_MPS ? any("", name(j)) : name(j);
            card("", name, row.name(), row.values()[k]);
          }
        }
      }
    }
    String set = any("", "set");
    out.append("RHS\n");
    card("", set, "obj", -program.constant());
    for (QuadraticProgram.Row row : program.rows()) {
      card("", set, row.name(), Double.isFinite(row.upper()) ? row.upper() : row.lower());
    }
    out.append("RANGES\n");
    for (QuadraticProgram.Row row : program.rows()) {
      if (Double.isFinite(row.upper() - row.lower())) {
        card("", set, row.name(), row.upper() - row.lower());
      }
    }
    out.append("BOUNDS\n");
    for (QuadraticProgram.Variable v : variables) {
      boolean below = Double.isFinite(v.lower());
      boolean above = Double.isFinite(v.upper());
      card(above ? "UP" : "PL", set, v.name(), above ? v.upper() : "");
      card(below ? "LO" : "MI", set, v.name(), below ? v.lower() : "");
    }
    boolean whole = random.nextBoolean();
    out.append(whole ? "QMATRIX\n" : any("QUADOBJ\n", "QSECTION obj\n"));
    for (QuadraticProgram.Product p : program.products()) {
      boolean square = p.first() == p.second();
      card("", name(p.first()), name(p.second()), (square ? 2 : 1) * p.coefficient());
      if (whole && !square) {
        card("", name(p.second()), name(p.first()), p.coefficient());
      }
    }
    out.append("ENDATA");
  }
}
