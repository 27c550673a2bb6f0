package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.solver.Solvers;
import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.Quantiles;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.frame.Outcome;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.newton.Newton;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Inference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A generalized linear, multinomial or Cox model. The sites make it their problem, and the same
 * {@link Solvers} fit it as would under the key {@code model}. A Cox model that goes beyond that
 * key has a {@link CoxFit}.
 *
 * @param testsIds whether it has clusters that may span sites
 */
record Regression(ModelRequest request, ModelSpec.Errors errors, boolean testsIds)
    implements Analysis {
  /** With fewer clusters, sandwich errors are too small (Cameron and Miller, 2015). */
  private static final int FEW_CLUSTERS = 30;

  /** The start of {@code site:id}, which says that each site's ids are its own. */
  private static final Pattern WITHIN_SITE = Pattern.compile("^\\s*site\\s*:");

  private static final Parameter<Expression> CLUSTER =
      Parameter.optional(
          "cluster",
          ValueType.of(
              value -> {
                String id = WITHIN_SITE.matcher(value.text()).replaceFirst("");
                return value.blamed(() -> Expression.parse(id));
              },
              ValueType.NAME.schema()),
          null,
          "Ids within a site, for sandwich errors.");

  static final Kind KIND =
      new Kind(
          ModelRequest.KEYS.plus(ModelSpec.INFERENCE, CLUSTER).plus(Lasso.KEYS), Regression::read);

  /**
   * A fit in the solvers' order of variables.
   *
   * @param covariance the classical one, unless the solvers have made it robust
   * @param sandwich the sums for robust errors, if the solvers have not given those
   * @param nullDeviance may ask the sites, and change their problem
   */
  record Estimate(
      double[] x,
      int digits,
      Inference inference,
      double[][] covariance,
      Sandwich.@Nullable Sums sandwich,
      DoubleSupplier nullDeviance,
      List<String> warnings) {}

  private static Analysis read(ConfigSection keys, Function<ConfigValue, Named> others) {
    if (keys.has(Lasso.KEY)) {
      for (String key : List.of(ModelSpec.INFERENCE.key(), CLUSTER.key())) {
        if (keys.has(key)) {
          throw keys.get(key).error("the lasso has no standard errors");
        }
      }
      return Lasso.read(keys, others);
    }
    Expression cluster = CLUSTER.find(keys);
    ModelRequest request = ModelRequest.read(keys, others, Stream.ofNullable(cluster).toList());
    ModelSpec.Errors errors = ModelSpec.INFERENCE.find(keys);
    if (cluster != null && errors == ModelSpec.Errors.CLASSICAL) {
      throw keys.get(CLUSTER.key()).error("clustered errors are robust ones; remove `inference`");
    }
    ConfigValue text = keys.get(KIND.name());
    boolean robust = cluster != null || errors == ModelSpec.Errors.ROBUST;
    if (!request.formula().groups().isEmpty()) {
      if (robust) {
        throw text.error("a random intercept does not go with `cluster` or robust errors");
      }
      return new MixedModel(
          new Regression(request, ModelSpec.Errors.CLASSICAL, false),
          request.canonicalFamily(keys, "a random intercept"));
    }
    if (request.poolsRiskSets() && request.grid() == null) {
      throw text.error(
          "risk sets cannot be summed across sites without a `grid`, to whose multiples the times are rounded up; give one, or add strata(site), which gives each site its own baseline hazard");
    }
    boolean testsIds =
        cluster != null
            && !cluster.label().equals(Expression.SITE)
            && !WITHIN_SITE.matcher(keys.get(CLUSTER.key()).text()).find();
    return new Regression(
        request, robust ? ModelSpec.Errors.ROBUST : ModelSpec.Errors.CLASSICAL, testsIds);
  }

  @Override
  public List<Expression> expressions() {
    return request.expressions();
  }

  @Override
  public String describe() {
    return request.describe()
        + (errors == ModelSpec.Errors.ROBUST ? ", with robust errors" : "")
        + (isClustered() ? " by " + request.alsoNeeded().get(0).label() : "");
  }

  private boolean isClustered() {
    return !request.alsoNeeded().isEmpty();
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    List<Query<?, ?>> queries = new ArrayList<>(solvers(plan, List.of(), List.of()).queries());
    queries.addAll(
        List.of(
            ModelPart.DESIGN,
            ModelPart.VARIANT,
            ModelPart.TOTALS,
            ModelPart.DEVIANCE,
            Sandwich.QUERY));
    queries.addAll(testsIds ? List.of(SharedIds.QUERY) : List.of());
    queries.addAll(Quantiles.QUERIES);
    queries.addAll(CoxFit.isNeededFor(request) ? CoxSums.QUERIES : List.of());
    return queries;
  }

  @Override
  public BitSet rows(DataFrame table) {
    return request.frame(table).used();
  }

  @Override
  public boolean hasFitted() {
    return request.outcome() != Outcome.SURVIVAL && request.outcome() != Outcome.MULTINOMIAL;
  }

  @Override
  public double[] fitted(DataFrame table, FormulaCoding coding, double[] x) {
    return request.means(table, coding, x);
  }

  @Override
  public Part openAt(StudySite site) {
    return new ModelPart(site, request);
  }

  /** The solvers, as if this model were the whole run. */
  private Solvers solvers(Plan study, List<String> variables, List<String> classes) {
    Design design = new Design(request.weights() != null, "", false, "", classes);
    Layout.Data data =
        new Layout.Data(request.settings(errors), false, List.of(), 1, Coding.DEFAULT, "", design);
    Layout layout = new Layout(variables.size(), variables, data);
    return Solvers.newtonAlone(
        new Plan(study.method(), study.tolerance(), layout, study.place(), study.privacy()));
  }

  @Override
  public AnalysisResult run(Inquiry inquiry) {
    Sites sites = inquiry.sites();
    FormulaCoding coding = sites.once(FormulaCoding.class, () -> request.agreeOnCoding(inquiry));
    ModelColumns columns = ModelColumns.of(request.formula(), coding);
    List<String> variables = request.variables(columns);
    inquiry.accepted(
        sites.ask(
            ModelPart.DESIGN, new ModelPart.Told(coding, new ModelPart.Variant(errors, false))));
    ModelPart.Totals totals = sites.ask(ModelPart.TOTALS, new Query.Nothing());
    if (CoxFit.isNeededFor(request)) {
      return new CoxFit(inquiry, this, variables)
          .run(totals, found -> report(inquiry, coding, totals, found));
    }
    // The solvers' own sandwich would take the two rows of a proportion as independent.
    boolean grouped =
        isClustered() || (errors == ModelSpec.Errors.ROBUST && totals.saturated() > 0);
    if (grouped) {
      sites.ask(ModelPart.VARIANT, new ModelPart.Variant(ModelSpec.Errors.CLASSICAL, false));
    }
    Solvers solvers = solvers(inquiry.plan(), variables, request.classes(columns));
    Solvers.Solved fit = sites.once(Solvers.Solved.class, () -> solvers.fit(sites));
    Inference inference = fit.verdict().inference();
    if (inference == null) {
      return inquiry.without(
          AnalysisResult.Ending.UNSOLVED, forFormulas(fit.verdict().explanation()));
    }
    if (!inference.refusal().isEmpty()) {
      throw new BadInputException(forFormulas(inference.refusal()));
    }
    double[] x = fit.verdict().x();
    double[][] covariance = fit.covariance();
    Sandwich.Sums sandwich = null;
    if (grouped) {
      double scale = Double.isNaN(inference.dispersion()) ? 1 : 1 / inference.dispersion();
      double[][] bread =
          Arrays.stream(covariance).map(row -> Vectors.times(scale, row)).toArray(double[][]::new);
      sandwich = sites.ask(Sandwich.QUERY, new Sandwich.Bread(x, bread));
    }
    Estimate found =
        new Estimate(
            x,
            fit.verdict().digits(),
            inference,
            covariance,
            sandwich,
            () -> nullDeviance(inquiry, x.length),
            fit.verdict().warnings().stream().map(Regression::forFormulas).toList());
    return report(inquiry, coding, totals, found);
  }

  private AnalysisResult report(
      Inquiry inquiry, FormulaCoding coding, ModelPart.Totals totals, Estimate fit) {
    ModelColumns columns = ModelColumns.of(request.formula(), coding);
    double[] x = fit.x();
    List<String> warnings = new ArrayList<>(columns.warnings());
    warnings.addAll(totals.warnings());
    warnings.addAll(fit.warnings());
    Sandwich.Sums sandwich = fit.sandwich();
    double[][] covariance = sandwich == null ? fit.covariance() : sandwich.covariance(x.length);
    long clusters = sandwich != null && isClustered() ? sandwich.clusters() : 0;
    if (isClustered() && clusters <= x.length) {
      throw new BadInputException(
          "sandwich errors need more clusters than coefficients, but there are %s and %s"
              .formatted(Text.count(clusters, "cluster"), Text.count(x.length, "coefficient")));
    }
    if (sandwich != null && Sandwich.isDegenerate(covariance, fit.covariance())) {
      warnings.add(
          "some estimates rest on a single "
              + (isClustered() ? "cluster" : "row")
              + ", so the robust errors and p-values that involve them are too small; merge rare levels");
    }
    if (testsIds && SharedIds.exist(inquiry.sites(), clusters)) {
      warnings.add(
          ("some value of %1$s occurs at more than one site, and counts as a different cluster at each, so the errors are wrong if clusters span sites."
                  + " If the sites only use the same ids for different clusters, write `cluster: site:%1$s`")
              .formatted(request.alsoNeeded().get(0).label()));
    }
    if (isClustered() && clusters < FEW_CLUSTERS) {
      warnings.add("with only " + clusters + " clusters, sandwich errors tend to be too small");
    }
    RegressionTables tables =
        new RegressionTables(this, columns, x, covariance, fit.inference(), totals);
    return inquiry.answer(
        List.of(
            tables.covarianceTable(),
            tables.terms(),
            tables.summary(inquiry.sitesWithRows(), clusters, fit.nullDeviance().getAsDouble())),
        warnings,
        tables.model(coding, fit.digits(), inquiry.sitesWithRows()));
  }

  /** The solvers' deviance of the model with no more than the intercept and the offsets. */
  private double nullDeviance(Inquiry inquiry, int dimension) {
    Sites sites = inquiry.sites();
    double[] x = new double[dimension];
    if (request.formula().intercept()) {
      sites.ask(ModelPart.VARIANT, new ModelPart.Variant(null, true));
      SolverResult fit = Newton.fit(sites, inquiry.plan().tolerance(), UnaryOperator.identity());
      if (!fit.isOptimal()) {
        return Double.NaN;
      }
      x = fit.x();
    }
    return sites.ask(ModelPart.DEVIANCE, new Query.Vector(x)).values()[0];
  }

  /** The solvers' advice without the keys of {@code model}, which an analysis does not have. */
  static String forFormulas(String advice) {
    return advice
        .replace(" with `ignore`", "")
        .replace("add a penalty such as l2: 1", "leave out the term that does so")
        .replace("a penalty such as l2: 1, ", "")
        .replace("a masked run has", "a study has");
  }
}
