package io.saddlemesh.optim.lasso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.sites.LocalSites;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LassoPathTest {
  private static final List<String> TEN = IntStream.range(0, 10).mapToObj(k -> "" + k).toList();
  private static final CanonicalFamily FAMILY = CanonicalFamily.BINOMIAL;

  private final LocalSites agent = new LocalSites(1, true, index -> null);

  /** Rows whose outcome depends on the first two columns. */
  private static FoldedRows rows(int count, int features) {
    SplittableRandom random = new SplittableRandom(7);
    double[] x = random.doubles((long) count * features, -2, 2).toArray();
    double[] y = new double[count];
    Arrays.setAll(
        y, r -> random.nextDouble() < FAMILY.mean(x[r * features] - x[r * features + 1]) ? 1 : 0);
    return new FoldedRows(
        FAMILY,
        new DesignMatrix(features, y, x, new int[0], new int[0]),
        IntStream.range(0, count).mapToObj(row -> TEN.get(row % 10)).toList());
  }

  private static LassoPath.Result path(
      LocalSites agent, FoldedRows own, List<String> folds, double... penalties) {
    LassoPath.Model model =
        new LassoPath.Model(FAMILY, own.rows().rows(), own.rows().features(), true, penalties);
    LassoQueries queries = LassoQueries.of(site -> own);
    return agent.run(sites -> new LassoPath(sites, queries, model, folds).run());
  }

  @Test
  void tenFoldsTakeNoMoreThanThreeTimesTheExchangesOfOneFit() {
    LocalSites alone = new LocalSites(1, true, index -> null);
    int length = path(alone, rows(120, 8), List.of()).steps().size();
    assertThat(path(agent, rows(120, 8), TEN).steps()).hasSize(length).hasSizeGreaterThan(30);
    assertThat(alone.allReduces).as("warm starts").isLessThan(3 * length);
    assertThat(agent.allReduces).isLessThanOrEqualTo(3 * alone.allReduces);
  }

  @Test
  void aFitWithMoreColumnsThanRowsIsOptimalInAllOfThem() {
    FoldedRows own = rows(40, 100);
    LassoPath.Result path = path(agent, own, List.of(), 0.01);
    double[] beta = path.steps().get(0).coefficients();
    double[] gradient = new double[100];
    for (int row = 0; row < 40; row++) {
      double[] x = own.rows().row(row);
      double residual = FAMILY.mean(Vectors.dot(x, beta) + beta[100]) - own.rows().targets()[row];
      Vectors.addTo(gradient, residual / 40, x);
    }
    for (int j = 0; j < 100; j++) {
      assertThat(gradient[j] / path.sds()[j])
          .isCloseTo(-0.01 * Math.signum(beta[j]), within(beta[j] == 0 ? 0.01 : 1e-8));
    }
  }

  @Test
  void noBinHasFewerEventsOrNonEventsThanASiteAllows() {
    FoldedRows own = rows(200, 3);
    Calibration.Fits fits = new Calibration.Fits(path(agent, own, TEN, 0.02).foldFits());
    Calibration.Binning binning = new Calibration.Binning(fits, Calibration.scores(own, fits));
    Calibration fine = Calibration.of(own, binning, 1);
    Calibration coarse = Calibration.of(own, binning, 3);
    assertThat(fine.observed()).contains(1);
    assertThat(coarse.observed()).doesNotContain(1, 2);
    assertThat(Vectors.minus(coarse.weights(), coarse.observed())).doesNotContain(1, 2);
    assertThat(Arrays.stream(coarse.weights()).sum()).isEqualTo(200);
    assertThat(coarse.auc()).isGreaterThan(0.7).isCloseTo(fine.auc(), within(0.002));
    assertThat(coarse.brier()).isCloseTo(fine.brier(), within(1e-12));
  }
}
