package io.saddlemesh.agent.study;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The root's side of one analysis, which all sites have opened and accepted. */
public final class Inquiry {
  /** The queries that every study allows. */
  public static final List<Query<?, ?>> QUERIES =
      List.of(
          StudySite.FITTED,
          StudySite.OPEN,
          TextUnion.QUERY,
          CodeComparison.MARKS,
          CodeComparison.JUDGE);

  /** The most causes of refusals that are told. */
  private static final int SHOWN = 4;

  private final Sites sites;
  private final Plan plan;
  private final Analysis.Named named;
  private final Map<String, AnalysisResult> earlier;
  private long sitesWithRows;
  private Map<String, Long> texts = Map.of();
  private List<String> miscoded = List.of();

  private Inquiry(
      Sites sites, Plan plan, Analysis.Named named, Map<String, AnalysisResult> earlier) {
    this.sites = sites;
    this.plan = plan;
    this.named = named;
    this.earlier = earlier;
  }

  /** Runs the analyses in their order. One that has ended is never run again. */
  public static Map<String, AnalysisResult> runAll(
      Sites sites, Plan plan, List<Analysis.Named> analyses) {
    Map<String, AnalysisResult> results = new HashMap<>();
    for (Analysis.Named each : analyses) {
      Inquiry inquiry = new Inquiry(sites, plan, each, results);
      results.put(each.name(), sites.once(AnalysisResult.class, () -> inquiry.run(results.size())));
    }
    return results;
  }

  private AnalysisResult run(int index) {
    sites.explain(() -> "The analysis " + named.name() + " was under way.");
    try {
      // Nothing is sent until all are known to have an answer.
      for (AnalysisResult fit :
          named.analysis().readsFitted().stream().map(this::answerOf).toList()) {
        AnalysisResult.Model model = requireNonNull(fit.model());
        sites.tell(StudySite.FITTED, new StudySite.Fit(fit.name(), model.coding(), model.x()));
      }
      StudySite.Readiness opened = sites.ask(StudySite.OPEN, new StudySite.Which(index));
      texts = accepted(opened);
      sitesWithRows = opened.sitesWithRows();
      if (sitesWithRows == 0) {
        throw new BadInputException(
            "no site has a row that is chosen and has all the values needed");
      }
      requireCover("rows for it", sitesWithRows);
      miscoded = compareCodes();
      return named.analysis().run(this);
    } catch (BadInputException e) {
      return without(AnalysisResult.Ending.REFUSED, String.valueOf(e.getMessage()));
    }
  }

  /** A warning for each column that sites seem to code differently. Most analyses need no sum. */
  private List<String> compareCodes() {
    int count =
        texts.keySet().stream()
            .filter(text -> Character.isDigit(text.charAt(0)))
            .mapToInt(text -> Integer.parseInt(text.split(StudySite.SEPARATOR, 2)[0]) + 1)
            .max()
            .orElse(0);
    List<CodeComparison.Levels> factors = IntStream.range(0, count).mapToObj(this::levels).toList();
    var columns = new CodeComparison.Columns(marked(texts, StudySite.UNMATCHED).toList());
    CodeComparison.Marks marks = new CodeComparison.Marks(new double[0][]);
    if (!columns.names().isEmpty()) {
      marks = sites.ask(CodeComparison.MARKS, columns);
    } else if (factors.stream().noneMatch(CodeComparison.Levels::mayDiffer)) {
      return List.of();
    }
    Map<String, Long> doubts =
        accepted(
            sites.ask(CodeComparison.JUDGE, new CodeComparison.Totals(factors, columns, marks)));
    List<String> warnings = new ArrayList<>();
    doubts.forEach(
        (text, holders) -> {
          String[] parts = text.substring(1).split(StudySite.SEPARATOR, 2);
          String details =
              parts.length > 1 && !parts[1].isEmpty()
                  ? parts[1]
                  : "it has other values at "
                      + Text.count(holders, "site")
                      + ", whose own output lists them";
          warnings.add(
              "the sites seem to code %s differently: %s; if the same thing is coded in two ways, recode it"
                  .formatted(parts[0], details));
        });
    return warnings;
  }

  private CodeComparison.Levels levels(int index) {
    FormulaCoding.Variable coding = coding(index);
    String head = index + StudySite.SEPARATOR + coding.type();
    return new CodeComparison.Levels(
        texts.getOrDefault(head, 0L),
        coding.levels(),
        coding.levels().stream()
            .mapToDouble(level -> texts.getOrDefault(head + StudySite.SEPARATOR + level, 0L))
            .toArray());
  }

