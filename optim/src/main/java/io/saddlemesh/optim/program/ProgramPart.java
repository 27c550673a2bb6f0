package io.saddlemesh.optim.program;

import io.saddlemesh.common.RowSense;
import io.saddlemesh.common.StateWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One party's programme, with the names that it lets others refer to.
 *
 * @param shared names of variables, in the programme's order
 * @param coupled names of rows, in the programme's order
 * @param separators whether the party lets the root solve for some of its private unknowns
 */
public record ProgramPart(
    QuadraticProgram program,
    Set<String> shared,
    Set<String> coupled,
    boolean separators,
    Renaming renaming) {
  /** A part whose names are the common ones. */
  public ProgramPart(
      QuadraticProgram program, Set<String> shared, Set<String> coupled, boolean separators) {
    this(program, shared, coupled, separators, Renaming.NONE);
  }

  /** A part without separators. */
  public ProgramPart(QuadraticProgram program, Set<String> shared, Set<String> coupled) {
    this(program, shared, coupled, false);
  }

  /** The part of an agent that only relays. */
  public static final ProgramPart EMPTY =
      new ProgramPart(
          new QuadraticProgram(false, 0, List.of(), List.of(), List.of()), Set.of(), Set.of());

  /**
   * Whether the objective is anything but 0. PuLP writes a missing one as a variable fixed at 0.
   */
  public boolean hasObjective() {
    return program.constant() != 0
        || !program.products().isEmpty()
        || program.variables().stream()
            .anyMatch(each -> each.cost() != 0 && (each.lower() != 0 || each.upper() != 0));
  }

  /** A changed programme that is joined to the others in the same way. */
  ProgramPart with(QuadraticProgram changed) {
    return new ProgramPart(changed, shared, coupled, separators, renaming);
  }

  /** The common names of the shared variables. */
  public List<String> commonVariables() {
    return shared.stream().map(renaming::variable).toList();
  }

  /** The sense of each coupled row, by its common name. */
  public Map<String, RowSense> senses() {
    Map<String, RowSense> senses = new LinkedHashMap<>();
    for (QuadraticProgram.Row row : program.rows()) {
      if (coupled.contains(row.name())) {
        senses.put(renaming.row(row.name()), RowSense.of(row.lower(), row.upper()));
      }
    }
    return senses;
  }

  /** Writes all that the iterates depend on. Checkpoints depend on every byte. */
  public void hash(StateWriter out) {
    out.putBoolean(program.maximises());
    out.putDouble(program.constant());
    out.putInt(program.variables().size());
    for (QuadraticProgram.Variable variable : program.variables()) {
      out.putString(variable.name());
      out.putBoolean(shared.contains(variable.name()));
      out.putDoubles(new double[] {variable.cost(), variable.lower(), variable.upper()});
    }
    out.putInt(program.products().size());
    for (QuadraticProgram.Product product : program.products()) {
      out.putDoubles(new double[] {product.first(), product.second(), product.coefficient()});
    }
    for (QuadraticProgram.Row row : program.rows()) {
      out.putString(row.name());
      out.putBoolean(coupled.contains(row.name()));
      out.putDoubles(new double[] {row.lower(), row.upper()});
      out.putDoubles(row.values());
      Arrays.stream(row.columns()).forEach(out::putInt);
    }
    if (separators) {
      out.putString("separators");
    }
    if (!renaming.equals(Renaming.NONE)) {
      commonVariables().forEach(out::putString);
      senses().keySet().forEach(out::putString);
    }
  }
}
