package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.Quantiles;
import io.saddlemesh.agent.study.RowChoice;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.frame.ModelFrame;
import io.saddlemesh.data.frame.Outcome;
import io.saddlemesh.data.frame.TimeGrid;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.formula.Spline;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.plan.MaskingRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys that say which model is fitted to which rows, and the root's side of agreeing on its
 * columns.
 *
 * @param alsoNeeded further values that a row must have, such as its cluster
 * @param grid that to which the times of {@code Surv} are rounded up, if any
 */
record ModelRequest(
    Formula formula,
    Outcome outcome,
    RowChoice choice,
    @Nullable Expression weights,
    List<Expression> alsoNeeded,
    @Nullable TimeGrid grid) {
  static final Parameter<Formula> FORMULA =
      Parameter.required(
          "formula",
          ValueType.of(
              value -> {
                String text = value.text();
                return value.blamed(() -> Formula.parse(text));
              },
              "'type': 'string'"),
          "A model in R's notation.");
  private static final Parameter<Outcome> FAMILY =
      Parameter.optional(
          "family",
          ValueType.choice(
              Stream.of(Outcome.values())
                  .filter(each -> each != Outcome.SURVIVAL)
                  .toArray(Outcome[]::new)),
          Outcome.GAUSSIAN,
          "The outcome's distribution. Surv on the left means Cox.");
  static final Parameter<Expression> WEIGHTS =
      Parameter.optional("weights", RowChoice.EXPRESSION, null, "Each row's weight, as in glm.");
  static final Parameter<Double> GRID =
      Parameter.optional(
          "grid", ValueType.POSITIVE, null, "Survival times are rounded up to multiples of this.");

  static final Parameters KEYS = Parameters.of(FORMULA, FAMILY, WEIGHTS, GRID).plus(RowChoice.KEYS);

  static ModelRequest read(
      ConfigSection keys,
      Function<ConfigValue, Analysis.Named> others,
      List<Expression> alsoNeeded) {
    Formula formula = FORMULA.read(keys);
    boolean survival = formula.kind() == Formula.Kind.SURVIVAL;
    if (survival && keys.has(FAMILY.key())) {
      throw keys.get(FAMILY.key())
          .error("Surv() on the left means a Cox model, which has no family");
    }
    Outcome outcome = survival ? Outcome.SURVIVAL : FAMILY.read(keys);
    if (formula.kind() == Formula.Kind.COUNTS && outcome != Outcome.BINOMIAL) {
      throw keys.get(FORMULA.key()).error("cbind(successes, failures) needs 'family: binomial'");
    }
    if (outcome == Outcome.MULTINOMIAL && !formula.offsets().isEmpty()) {
      throw keys.get(FORMULA.key()).error("the multinomial family takes no offset()");
    }
    if (formula.terms().isEmpty() && !formula.intercept()) {
      throw keys.get(FORMULA.key()).error("this model has no coefficient to estimate");
    }
    Double step = GRID.find(keys);
    if (step != null && !survival) {
      throw keys.get(GRID.key()).error("a grid is for the times of a formula with Surv()");
    }
    TimeGrid grid = step == null ? null : new TimeGrid(step);
    return new ModelRequest(
        formula, outcome, RowChoice.read(keys, others), WEIGHTS.find(keys), alsoNeeded, grid);
  }

  /** Whether this is for {@link KaplanMeier}, since a Cox model has terms. */
  boolean isCurves() {
    return outcome == Outcome.SURVIVAL && formula.terms().isEmpty();
  }

  /** Whether sums for single times leave the sites. */
  boolean poolsRiskSets() {
    return isCurves() || (outcome == Outcome.SURVIVAL && !formula.stratifiedBySite());
  }

  List<Expression> expressions() {
    return choice.after(
        Stream.of(Stream.of(formula.whole()), Stream.ofNullable(weights), alsoNeeded.stream())
            .flatMap(part -> part));
  }

  /** The family's word in results. */
  String family() {
    return outcome == Outcome.SURVIVAL ? "cox" : outcome.name().toLowerCase(Locale.ROOT);
  }

  /** The family, for a kind of model that takes only those with canonical links. */
  CanonicalFamily canonicalFamily(ConfigSection keys, String kind) {
    return switch (outcome) {
      case GAUSSIAN -> CanonicalFamily.GAUSSIAN;
      case BINOMIAL -> CanonicalFamily.BINOMIAL;
      case POISSON -> CanonicalFamily.POISSON;
      default ->
          throw keys.get(FORMULA.key())
              .error(kind + " takes the family gaussian, binomial or poisson, and not " + family());
    };
  }

  String describe() {
    return (isCurves() ? "Kaplan-Meier curves " : family() + " model ")
        + formula.label()
        + (grid == null ? "" : ", on a grid of " + Text.exact(grid.step()))
        + choice.describe()
        + (weights == null ? "" : ", weighted by " + weights.label());
  }

  ModelFrame frame(DataFrame table) {
    return ModelFrame.of(table, formula, choice.in(table), weights, alsoNeeded, grid);
  }

  /** The mean of each row's outcome under coefficients in R's order; NaN for a row not used. */
  double[] means(DataFrame table, FormulaCoding coding, double[] x) {
    DoubleUnaryOperator inverseLink =
        switch (outcome) {
          case GAUSSIAN -> z -> z;
          case BINOMIAL -> z -> 1 / (1 + Math.exp(-z));
          default -> Math::exp;
        };
    double[] scores = frame(table).scores(ModelColumns.of(formula, coding), x);
    return Arrays.stream(scores).map(inverseLink).toArray();
  }

  /** The settings of the same model under the key {@code model}. Gamma has the log link there. */
  Map<String, String> settings(ModelSpec.@Nullable Errors errors) {
    String loss =
        switch (outcome) {
          case GAUSSIAN -> "squared";
          case BINOMIAL -> "logistic";
          default -> family();
        };
    Map<String, String> settings =
        new TreeMap<>(Map.of("loss", loss, "intercept", Boolean.toString(formula.intercept())));
    if (errors != null) {
      settings.put(ModelSpec.INFERENCE.key(), ModelSpec.INFERENCE.type().text(errors));
    }
    return settings;
  }

  /** The pooled levels, and the knots of splines from pooled quantiles. */
  FormulaCoding agreeOnCoding(Inquiry inquiry) {
    int count = formula.variables().size();
    if (outcome == Outcome.SURVIVAL && inquiry.hasLevelsApart(count)) {
      throw new BadInputException(
          "the sites seem to code the event differently: %s is 0 or 1 at some, and 1 or 2 at others. Recode it so that all sites agree, since no one condition on it finds the events of both"
              .formatted(formula.response().get(formula.response().size() - 1).label()));
    }
    FormulaCoding coding =
        new FormulaCoding(
            IntStream.range(0, count).mapToObj(inquiry::coding).toList(), inquiry.coding(count));
    List<Spline> splines = formula.splinesWithoutKnots();
    if (!splines.isEmpty()) {
      List<Quantiles.Summary> summaries =
          Quantiles.ask(
              inquiry.sites(),
              splines.stream().map(spline -> spline.argument().label()).toList(),
              splines.stream().map(Spline::probabilities).toList());
      for (int k = 0; k < splines.size(); k++) {
        coding = coding.withQuantiles(splines.get(k), summaries.get(k).quantiles());
      }
    }
    return coding;
  }

  /** The classes that have coefficients; none unless the model is multinomial. */
  List<String> classes(ModelColumns columns) {
    return outcome == Outcome.MULTINOMIAL ? columns.classes().stream().skip(1).toList() : List.of();
  }

  /** The names of the variables in the solvers' order: class by class, with the intercept last. */
  List<String> variables(ModelColumns columns) {
    List<String> block = new ArrayList<>(columns.names());
    block.addAll(formula.intercept() ? List.of(ModelColumns.INTERCEPT) : List.of());
    List<String> classes = classes(columns);
    if ((long) block.size() * classes.size() > MaskingRules.MOST_VARIABLES) {
      throw new BadInputException(
          "with "
              + classes.size()
              + " classes beside the baseline, the model has more than the limit of "
              + Text.count(MaskingRules.MOST_VARIABLES, "coefficient"));
    }
    return classes.isEmpty()
        ? block
        : classes.stream()
            .flatMap(label -> block.stream().map(name -> label + ":" + name))
            .toList();
  }
}
