package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.Quantiles;
import io.saddlemesh.agent.study.RowChoice;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.lasso.Calibration;
import io.saddlemesh.optim.lasso.LassoPath;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A model whose penalty is chosen by cross-validation along a {@link LassoPath}.
 *
 * @param penalties in falling order; none if they are to be chosen
 * @param dealt the number of folds into which each site deals its rows; 0 if the request's further
 *     column gives the folds
 */
record Lasso(ModelRequest request, CanonicalFamily family, double[] penalties, int dealt)
    implements Analysis {
  static final String KEY = "lasso";

  /** As in cv.glmnet. */
  private static final int USUAL_FOLDS = 10;

  /** Every fold adds a fit's sums to each message. */
  private static final int MOST_FOLDS = 100;

  private static final Parameter<double[]> LAMBDA =
      Parameter.optional(
          KEY + ".lambda",
          ValueType.of(Lasso::penalties, ValueType.oneOrMore(ValueType.POSITIVE.schema())),
          new double[0],
          "The penalties to try. Without it they are chosen as by glmnet.");
  private static final Parameter<ConfigValue> FOLDS =
      Parameter.optional(
          KEY + ".folds",
          ValueType.of(value -> value, "'type': ['string', 'integer']"),
          null,
          "The number of folds, 10 by default, or the column that gives each row's fold.");

  static final Parameters KEYS = Parameters.of(LAMBDA, FOLDS);

  static Lasso read(ConfigSection keys, Function<ConfigValue, Named> others) {
    ConfigValue folds = FOLDS.find(keys);
    Expression column = null;
    int dealt = USUAL_FOLDS;
    if (folds != null && folds.text().matches("[-+.\\d]+")) {
      dealt = (int) folds.whole(2, MOST_FOLDS);
    } else if (folds != null) {
      column = RowChoice.EXPRESSION.read(folds);
      dealt = 0;
    }
    ModelRequest request = ModelRequest.read(keys, others, Stream.ofNullable(column).toList());
    if (!request.formula().groups().isEmpty() || request.formula().terms().isEmpty()) {
      throw keys.get(KEY).error("the lasso needs terms to choose from, and no random intercept");
    }
    return new Lasso(request, request.canonicalFamily(keys, "the lasso"), LAMBDA.read(keys), dealt);
  }

  private static double[] penalties(ConfigValue list) {
    if (list.items().isEmpty() || list.items().size() > LassoPath.LONGEST) {
      throw list.error("give from 1 to " + LassoPath.LONGEST + " penalties, or leave the key out");
    }
    return list.items().stream()
        .map(ValueType.POSITIVE::read)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .mapToDouble(lambda -> lambda)
        .toArray();
  }

  @Override
  public List<Expression> expressions() {
    return request.expressions();
  }

  @Override
  public String describe() {
    return request.describe()
        + ", with a lasso validated on "
        + (dealt > 0 ? dealt + " folds" : "the folds " + request.alsoNeeded().get(0).label());
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    List<Query<?, ?>> queries = new ArrayList<>(Quantiles.QUERIES);
    queries.addAll(List.of(ModelPart.DESIGN, ModelPart.TOTALS));
    queries.addAll(List.of(FoldedPart.SITES, FoldedPart.SCORES, FoldedPart.BINS));
    queries.addAll(FoldedPart.PATH.all());
    return queries;
  }

  @Override
  public BitSet rows(DataFrame table) {
    return request.frame(table).used();
  }

  @Override
  public boolean hasFitted() {
    return true;
  }

  @Override
  public double[] fitted(DataFrame table, FormulaCoding coding, double[] x) {
    return request.means(table, coding, x);
  }

  @Override
  public Part openAt(StudySite site) {
    return new FoldedPart(site, this);
  }

  @Override
  public AnalysisResult run(Inquiry inquiry) {
    Sites sites = inquiry.sites();
    List<String> folds = sites.once(FoldedPart.Folds.class, () -> folds(inquiry)).labels();
    FormulaCoding coding = sites.once(FormulaCoding.class, () -> request.agreeOnCoding(inquiry));
    ModelColumns columns = ModelColumns.of(request.formula(), coding);
    inquiry.accepted(
        sites.ask(ModelPart.DESIGN, new ModelPart.Told(coding, new ModelPart.Variant(null, true))));
    ModelPart.Totals totals = sites.ask(ModelPart.TOTALS, new Query.Nothing());
    LassoPath.Model model =
        new LassoPath.Model(
            family,
            totals.rows(),
            columns.names().size(),
            request.formula().intercept(),
            penalties);
    LassoPath.Result path =
        sites.once(
            LassoPath.Result.class, new LassoPath(sites, FoldedPart.PATH, model, folds)::run);
    if (path.steps().isEmpty()) {
      return inquiry.without(AnalysisResult.Ending.UNSOLVED, "at the first lambda, " + path.cut());
    }
    Calibration.Fits fits = new Calibration.Fits(path.foldFits());
    Calibration calibration =
        sites.ask(
            FoldedPart.BINS, new Calibration.Binning(fits, sites.ask(FoldedPart.SCORES, fits)));
    LassoTables tables = new LassoTables(this, columns, path, totals, inquiry.sitesWithRows());
    return inquiry.answer(tables.all(calibration), tables.warnings(), tables.model(coding));
  }

  private FoldedPart.Folds folds(Inquiry inquiry) {
    List<String> labels = inquiry.coding(request.formula().variables().size() + 1).levels();
    if (labels.size() < 2 || labels.size() > MOST_FOLDS) {
      throw new BadInputException(
          "cross-validation takes from 2 to %s folds, but the rows used have %s"
              .formatted(MOST_FOLDS, labels.size()));
    }
    FoldedPart.Folds folds = new FoldedPart.Folds(labels);
    Arrays.stream(inquiry.sites().ask(FoldedPart.SITES, folds).values())
        .forEach(count -> inquiry.requireCover("rows in one of the folds", (long) count));
    return folds;
  }
}
