package io.saddlemesh.data.frame;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.rows.DataColumn.Numbers;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.formula.ModelColumns.Part;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills in the entries of a model matrix. It is sparse if factors make most of them 0. */
final class ModelMatrix {
  /** A sparse entry takes half as much room again as a dense one, and more time. */
  private static final int SPARSE_BELOW_ONE_IN = 4;

  /** One variable of a term, with its values as numbers or as the codes of its levels. */
  private record Source(Part part, double[] numbers, int[] codes, @Nullable NaturalSpline spline) {}

  private final boolean sparse;
  private final double[] values;
  private final int[] columns;
  private int next;

  private ModelMatrix(boolean sparse, int size) {
    this.sparse = sparse;
    this.values = new double[size];
    this.columns = new int[sparse ? size : 0];
  }

  /** Builds the matrix from each variable's values, which must all be there and of known levels. */
  static DesignMatrix of(
      ModelColumns layout, List<DataColumn> variables, double[] targets, RowDetails details) {
    int features = layout.names().size();
    List<Source[]> terms = new ArrayList<>();
    int perRow = 0;
    for (List<Part> parts : layout.parts()) {
      terms.add(
          parts.stream()
              .map(part -> source(part, variables.get(part.variable())))
              .toArray(Source[]::new));
      perRow +=
          parts.stream()
              .mapToInt(part -> part.levels().isEmpty() ? part.width() : 1)
              .reduce(1, (a, b) -> a * b);
    }
    boolean sparse = perRow * SPARSE_BELOW_ONE_IN < features;
    long size = (long) targets.length * (sparse ? perRow : features);
    if (size > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 16)) {
      throw new BadInputException(
          "a model of %s does not fit in the memory that Java may use; allow more, as with JAVA_OPTS=-Xmx16g"
              .formatted(Text.count(features, "column")));
    }
    int[] firsts = new int[terms.size()];
    int[] termOf = layout.termOf();
    for (int column = features - 1; column >= 0; column--) {
      firsts[termOf[column]] = column;
    }
    ModelMatrix matrix = new ModelMatrix(sparse, (int) size);
    int[] starts = new int[sparse ? targets.length + 1 : 0];
    for (int row = 0; row < targets.length; row++) {
      for (int t = 0; t < firsts.length; t++) {
        int first = firsts[t] + (sparse ? 0 : row * features);
        matrix.fill(terms.get(t), terms.get(t).length - 1, row, first, 0, 1);
      }
      if (sparse) {
        starts[row + 1] = matrix.next;
      }
    }
    double[] entries = sparse ? Arrays.copyOf(matrix.values, matrix.next) : matrix.values;
    return new DesignMatrix(
        features, targets, entries, starts, Arrays.copyOf(matrix.columns, matrix.next), details);
  }

  private static Source source(Part part, DataColumn column) {
    if (!part.levels().isEmpty() || column.rows() == 0) {
      return new Source(part, new double[0], column.asFactor().codesIn(part.levels()), null);
    }
    NaturalSpline spline = part.knots().length > 0 ? new NaturalSpline(part.knots()) : null;
    return new Source(part, ((Numbers) column).values(), new int[0], spline);
  }

  /** Multiplies in a term's variables from the k-th down to the first, so that the columns rise. */
  private void fill(Source[] term, int k, int row, int first, int column, double product) {
    if (k < 0) {
      if (sparse) {
        columns[next] = first + column;
      }
      values[sparse ? next++ : first + column] = product;
      return;
    }
    Source source = term[k];
    NaturalSpline spline = source.spline();
    int base = column * source.part().width();
    if (spline != null) {
      double[] basis = spline.at(source.numbers()[row]);
      for (int j = 0; j < basis.length; j++) {
        fill(term, k - 1, row, first, base + j, product * basis[j]);
      }
    } else if (source.numbers().length > 0) {
      fill(term, k - 1, row, first, base, product * source.numbers()[row]);
    } else if (source.codes()[row] >= source.part().skipped()) {
      fill(term, k - 1, row, first, base + source.codes()[row] - source.part().skipped(), product);
    }
  }
}
