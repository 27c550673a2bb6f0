package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.SymmetricGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/** ½xᵀPx + qᵀx. The rows of P, and q, are kept apart by term, so that their sizes add up. */
public final class QuadraticObjective {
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

  /** Receives a term coefficient·x[column]^power. */
  public interface Monomials {
    void addCost(int column, int power, double coefficient);
  }

  /** Hands over each entry of q and of P's diagonal. */
  public void addTo(Monomials scaling) {
    for (int k = 0; k < gradients.size(); k++) {
      AffineRow gradient = gradients.get(k);
      int column = columns.get(k);
      int diagonal = Arrays.binarySearch(gradient.columns(), column);
      scaling.addCost(column, 1, gradient.offset());
      scaling.addCost(column, 2, diagonal < 0 ? 0 : gradient.values()[diagonal]);
    }
  }

  public void addGradient(DoubleDoubleVector x, ColumnSums sums) {
    for (int k = 0; k < gradients.size(); k++) {
      sums.add(columns.get(k), gradients.get(k).at(x), gradients.get(k).size(x));
    }
  }

  void addTo(SymmetricGraph graph) {
    for (int k = 0; k < gradients.size(); k++) {
      graph.join(columns.get(k), columns.get(k));
      for (int other : gradients.get(k).columns()) {
        graph.join(other, columns.get(k));
      }
    }
  }

  public void addHessian(SparseLdl matrix) {
    for (int k = 0; k < gradients.size(); k++) {
      AffineRow gradient = gradients.get(k);
      int row = columns.get(k);
      for (int e = 0; e < gradient.columns().length && gradient.columns()[e] <= row; e++) {
        matrix.add(row, gradient.columns()[e], gradient.values()[e]);
      }
    }
  }

  public void addTo(RayCheck check) {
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
