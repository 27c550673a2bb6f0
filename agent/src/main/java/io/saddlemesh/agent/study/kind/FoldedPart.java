package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.StudyLimits;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.lasso.Calibration;
import io.saddlemesh.optim.lasso.FoldedRows;
import io.saddlemesh.optim.lasso.LassoQueries;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A site's rows for a lasso, in their folds. The sums with and without a fold give the root that
 * fold's own, so each fold must keep the site's limits as a subset would.
 */
final class FoldedPart extends ModelPart {
  /** The labels of all folds. */
  record Folds(List<String> labels) {}

  /** For each fold, the number of sites that have rows in it. */
  static final Query<Folds, Query.Vector> SITES =
      Query.sum("folds", Folds.class, Query.Vector.class, (site, all) -> part(site).marks(all));

  static final LassoQueries PATH = LassoQueries.of(site -> part(site).folded());
  static final Query<Calibration.Fits, Calibration.Scores> SCORES =
      Query.sum(
          "out-of-fold",
          Calibration.Fits.class,
          Calibration.Scores.class,
          (site, fits) -> Calibration.scores(part(site).folded(), fits));
  static final Query<Calibration.Binning, Calibration> BINS =
      Query.sum(
          "calibration",
          Calibration.Binning.class,
          Calibration.class,
          (site, binning) -> part(site).bins(binning));

  private final StudyLimits limits;
  private final CanonicalFamily family;
  private final DataColumn.Factor folds;
  private @Nullable FoldedRows folded;

  FoldedPart(StudySite site, Lasso lasso) {
    super(site, lasso.request());
    limits = site.limits();
    family = lasso.family();
    folds =
        (lasso.dealt() > 0
                ? deal(rows(), lasso.dealt())
                : frame().values(request().alsoNeeded().get(0).root()))
            .asFactor();
    eachFold().forEach(rows -> limits.checkSize("a fold", rows.length));
    eachFold().forEach(rows -> limits.checkCount("the rows of a fold", rows.length));
  }

  private static FoldedPart part(Site site) {
    return StudySite.part(site, FoldedPart.class);
  }

  /**
   * Deals out the rows as R's {@code rank(sin((1:n)^2)) %% count + 1} does. That order follows no
   * pattern that a table is likely to have, and needs no generator of random numbers to repeat.
   */
  private static DataColumn deal(int rows, int count) {
    double[] keys =
        IntStream.rangeClosed(1, rows).mapToDouble(i -> StrictMath.sin((double) i * i)).toArray();
    List<Integer> order =
        IntStream.range(0, rows).boxed().sorted(Comparator.comparingDouble(i -> keys[i])).toList();
    double[] folds = new double[rows];
    IntStream.range(0, rows).forEach(k -> folds[order.get(k)] = (k + 1) % count + 1);
    return new DataColumn.Numbers(folds, false);
  }

  private Stream<int[]> eachFold() {
    return Arrays.stream(folds.codes())
        .distinct()
        .mapToObj(
            fold -> IntStream.range(0, rows()).filter(row -> folds.codes()[row] == fold).toArray());
  }

  /** The folds come last. */
  @Override
  public List<FormulaCoding.Variable> codings() {
    return Stream.concat(super.codings().stream(), Stream.of(folds.coding())).toList();
  }

  @Override
  public void resume(Told next) {
    super.resume(next);
    FormulaCoding coding = next.coding();
    if (coding == null) {
      return;
    }
    List<String> names = ModelColumns.of(request().formula(), coding).names();
    eachFold().forEach(rows -> checkFold(rows, coding, names));
    folded =
        new FoldedRows(
            family, matrix(), Arrays.stream(folds.codes()).mapToObj(folds.levels()::get).toList());
  }

  private void checkFold(int[] rows, FormulaCoding coding, List<String> names) {
    for (int k = 0; k < coding.variables().size(); k++) {
      if (coding.variables().get(k).isFactor()) {
        Expr variable = request().formula().variables().get(k);
        limits.checkLevels(variable.label() + " in a fold", frame().values(variable).select(rows));
      }
    }
    DesignMatrix own = matrix().select(rows);
    limits.checkColumns("in a fold, ", own, names);
    if (family == CanonicalFamily.BINOMIAL) {
      double[] shares = own.targets();
      limits.checkCount(
          "the rows of a fold with events", Arrays.stream(shares).filter(y -> y > 0).count());
      limits.checkCount(
          "the rows of a fold with non-events", Arrays.stream(shares).filter(y -> y < 1).count());
    }
  }

  private FoldedRows folded() {
    return requireNonNull(folded, "the design comes first");
  }

  private Query.Vector marks(Folds all) {
    List<String> own = folds.coding().levels();
    return new Query.Vector(
        all.labels().stream().mapToDouble(label -> own.contains(label) ? 1 : 0).toArray());
  }

  private Calibration bins(Calibration.Binning binning) {
    return Calibration.of(
        folded(), binning, (int) Math.max(1, Math.min(limits.minCount(), rows())));
  }
}
