package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/** ½xᵀPx + qᵀx. The rows of P, and q, are kept apart by term, so that their sizes add up. */
final class QuadraticObjective {
  /** Each is (Px + q)_j for one term and one column j. */
  private final List<AffineRow> gradients = new ArrayList<>();

  private final List<Integer> columns = new ArrayList<>();

  /** Adds a function to the gradient's entry in a column. Together they must be symmetric. */
  void add(int column, AffineRow gradient) {
    if (gradient.columns().length > 0 || gradient.offset() != 0) {
      columns.add(column);
      gradients.add(gradient);
    }
  }

  void addTo(CurtisReidScaling scaling) {
    for (int k = 0; k < gradients.size(); k++) {
      AffineRow gradient = gradients.get(k);
      int column = columns.get(k);
      int diagonal = Arrays.binarySearch(gradient.columns(), column);
      scaling.addCost(column, 1, gradient.offset());
      scaling.addCost(column, 2, diagonal < 0 ? 0 : gradient.values()[diagonal]);
    }
  }

  void addGradient(DoubleDoubleVector x, ColumnSums sums) {
    for (int k = 0; k < gradients.size(); k++) {
      sums.add(columns.get(k), gradients.get(k).at(x), gradients.get(k).size(x));
    }
  }

  /** Adds each pair of variables that P joins. */
  void addPairs(List<int[]> cliques) {
    for (int k = 0; k < gradients.size(); k++) {
      for (int other : gradients.get(k).columns()) {
        if (other < columns.get(k)) {
          cliques.add(new int[] {other, columns.get(k)});
        }
      }
    }
  }

  void addHessian(SparseLdl matrix) {
    for (int k = 0; k < gradients.size(); k++) {
      AffineRow gradient = gradients.get(k);
      int row = columns.get(k);
      for (int e = 0; e < gradient.columns().length && gradient.columns()[e] <= row; e++) {
        matrix.add(row, gradient.columns()[e], DD.of(gradient.values()[e]));
      }
    }
  }

  void addTo(RayCheck check) {
    DD curvature = DD.ZERO;
    double size = 0;
    for (int k = 0; k < gradients.size(); k++) {
      AffineRow gradient = gradients.get(k);
      double rate = check.direction()[columns.get(k)];
      curvature = curvature.add(DD.ofProduct(rate, check.slope(gradient)));
      size += Math.abs(rate) * check.size(gradient);
      check.addSlope(-gradient.offset() * rate, Math.abs(gradient.offset() * rate));
    }
    check.addDefect(curvature.hi(), size);
  }
}
