package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The likelihood-ratio test of two nested models on the same rows, as R's {@code anova} of two
 * {@code glm} or {@code coxph} fits. With D the deviances and φ the larger model's dispersion, or
 * 1,
 *
 * <pre>χ² = (D_smaller − D_larger)/φ,   and where φ is estimated, F = χ²/df.</pre>
 */
record Anova(List<String> names, List<ModelRequest> models) implements Analysis {
  /** A deviance is known to about this share, so a smaller rise is no sign of anything. */
  private static final double DEVIANCE_ERROR = 1e-6;

  private static final Parameter<List<String>> MODELS =
      Parameter.required("anova", ValueType.NAMES, "Two nested models to test against each other.");

  static final Kind KIND = new Kind(Parameters.of(MODELS), Anova::read);

  /** The number of sites at which the two models use different rows. */
  record Differing(long sites) {}

  private record Comparison(int rows, boolean differs) implements Part, Stateful.OfParts {
    @Override
    public List<Stateful> parts() {
      return List.of();
    }
  }

  private static final Query<Query.Nothing, Differing> DIFFERING =
      Query.sum(
          "same-rows",
          Query.Nothing.class,
          Differing.class,
          (site, nothing) ->
              new Differing(StudySite.part(site, Comparison.class).differs() ? 1 : 0));

  private static Anova read(ConfigSection keys, Function<ConfigValue, Named> others) {
    ConfigValue list = keys.get(MODELS.key());
    if (list.items().size() != 2) {
      throw list.error("name two models, as in [crude, adjusted]");
    }
    List<ModelRequest> models = new ArrayList<>();
    for (ConfigValue item : list.items()) {
      if (!(others.apply(item).analysis() instanceof Regression model)) {
        throw item.error(
            "'" + item.text() + "' is not a model, or has a random intercept or a lasso");
      }
      if (model.errors() == ModelSpec.Errors.ROBUST) {
        throw item.error(
            "a likelihood-ratio test does not allow for robust errors; terms.csv has Wald's test of each term");
      }
      models.add(model.request());
    }
    if (!likelihood(models.get(0)).equals(likelihood(models.get(1)))) {
      throw list.error(
          "the two models must have the same outcome, family and weights, and any grid and strata");
    }
    return new Anova(list.texts(), models);
  }

  private static List<Object> likelihood(ModelRequest model) {
    Expression weights = model.weights();
    return List.of(
        model.family(),
        labels(model.formula().response()),
        weights == null ? "" : weights.label(),
        Optional.ofNullable(model.grid()),
        Set.copyOf(labels(model.formula().strata())));
  }

  private static List<String> labels(List<Expr> nodes) {
    return nodes.stream().map(Expr::label).toList();
  }

  @Override
  public List<Expression> expressions() {
    return models.stream().flatMap(model -> model.expressions().stream()).distinct().toList();
  }

  @Override
  public String describe() {
    return "likelihood-ratio test of " + String.join(" against ", names);
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    return List.of(DIFFERING);
  }

  @Override
  public BitSet rows(DataFrame table) {
    return models.get(0).frame(table).used();
  }

  @Override
  public Part openAt(StudySite site) {
    BitSet rows = rows(site.table());
    return new Comparison(
        rows.cardinality(), !rows.equals(models.get(1).frame(site.table()).used()));
  }

  @Override
  public AnalysisResult run(Inquiry inquiry) {
    List<AnalysisResult.Model> fits =
        names.stream().map(name -> requireNonNull(inquiry.answerOf(name).model())).toList();
    int small = fits.get(0).x().length < fits.get(1).x().length ? 0 : 1;
    Inference smaller = fits.get(small).inference();
    Inference larger = fits.get(1 - small).inference();
    if (inquiry.sites().ask(DIFFERING, new Query.Nothing()).sites() > 0) {
      throw new BadInputException(
          "%s and %s use different rows (%s and %s), so their deviances cannot be compared; give %1$s 'same-rows-as: %2$s'"
              .formatted(
                  names.get(small),
                  names.get(1 - small),
                  Text.grouped(smaller.rowsUsed()),
                  Text.grouped(larger.rowsUsed())));
    }
    Formula inner = models.get(small).formula();
    Formula outer = models.get(1 - small).formula();
    int df = fits.get(1 - small).x().length - fits.get(small).x().length;
    double fall = smaller.deviance() - larger.deviance();
    if (df == 0
        || fall < -DEVIANCE_ERROR * (1 + Math.abs(smaller.deviance()))
        || !outer.columns().containsAll(inner.columns())) {
      throw new BadInputException(
          "neither of "
              + String.join(" and ", names)
              + " is nested in the other, so there is no test; compare their aic");
    }
    boolean estimated = !Double.isNaN(larger.dispersion());
    double chisq = Math.max(0, fall) / (estimated ? larger.dispersion() : 1);
    double residualDf = larger.residualDf();
    ResultTable summary =
        ResultTable.summary(
            ResultTable.Row.of("rows", (double) larger.rowsUsed()),
            ResultTable.Row.of("chisq", chisq),
            ResultTable.Row.of("df", df),
            ResultTable.Row.of("p", chiSquareTail(chisq, df)),
            ResultTable.Row.of("f", estimated ? chisq / df : Double.NaN),
            ResultTable.Row.of(
                "p_f",
                estimated
                    ? RegularizedBeta.value(
                        residualDf / (residualDf + chisq), residualDf / 2, df / 2.0)
                    : Double.NaN));
    String doubt =
        "%s has a term or an offset that %s lacks, so the test holds only if the other terms can stand in for it"
            .formatted(names.get(small), names.get(1 - small));
    return inquiry.answer(
        List.of(summary),
        pieces(outer).containsAll(pieces(inner))
                && labels(inner.offsets()).containsAll(labels(outer.offsets()))
            ? List.of()
            : List.of(doubt),
        null);
  }

  /** The terms, each as the set of its variables, and the offsets. */
  private static List<Set<String>> pieces(Formula formula) {
    List<Set<String>> pieces = new ArrayList<>();
    formula
        .terms()
        .forEach(
            term ->
                pieces.add(
                    Set.copyOf(
                        labels(term.variables().stream().map(formula.variables()::get).toList()))));
    formula.offsets().forEach(offset -> pieces.add(Set.of("offset", offset.label())));
    return pieces;
  }

  static double chiSquareTail(double chisq, int df) {
    return RegularizedGamma.Q.value(df / 2.0, chisq / 2);
  }
}
