package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import io.saddlemesh.data.program.ProgramBuilder.Column;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The matrix Q of the term ½xᵀQx, which an MPS file gives whole or as one triangle. */
final class MpsHessian {
  private record Element(Column row, Column column, double value, long line) {
    boolean isDiagonal() {
      return row.index == column.index;
    }

    String names() {
      return quote(row.name) + " and " + quote(column.name);
    }
  }

  private final SourceLines lines;
  private final MpsSection section;
  private final long sectionLine;
  private final Map<Long, Element> elements = new LinkedHashMap<>();

  MpsHessian(SourceLines lines, MpsSection section) {
    this.lines = lines;
    this.section = section;
    this.sectionLine = lines.number();
  }

  boolean isEmpty() {
    return elements.isEmpty();
  }

  void add(Column row, Column column, double value) {
    Element element = new Element(row, column, value, lines.number());
    if (elements.put(ProgramBuilder.pair(row.index, column.index), element) != null) {
      throw lines.fault("duplicate quadratic entry for " + element.names());
    }
  }

  void addTo(ProgramBuilder builder) {
    boolean mirrored =
        elements.values().stream().anyMatch(e -> !e.isDiagonal() && mirror(e) != null);
    boolean whole = mirrored || section == MpsSection.QMATRIX;
    if (whole && section != MpsSection.QMATRIX) {
      // Pyomo writes QUADOBJ so.
      lines.warn(sectionLine, section.name(), "holds both triangles, and is read as QMATRIX");
    }
    for (Element element : elements.values()) {
      Element mirror = mirror(element);
      if (whole && element.value != (mirror == null ? 0 : mirror.value)) {
        throw lines.fault(
            element.line,
            "the quadratic matrix is not symmetric in "
                + element.names()
                + "; QMATRIX takes the whole matrix, and QUADOBJ one triangle");
      }
      double share = whole || element.isDiagonal() ? 0.5 : 1;
      builder.addProduct(element.row, element.column, share * element.value, element.line);
    }
  }

  private @Nullable Element mirror(Element element) {
    return elements.get(ProgramBuilder.pair(element.column.index, element.row.index));
  }
}
