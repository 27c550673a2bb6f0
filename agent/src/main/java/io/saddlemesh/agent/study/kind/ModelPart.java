package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.SiteRefusal;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.data.frame.ModelDesign;
import io.saddlemesh.data.frame.ModelFrame;
import io.saddlemesh.data.frame.Outcome;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.likelihood.CountingProcess;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;

/** A site's rows for a formula, which it makes its problem once the coding is agreed. */
class ModelPart implements Analysis.Part, RecordState<ModelPart.Told> {
  /** What the root has said: the coding, if it is agreed, and the latest {@link Variant}. */
  record Told(@Nullable FormulaCoding coding, Variant variant) {}

  /**
   * One of the problems that the rows make.
   *
   * @param errors those that the fit is to give; null for none
   * @param empty whether the terms are left out, which leaves the intercept and the offsets
   */
  record Variant(ModelSpec.@Nullable Errors errors, boolean empty) {}

  /**
   * The sums that the solvers' rows do not give, since a proportion y of weight w is two rows
   * there.
   *
   * @param saturated −2·Σ w·(y·log y + (1 − y)·log(1 − y)), which is the solvers' deviance less R's
   * @param choices Σ (w/m)·log C(m, m·y) for m trials, which is R's log-likelihood less the
   *     solvers'
   * @param spread the sites whose events lie on more than a few times of the grid
   * @param merged the distinct times of events that the grid takes away, up to many at each site
   */
  record Totals(
      long rows, long dropped, double saturated, double choices, long spread, long merged) {
    List<String> warnings() {
      return spread > 0 || merged < MANY_TIMES
          ? List.of()
          : List.of(
              "the grid puts each site's events on no more than %s times, so most of their order is lost; `grid` is in the unit of the time column, so choose a finer one"
                  .formatted(FEW_TIMES));
    }
  }

  /** So few times are left of a follow-up only by a grid that is about as long. */
  private static final int FEW_TIMES = 4;

  /** A grid that takes away fewer times has few events to order, or times that are steps anyway. */
  private static final int MANY_TIMES = 10;

  static final Query<Told, StudySite.Readiness> DESIGN =
      Query.sum(
          "design",
          Told.class,
          StudySite.Readiness.class,
          (site, told) -> StudySite.of(site).attempt(() -> of(site).resume(told)));
  static final Query<Variant, Query.Nothing> VARIANT =
      Query.notice("design", Variant.class, (site, variant) -> of(site).take(variant));
  static final Query<Query.Nothing, Totals> TOTALS =
      Query.sum("rows", Query.Nothing.class, Totals.class, (site, nothing) -> of(site).totals());

  /** The deviance of the present problem at a point. */
  static final Query<Query.Vector, Query.Vector> DEVIANCE =
      Query.sum(
          "deviance",
          Query.Vector.class,
          Query.Vector.class,
          (site, x) -> of(site).deviance(x.values()));

  private final StudySite site;
  private final ModelRequest request;
  private final ModelFrame frame;
  private final FormulaCoding own;
  private final List<FormulaCoding.Variable> strata = new ArrayList<>();
  private Told told = new Told(null, new Variant(null, false));
  private @Nullable ModelDesign design;

  ModelPart(StudySite site, ModelRequest request) {
    this.site = site;
    this.request = request;
    frame = request.frame(site.table());
    try {
      site.limits().checkRows(site.table(), request.expressions(), request.choice(), frame.used());
    } catch (SiteRefusal e) {
      throw request.grid() == null || request.formula().response().size() < 3
          ? e
          : e.advising(
              "A row that starts and stops within one step of the `grid` is left out, which may be the cause; try a finer grid, or a Cox model with strata(site) and no grid");
    }
    own = frame.coding(request.outcome());
    List<Expr> variables = request.formula().variables();
    for (int k = 0; k < variables.size(); k++) {
      if (own.variables().get(k).isFactor() && request.formula().spline(k) == null) {
        site.limits().checkLevels(variables.get(k).label(), frame.values(variables.get(k)));
      }
    }
    if (own.response().isFactor() && request.outcome() != Outcome.SURVIVAL) {
      site.limits().checkLevels("the outcome", frame.values(request.formula().response().get(0)));
    }
    // An agent without a table only relays, and needs no limit on the grid.
    if (request.poolsRiskSets() && site.table().rows() > 0) {
      List<Expr> response = request.formula().response();
      site.limits()
          .checkGrid(
              requireNonNull(request.grid()).step(), response.subList(0, response.size() - 1));
      for (Expr node : request.formula().strata()) {
        site.limits().checkLevels(node.label(), frame.values(node));
        strata.add(frame.values(node).asFactor().coding());
      }
    }
    // This refuses text under ns() here, where a fault ends no more than the analysis.
    request
        .formula()
        .splinesWithoutKnots()
        .forEach(
            spline ->
                site.limits()
                    .checkValues(spline.argument().label(), frame.numbers(spline.argument())));
  }

