package io.saddlemesh.data.program;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A programme read from a file called {@code model}, and the notes without the folder. */
record Reading(QuadraticProgram program, List<String> notes) {
  static Reading of(Path folder, String text) {
    return of(folder, text.getBytes(UTF_8));
  }

  static Reading of(Path folder, byte[] bytes) {
    Path file = folder.resolve("model");
    try {
      Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> notes = new ArrayList<>();
    QuadraticProgram program =
        ProgramFiles.read(file, n -> notes.add(n.replace(file.toString(), "model")));
    return new Reading(program, notes);
  }

  static void assertRefused(Path folder, String text, int line, String cause) {
    assertThatThrownBy(() -> of(folder, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("model:" + line + ": ")
        .hasMessageContaining(cause);
  }

  /** The programme as text: the sense and constant, then the variables, products and rows. */
  List<String> parts() {
    return parts(program);
  }

  static List<String> parts(QuadraticProgram program) {
    List<QuadraticProgram.Variable> variables = program.variables();
    List<String> parts = new ArrayList<>();
    parts.add((program.maximises() ? "max " : "min ") + Text.exact(program.constant()));
    for (QuadraticProgram.Variable v : variables) {
      parts.add(Text.exact(v.cost()) + " " + v.name() + within(v.lower(), v.upper()));
    }
    for (QuadraticProgram.Product p : program.products()) {
      String names = variables.get(p.first()).name() + "*" + variables.get(p.second()).name();
      parts.add(Text.exact(p.coefficient()) + " " + names);
    }
    for (QuadraticProgram.Row row : program.rows()) {
      StringBuilder text = new StringBuilder(row.name() + ":");
      for (int k = 0; k < row.columns().length; k++) {
        text.append(' ').append(Text.exact(row.values()[k]));
        text.append(' ').append(variables.get(row.columns()[k]).name());
      }
      parts.add(text + within(row.lower(), row.upper()));
    }
    return parts;
  }

  private static String within(double lower, double upper) {
    return (" in " + Text.exact(lower) + ".." + Text.exact(upper)).replace("Infinity", "inf");
  }
}
