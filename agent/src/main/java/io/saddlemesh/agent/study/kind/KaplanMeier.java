package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.RowChoice;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.agent.study.kind.SurvivalCurve.Changes;
import io.saddlemesh.agent.study.kind.SurvivalCurve.Point;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.frame.Outcome;
import io.saddlemesh.data.frame.TimeGrid;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.Operation;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@link SurvivalCurve} for each group, and the {@link LogRank} test of the groups. Both follow
 * from the pooled numbers of rows that enter, fail or are censored at each time of the grid.
 *
 * @param request a model without terms, which has each group as a stratum
 * @param grouping how many of its strata's variables are groups; the others stratify the test
 */
record KaplanMeier(ModelRequest request, int grouping) implements Analysis {
  /** More curves than this are those of an id or a measurement. */
  private static final int MOST_CURVES = 100;

  private static final Parameter<Formula> FORMULA =
      Parameter.required(
          "kaplan-meier", ModelRequest.FORMULA.type(), "Curves, as in Surv(time, status) ~ arm.");

  static final Kind KIND =
      new Kind(
          Parameters.of(FORMULA, ModelRequest.GRID, ModelRequest.WEIGHTS).plus(RowChoice.KEYS),
          KaplanMeier::read);

  /** The number of rows whose weight is not whole, and the {@link Changes} at each key. */
  record LifeTable(
      long fractional,
      double[] rows,
      double[] entering,
      double[] events,
      double[] censored,
      double[] eventSquares,
      double[] censoredSquares) {
    Changes at(int k) {
      return new Changes(
          (long) rows[k], entering[k], events[k], censored[k], eventSquares[k], censoredSquares[k]);
    }
  }

  private static final Query<GridTimes, LifeTable> LIFE_TABLE =
      Query.sum("life-table", GridTimes.class, LifeTable.class, KaplanMeier::lifeTable);

  private static KaplanMeier read(ConfigSection keys, Function<ConfigValue, Named> others) {
    Formula given = FORMULA.read(keys);
    ConfigValue text = keys.get(FORMULA.key());
    if (given.kind() != Formula.Kind.SURVIVAL
        || !given.offsets().isEmpty()
        || !given.groups().isEmpty()
        || given.variables().stream().anyMatch(node -> node.is(Operation.SPLINE))) {
      throw text.error(
          "curves have Surv() on the left and groups on the right, as in Surv(time, status) ~ arm, or ~ 1 for a single curve");
    }
    if (!keys.has(ModelRequest.GRID.key())) {
      throw text.error(
          "curves need a `grid`, such as 30 for times in days: times are rounded up to its multiples, so that the sites' counts can be added");
    }
    Expression weights = ModelRequest.WEIGHTS.find(keys);
    if (weights != null && given.response().size() > 2) {
      throw text.error("curves take either start times or `weights`, but not both");
    }
    Formula stratified =
        new Formula(
            given.whole(),
            given.kind(),
            given.response(),
            false,
            List.of(),
            List.of(),
            List.of(),
            Stream.concat(given.variables().stream(), given.strata().stream()).toList(),
            List.of());
    TimeGrid grid = new TimeGrid(requireNonNull(ModelRequest.GRID.find(keys)));
    RowChoice choice = RowChoice.read(keys, others);
    return new KaplanMeier(
        new ModelRequest(stratified, Outcome.SURVIVAL, choice, weights, List.of(), grid),
        given.variables().size());
  }

  @Override
  public List<Expression> expressions() {
    return request.expressions();
  }

  @Override
  public String describe() {
    return request.describe();
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    return List.of(ModelPart.DESIGN, ModelPart.TOTALS, GridTimes.QUERY, LIFE_TABLE);
  }

  @Override
  public BitSet rows(DataFrame table) {
    return request.frame(table).used();
  }

  @Override
  public Part openAt(StudySite site) {
    return new ModelPart(site, request);
  }

