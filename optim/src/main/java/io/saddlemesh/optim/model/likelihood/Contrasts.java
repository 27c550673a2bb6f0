package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.model.rows.LinearForms;
import java.util.Arrays;

/**
 * The differences between observed scores and their rivals. A coupled likelihood has no minimum
 * exactly if a logistic fit to these, with every target +1, has none (Albert and Anderson, 1984;
 * Jacobsen, 1989).
 */
record Contrasts(CoupledLikelihood likelihood, int scoreCount, int[] observed, int[] rivals)
    implements LinearForms {
  @Override
  public double[] predict(double[] x) {
    double[] z = likelihood.scores(x);
    double[] differences = new double[observed.length];
    Arrays.setAll(differences, k -> z[observed[k]] - z[rivals[k]]);
    return differences;
  }

  @Override
  public double[] scores(double[] x) {
    return predict(x);
  }

  @Override
  public double target(int form) {
    return 1;
  }

  @Override
  public double weight(int form) {
    return 1;
  }

  @Override
  public double[] transposeTimes(double[] factors) {
    double[] slopes = new double[scoreCount];
    for (int k = 0; k < factors.length; k++) {
      slopes[observed[k]] += factors[k];
      slopes[rivals[k]] -= factors[k];
    }
    return likelihood.transposeTimes(slopes);
  }

  @Override
  public double[] columnSquares() {
    return likelihood.hessian(new double[likelihood.dimension()], false);
  }

  @Override
  public double size(int form, double[] d) {
    return likelihood.size(observed[form], d) + likelihood.size(rivals[form], d);
  }
}