  static ModelPart of(Site site) {
    return StudySite.part(site, ModelPart.class);
  }

  ModelRequest request() {
    return request;
  }

  ModelFrame frame() {
    return frame;
  }

  @Override
  public int rows() {
    return frame.used().cardinality();
  }

  /** Those of the variables, of the outcome, and of any strata that span sites. */
  @Override
  public List<FormulaCoding.Variable> codings() {
    return Stream.of(own.variables(), List.of(own.response()), strata)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Expr> coded() {
    Formula formula = request.formula();
    List<Expr> outcome = List.of(formula.response().get(formula.response().size() - 1));
    return Stream.of(formula.variables(), outcome, formula.strata()).flatMap(List::stream).toList();
  }

  /** The id of each cluster. */
  List<String> ids() {
    return request.alsoNeeded().stream()
        .flatMap(cluster -> frame.values(cluster.root()).asFactor().coding().levels().stream())
        .toList();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(frame.warnings());
    List<Expr> ids = new ArrayList<>(request.formula().groups());
    ids.addAll(request.formula().strata());
    request.alsoNeeded().forEach(cluster -> ids.add(cluster.root()));
    for (Expr node : ids) {
      if (frame.values(node) instanceof DataColumn.Numbers numbers
          && Arrays.stream(numbers.values()).anyMatch(id -> Math.ulp(id) > 1)) {
        warnings.add(
            node.label()
                + " has numbers too long to keep their last digits, so different groups may count as one; put a letter before each id");
      }
    }
    return warnings;
  }

  @Override
  public double[] series(int index) {
    return frame.numbers(request.formula().splinesWithoutKnots().get(index).argument());
  }

  @Override
  public Told state() {
    return told;
  }

  @Override
  public void resume(Told next) {
    told = next;
    FormulaCoding coding = next.coding();
    if (coding != null) {
      ModelColumns columns = ModelColumns.of(request.formula(), coding);
      design = frame.design(coding, request.outcome());
      site.limits()
          .checkDesign(design.matrix(), columns.names(), request.variables(columns).size());
      take(next.variant());
    }
  }

  ModelDesign design() {
    return requireNonNull(design, "the design comes first");
  }

  DesignMatrix matrix() {
    return design().matrix();
  }

  private void take(Variant variant) {
    told = new Told(told.coding(), variant);
    DesignMatrix all = matrix();
    DesignMatrix rows =
        variant.empty()
            ? new DesignMatrix(
                0, all.targets(), new double[0], new int[0], new int[0], all.details())
            : all;
    site.site().take(problem(ModelSettings.parse(request.settings(variant.errors())), rows));
  }

  /**
   * The problem of some rows of the matrix. Without penalties, the number of agents is of no
   * account.
   */
  ModelProblem problem(ModelSpec spec, DesignMatrix rows) {
    boolean binomial = request.outcome() == Outcome.BINOMIAL;
    return ModelProblem.of(
        spec,
        binomial
            ? new ModelDesign(rows, new double[0], new double[0], new int[0]).twoClasses()
            : rows,
        1);
  }

  private Totals totals() {
    DesignMatrix matrix = matrix();
    double[] trials = design().trials();
    double saturated = 0;
    double choices = 0;
    for (int row = 0; request.outcome() == Outcome.BINOMIAL && row < matrix.rows(); row++) {
      double y = matrix.targets()[row];
      double weight = matrix.details().weight(row);
      double m = trials.length > 0 ? trials[row] : weight;
      if (y > 0 && y < 1) {
        saturated -= 2 * weight * (y * Math.log(y) + (1 - y) * Math.log(1 - y));
        choices +=
            weight
                / m
                * (LogGamma.value(m + 1)
                    - LogGamma.value(m * y + 1)
                    - LogGamma.value(m - m * y + 1));
      }
    }
    if (request.grid() == null) {
      return new Totals(matrix.rows(), frame.dropped(), saturated, choices, 0, 0);
    }
    List<Expr> response = request.formula().response();
    long rounded = eventTimes(matrix.targets());
    long merged = eventTimes(frame.numbers(response.get(response.size() - 2))) - rounded;
    return new Totals(
        matrix.rows(),
        frame.dropped(),
        0,
        0,
        rounded > FEW_TIMES ? 1 : 0,
        Math.min(merged, MANY_TIMES));
  }

  private long eventTimes(double[] times) {
    return Arrays.stream(CountingProcess.events(matrix()))
        .mapToDouble(row -> times[row])
        .distinct()
        .count();
  }

  private Query.Vector deviance(double[] x) {
    double[] centre = new double[told.variant().empty() ? 0 : matrix().features()];
    InferenceSums sums = site.site().model().inferenceSums(x, centre);
    return new Query.Vector(new double[] {sums.get(InferenceSums.Figure.DEVIANCE)});
  }
}