  private static LifeTable lifeTable(Site site, GridTimes times) {
    ModelPart part = ModelPart.of(site);
    RowDetails details = part.matrix().details();
    long[] starts = times.starts(part);
    long[] stops = times.stops(part);
    double[][] sums = new double[6][times.found().length];
    long fractional = Arrays.stream(details.weights()).filter(weight -> weight % 1 != 0).count();
    LifeTable table =
        new LifeTable(fractional, sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]);
    for (int row = 0; row < stops.length; row++) {
      double weight = details.weight(row);
      boolean event = details.events()[row] != 0;
      int k = times.place(stops[row]);
      table.rows()[k]++;
      (event ? table.events() : table.censored())[k] += weight;
      (event ? table.eventSquares() : table.censoredSquares())[k] += weight * weight;
      if (part.design().starts().length > 0) {
        table.entering()[times.place(starts[row])] += weight;
      }
    }
    return table;
  }

  @Override
  public AnalysisResult run(Inquiry inquiry) {
    FormulaCoding coding = request.agreeOnCoding(inquiry);
    ModelPart.Told told = new ModelPart.Told(coding, new ModelPart.Variant(null, false));
    inquiry.accepted(inquiry.sites().ask(ModelPart.DESIGN, told));
    ModelPart.Totals totals = inquiry.sites().ask(ModelPart.TOTALS, new Query.Nothing());
    GridTimes times = GridTimes.agree(inquiry, request);
    Map<List<String>, NavigableMap<Long, Changes>> groups = new LinkedHashMap<>();
    long[] keys = times.keys();
    Arrays.stream(keys).forEach(key -> groups.putIfAbsent(times.stratumOf(key), new TreeMap<>()));
    if (groups.size() > MOST_CURVES) {
      throw new BadInputException(
          "there would be more than " + MOST_CURVES + " curves; cut() makes groups of a number");
    }
    LifeTable table = inquiry.sites().ask(LIFE_TABLE, times);
    for (int k = 0; k < keys.length; k++) {
      requireNonNull(groups.get(times.stratumOf(keys[k])))
          .put(GridTimes.indexOf(keys[k]), table.at(k));
    }
    boolean counts = table.fractional() == 0;
    List<SurvivalCurve> curves = new ArrayList<>();
    groups.forEach((levels, changes) -> curves.add(SurvivalCurve.of(levels, changes, !counts)));
    LogRank test = counts ? LogRank.of(curves, grouping) : new LogRank(0, 0);
    boolean tested = test.df() > 0;
    String untested =
        counts
            ? "no two groups are at risk together at an event"
            : "the weights are not counts; a Cox model with `inference: robust` compares the groups";
    ResultTable summary =
        ResultTable.summary(
            ResultTable.Row.of("rows", (double) totals.rows()),
            ResultTable.Row.of("dropped", (double) totals.dropped()),
            ResultTable.Row.of("sites", (double) inquiry.sitesWithRows()),
            ResultTable.Row.of("events", Arrays.stream(table.events()).sum()),
            ResultTable.Row.of("chisq", tested ? test.chisq() : Double.NaN),
            ResultTable.Row.of("df", tested ? test.df() : Double.NaN),
            ResultTable.Row.of(
                "p", tested ? Anova.chiSquareTail(test.chisq(), test.df()) : Double.NaN));
    List<String> warnings = new ArrayList<>(totals.warnings());
    if (!tested && grouping > 0) {
      warnings.add("there is no log-rank test, since " + untested);
    }
    return inquiry.answer(List.of(survival(curves), medians(curves), summary), warnings, null);
  }

  private ResultTable survival(List<SurvivalCurve> curves) {
    TimeGrid grid = requireNonNull(request.grid());
    List<ResultTable.Row> rows = new ArrayList<>();
    for (SurvivalCurve curve : curves) {
      curve
          .points()
          .forEach(
              (index, at) ->
                  rows.add(
                      ResultTable.Row.of(
                          String.join(", ", curve.levels()),
                          grid.time(index),
                          at.atRisk(),
                          at.events(),
                          at.censored(),
                          at.survival(),
                          at.survival() * at.logError(),
                          at.lower(),
                          at.upper())));
    }
    String headings = "group time at_risk events censored survival standard_error lower upper";
    return new ResultTable(ResultTable.SURVIVAL, List.of(headings.split(" ", -1)), rows);
  }

  /** A curve's group; with several variables also its label, which names them as R does. */
  private List<String> names(SurvivalCurve curve) {
    List<Expr> variables = request.formula().strata();
    String group = String.join(", ", curve.levels());
    String label =
        IntStream.range(0, variables.size())
            .mapToObj(v -> variables.get(v).label() + "=" + curve.levels().get(v))
            .collect(Collectors.joining(", "));
    return variables.size() > 1 ? List.of(group, label) : List.of(group);
  }

  private ResultTable medians(List<SurvivalCurve> curves) {
    TimeGrid grid = requireNonNull(request.grid());
    String keys = request.formula().strata().size() > 1 ? "group label" : "group";
    return new ResultTable(
        "medians",
        List.of((keys + " rows events median lower upper").split(" ", -1)),
        curves.stream()
            .map(
                curve ->
                    new ResultTable.Row(
                        names(curve),
                        new double[] {
                          (double) curve.rows(),
                          curve.events(),
                          curve.median(Point::survival, grid::time),
                          curve.median(Point::lower, grid::time),
                          curve.median(Point::upper, grid::time)
                        }))
            .toList());
  }
}
