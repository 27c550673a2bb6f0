package io.saddlemesh.agent.study.kind;

import io.saddlemesh.formula.Expression;
import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The covariance of a fit whose rows are independent only between clusters (Liang and Zeger, 1986),
 * with no small-sample factor. With B the inverse information and g_c the gradient of the loss on
 * cluster c,
 *
 * <pre>V = Σ_c (B·g_c)(B·g_c)ᵀ.</pre>
 *
 * Each site multiplies by B before it squares, so that a column's offset costs fewer digits.
 */
final class Sandwich {
  record Bread(double[] x, double[][] inverse) {}

  /** V as a lower triangle. */
  record Sums(long clusters, double[] triangle) {
    /** One site's share, from the gradient on each of its clusters. */
    static Sums of(Collection<double[]> gradients, double[][] inverse) {
      double[] triangle = new double[Moments.index(inverse.length, 0)];
      for (double[] gradient : gradients) {
        Moments.addOuter(
            triangle,
            1,
            Arrays.stream(inverse).mapToDouble(row -> Vectors.dot(row, gradient)).toArray());
      }
      return new Sums(gradients.size(), triangle);
    }

    double[][] covariance(int order) {
      double[][] matrix = new double[order][order];
      for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
          matrix[i][j] = triangle[Moments.index(Math.max(i, j), Math.min(i, j))];
        }
      }
      return matrix;
    }
  }

  /** The clusters are the request's further column; without one, each row is its own. */
  static final Query<Bread, Sums> QUERY =
      Query.sum("sandwich", Bread.class, Sums.class, Sandwich::sums);

  /** A variance below this share of the classical one is the rounding of 0. */
  private static final double VANISHED = 1e-8;

  private Sandwich() {}

  /**
   * Whether some combination of the estimates has no variance. That happens if it rests on one
   * cluster, whose gradient is then 0 along it.
   */
  static boolean isDegenerate(double[][] sandwich, double[][] classical) {
    return IntStream.range(0, sandwich.length)
            .anyMatch(j -> sandwich[j][j] <= VANISHED * classical[j][j])
        || !(new Cholesky(sandwich).leastPivot() > VANISHED * new Cholesky(classical).leastPivot());
  }

  /** The cluster of each of a site's rows. */
  static int[] clusters(ModelPart part) {
    List<Expression> cluster = part.request().alsoNeeded();
    return cluster.isEmpty()
        ? IntStream.range(0, part.rows()).toArray()
        : part.frame().values(cluster.get(0).root()).asFactor().codes();
  }

  private static Sums sums(Site site, Bread bread) {
    ModelPart part = ModelPart.of(site);
    int[] ids = clusters(part);
    Map<Integer, List<Integer>> members =
        IntStream.range(0, ids.length)
            .boxed()
            .collect(Collectors.groupingBy(row -> ids[row], TreeMap::new, Collectors.toList()));
    List<double[]> gradients = new ArrayList<>();
    for (List<Integer> rows : members.values()) {
      DesignMatrix own = part.matrix().select(rows.stream().mapToInt(row -> row).toArray());
      double[] gradient = new double[bread.x().length];
      part.problem(site.model().spec(), own).subgradient(bread.x(), 0, gradient);
      gradients.add(gradient);
    }
    return Sums.of(gradients, bread.inverse());
  }
}
