package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.data.frame.ModelDesign;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.likelihood.CountingProcess;
import io.saddlemesh.optim.model.likelihood.CountingProcess.Derivatives;
import io.saddlemesh.optim.model.likelihood.RiskSetSums;
import io.saddlemesh.optim.model.likelihood.RiskSetSums.Hazards;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The sums of a Cox model over all sites. If risk sets span sites, the root first adds up their
 * {@link RiskSetSums}, and tells the sites the hazards. Under {@code strata(site)} each site works
 * out its own, and nothing about a single time leaves it.
 *
 * @param times null under {@code strata(site)}
 * @param centre the mean row and offset of the events; empty under {@code strata(site)}
 */
record CoxSums(@Nullable GridTimes times, double[] centre) {
  /**
   * The events of all sites.
   *
   * @param fractional the number of rows whose weight is not a whole number
   * @param rows the sum of the events' rows and offsets; empty under {@code strata(site)}
   */
  record Events(long count, double weight, long fractional, double[] rows) {}

  /** A point, with the hazards there if the root has them. */
  record CoxPoint(CoxSums model, double[] x, @Nullable Hazards hazards) {}

  /** A point, and the step that led to it. */
  record CoxTrial(CoxPoint at, double[] step) {}

  /** An optimum, and the inverse of the information there. */
  record CoxBread(CoxPoint at, double[][] inverse) {}

  static final Query<Query.Nothing, Events> EVENTS =
      Query.sum("events", Query.Nothing.class, Events.class, (site, nothing) -> events(site));
  private static final Query<CoxPoint, RiskSetSums> RISK_SETS =
      Query.sum("risk-sets", CoxPoint.class, RiskSetSums.class, CoxSums::riskSets);
  private static final Query<CoxTrial, Derivatives> DERIVATIVES =
      Query.sum("cox", CoxTrial.class, Derivatives.class, CoxSums::derivativesAt);
  private static final Query<CoxBread, Sandwich.Sums> SANDWICH =
      Query.sum("sandwich", CoxBread.class, Sandwich.Sums.class, CoxSums::sandwichAt);

  static final List<Query<?, ?>> QUERIES =
      List.of(GridTimes.QUERY, EVENTS, RISK_SETS, DERIVATIVES, SANDWICH);

  /** The loss and its derivatives at a point that a step has led to. */
  Derivatives derivatives(Sites sites, double[] x, double[] step) {
    CoxPoint point = new CoxPoint(this, x, null);
    if (times == null) {
      return sites.ask(DERIVATIVES, new CoxTrial(point, step));
    }
    RiskSetSums sums = sites.ask(RISK_SETS, point);
    CoxPoint told = new CoxPoint(this, x, sums.hazards(x.length).baseline());
    return sums.complete(sites.ask(DERIVATIVES, new CoxTrial(told, step)));
  }

  /** The robust covariance of Lin and Wei (1989). */
  Sandwich.Sums sandwich(Sites sites, double[] x, double[][] inverse) {
    Hazards hazards =
        times == null ? null : sites.ask(RISK_SETS, new CoxPoint(this, x, null)).hazards(x.length);
    return sites.ask(SANDWICH, new CoxBread(new CoxPoint(this, x, hazards), inverse));
  }

  private static Events events(Site site) {
    ModelPart part = ModelPart.of(site);
    DesignMatrix matrix = part.matrix();
    int[] events = CountingProcess.events(matrix);
    double[] rows = new double[part.request().poolsRiskSets() ? matrix.features() + 1 : 0];
    for (int k = 0; k < events.length && rows.length > 0; k++) {
      Vectors.addTo(rows, 1, CountingProcess.withOffset(matrix, events[k]));
    }
    return new Events(
        events.length,
        Arrays.stream(events).mapToDouble(matrix.details()::weight).sum(),
        Arrays.stream(matrix.details().weights()).filter(weight -> weight % 1 != 0).count(),
        rows);
  }

  private CountingProcess rowsAt(Site site) {
    ModelPart part = ModelPart.of(site);
    ModelDesign design = part.design();
    return times == null
        ? CountingProcess.withinSite(design.matrix(), design.starts(), design.strata())
        : new CountingProcess(
            design.matrix(), times.starts(part), times.stops(part), times.keys(), row -> centre);
  }

  private static RiskSetSums riskSets(Site site, CoxPoint at) {
    if (at.model().times() == null) {
      throw new RunFailedException(StudySite.NOT_ALLOWED);
    }
    return at.model().rowsAt(site).riskSums(at.x());
  }

  private static Derivatives derivativesAt(Site site, CoxTrial trial) {
    CoxPoint at = trial.at();
    CountingProcess rows = at.model().rowsAt(site);
    if (at.model().times() != null) {
      return rows.derivatives(at.x(), trial.step(), requireNonNull(at.hazards()));
    }
    RiskSetSums own = rows.riskSums(at.x());
    return own.complete(
        rows.derivatives(at.x(), trial.step(), own.hazards(at.x().length).baseline()));
  }

  private static Sandwich.Sums sandwichAt(Site site, CoxBread bread) {
    CoxPoint at = bread.at();
    int features = at.x().length;
    CountingProcess rows = at.model().rowsAt(site);
    Hazards hazards =
        at.model().times() == null
            ? rows.riskSums(at.x()).hazards(features)
            : requireNonNull(at.hazards());
    int[] clusters = Sandwich.clusters(ModelPart.of(site));
    Map<Integer, double[]> scores = new TreeMap<>();
    Arrays.stream(clusters).forEach(id -> scores.putIfAbsent(id, new double[features]));
    rows.forEachResidual(
        at.x(),
        hazards,
        (residual, row) -> Vectors.addTo(requireNonNull(scores.get(clusters[row])), 1, residual));
    return Sandwich.Sums.of(scores.values(), bread.inverse());
  }
}