  /** Whether one of the codings has several levels, of which no site has more than one. */
  public boolean hasLevelsApart(int index) {
    CodeComparison.Levels levels = levels(index);
    return levels.names().size() > 1 && Arrays.stream(levels.holders()).sum() == levels.sites();
  }

  /**
   * Ends the analysis if a site has refused a step, and otherwise counts the sites of each text.
   */
  public Map<String, Long> accepted(StudySite.Readiness total) {
    Map<String, Long> all = TextUnion.collect(sites, total.texts());
    Map<String, List<String>> refusals = new LinkedHashMap<>();
    marked(all, StudySite.REFUSAL)
        .map(text -> text.split(StudySite.SEPARATOR, 2))
        .forEach(
            parts -> refusals.computeIfAbsent(parts[1], cause -> new ArrayList<>()).add(parts[0]));
    if (!refusals.isEmpty()) {
      throw new BadInputException(
          refusals.entrySet().stream()
              .limit(SHOWN)
              .map(each -> sentence(each.getValue(), each.getKey()))
              .collect(Collectors.joining("\n  ")));
    }
    return all;
  }

  /**
   * Ends a masked analysis whose totals would come from too few sites to hide any. One that names
   * {@code site} shows the sites' own totals anyway, with their consent.
   */
  public void requireCover(String what, long count) {
    boolean bySite =
        named.analysis().expressions().stream()
            .anyMatch(each -> each.columns().contains(Expression.SITE));
    if (plan.isMasked() && !bySite && count > 0 && count < MaskingRules.FEWEST_SITES) {
      throw new BadInputException(
          "only %s %s %s, and masks need at least %s to hide a site's share of a total"
              .formatted(
                  Text.count(count, "site"),
                  count == 1 ? "has" : "have",
                  what,
                  MaskingRules.FEWEST_SITES));
    }
  }

  private static String sentence(List<String> names, String cause) {
    return (names.size() > 1 ? "each of " : "") + Text.list(names, 2 * SHOWN) + " " + cause;
  }

  private static Stream<String> marked(Map<String, Long> texts, String mark) {
    return texts.keySet().stream()
        .filter(text -> text.startsWith(mark))
        .map(text -> text.substring(1));
  }

  public Sites sites() {
    return sites;
  }

  public Plan plan() {
    return plan;
  }

  public long sitesWithRows() {
    return sitesWithRows;
  }

  /** The union over all sites of one of the {@link Analysis.Part#codings}. */
  public FormulaCoding.Variable coding(int index) {
    Map<FormulaCoding.Type, List<String>> levels = new EnumMap<>(FormulaCoding.Type.class);
    for (String text : texts.keySet()) {
      String[] parts = text.split(StudySite.SEPARATOR, 3);
      if (parts[0].equals(Integer.toString(index))) {
        levels
            .computeIfAbsent(FormulaCoding.Type.valueOf(parts[1]), type -> new ArrayList<>())
            .addAll(List.of(parts).subList(2, parts.length));
      }
    }
    return levels.entrySet().stream()
        .map(each -> FormulaCoding.Variable.of(each.getKey(), each.getValue()))
        .reduce(FormulaCoding.Variable.NONE, FormulaCoding.Variable::merge);
  }

  /** The answer of an earlier analysis. If it has none, neither has this one. */
  public AnalysisResult answerOf(String name) {
    AnalysisResult result = requireNonNull(earlier.get(name));
    if (!result.isAnswered()) {
      throw new BadInputException("it needs " + name + ", which has no answer");
    }
    return result;
  }

  public AnalysisResult answer(
      List<ResultTable> tables, List<String> warnings, AnalysisResult.@Nullable Model model) {
    List<String> all =
        Stream.of(miscoded.stream(), marked(texts, StudySite.WARNING), warnings.stream())
            .flatMap(part -> part)
            .toList();
    return new AnalysisResult(
        named.name(), named.kind(), AnalysisResult.Ending.ANSWERED, "", all, tables, model);
  }

  /** An end without an answer. */
  public AnalysisResult without(AnalysisResult.Ending ending, String reason) {
    return new AnalysisResult(
        named.name(), named.kind(), ending, reason, List.of(), List.of(), null);
  }
}
