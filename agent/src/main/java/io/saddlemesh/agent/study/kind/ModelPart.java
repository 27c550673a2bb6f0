package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.data.frame.ModelDesign;
import io.saddlemesh.data.frame.ModelFrame;
import io.saddlemesh.data.frame.Outcome;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.model.ModelProblem;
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
   */
  record Totals(long rows, long dropped, double saturated, double choices) {}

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
    site.limits().checkRows(site.table(), request.expressions(), request.choice(), frame.used());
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
    return new Totals(matrix.rows(), frame.dropped(), saturated, choices);
  }

  private Query.Vector deviance(double[] x) {
    double[] centre = new double[told.variant().empty() ? 0 : matrix().features()];
    InferenceSums sums = site.site().model().inferenceSums(x, centre);
    return new Query.Vector(new double[] {sums.get(InferenceSums.Figure.DEVIANCE)});
  }
}
