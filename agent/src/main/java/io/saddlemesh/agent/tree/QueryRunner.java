package io.saddlemesh.agent.tree;

import io.saddlemesh.common.RecordCodec;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.sites.SolverProgress;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part in an algorithm on sums. At the root it runs the algorithm, and at every agent
 * it answers the queries that the plan allows, and no others. The algorithm's verdict reaches all
 * agents in the same round.
 *
 * <p>A question is a query's id, followed by the arrays of {@link RecordCodec}; an answer is such
 * arrays alone.
 */
public final class QueryRunner implements Stateful.OfParts {
  /**
   * What every agent is told of the algorithm.
   *
   * @param objective that of all agents, in a masked run; otherwise NaN
   */
  record News(double gap, double objective, @Nullable Verdict verdict) {}

  /** A hash of the first questions. Answers that differ in it cannot be added. */
  record Opening(int hash) {}

  private final class Known implements RecordState<News> {
    @Override
    public News state() {
      return news;
    }

    @Override
    public void resume(News state) {
      news = state;
    }
  }

  private static final Query<Opening, Opening> SAME_OPENING =
      Query.sum("check", Opening.class, Opening.class, (site, own) -> own);

  private final Plan plan;
  private final Site site;
  private final Sites sites;
  private final Function<Sites, Verdict> algorithm;
  private final Query<News, Query.Nothing> tell = Query.notice("verdict", News.class, this::hear);
  private final Map<Integer, Query<?, ?>> allowed = new HashMap<>();
  private News news = new News(Double.NaN, Double.NaN, null);

  /** Under masks, only those of the queries that are sums are allowed. */
  public QueryRunner(
      Plan plan, Site site, List<Query<?, ?>> queries, Function<Sites, Verdict> algorithm) {
    this.plan = plan;
    this.site = site;
    this.algorithm = algorithm;
    sites = new Sites(site, plan.isMasked());
    allow(tell);
    allow(SAME_OPENING);
    queries.stream().filter(query -> query.isSum() || !plan.isMasked()).forEach(this::allow);
  }

  private void allow(Query<?, ?> query) {
    if (!allowed.computeIfAbsent(query.id(), id -> query).equals(query)) {
      throw new IllegalArgumentException(
          "two queries on " + query.subject() + " have the same type of question");
    }
  }

  /** The most values that an unmasked all-reduce adds to a message, for so many unknowns. */
  public int longestLoad(int unknowns, boolean withMatrices) {
    // A verdict is a few sentences, which may name a variable several times, a value for each byte.
    long words = 4096 + 24L * plan.layout().names().stream().mapToInt(String::length).sum();
    long load = words + 48L * unknowns + (withMatrices ? 3L * unknowns * unknowns : 0);
    return (int) Math.min(load, Integer.MAX_VALUE - 2L * unknowns);
  }

  private void hear(Site own, News told) {
    news = told;
    Verdict verdict = told.verdict();
    if (verdict != null && verdict.x().length > 0) {
      own.moveTo(own.shift().centred(verdict.x()), Double.NaN);
    }
  }

  public @Nullable Verdict verdict() {
    return news.verdict();
  }

  /** The latest relative gap; NaN if there is none. */
  public double gap() {
    return news.gap();
  }

  /** In a masked run, the objective of all agents at their common estimate; otherwise NaN. */
  public double pooledObjective() {
    return news.objective();
  }

  /** At the root: the solvers so far. */
  public List<SolverAttempt> solvers() {
    if (plan.place().depth() > 0) {
      return List.of();
    }
    return sites.solvers().stream()
        .map(
            each ->
                new SolverAttempt(
                    each.solver(),
                    each.iterations(),
                    each.gaveUp(),
                    each.objective(),
                    each.primalResidual(),
                    each.dualResidual(),
                    each.gap()))
        .toList();
  }

  /** At the root: what is still off, and what to try. It is empty after a verdict. */
  public String diagnosis() {
    if (plan.place().depth() > 0 || plan.tolerance() == 0 || verdict() != null) {
      return "";
    }
    String said = sites.diagnosis();
    return said.isEmpty() ? "The agents had not yet tested a point." : said;
  }

  /** The first questions, as this agent works them out for itself. */
  List<double[][]> opening() {
    Sites first = plan.place().depth() == 0 ? sites : new Sites(site, plan.isMasked());
    if (first.advance(algorithm, List.of()) != null) {
      throw new IllegalStateException("an algorithm asks something before it ends");
    }
    List<double[][]> questions = questionsOf(first);
    questions.add(question(SAME_OPENING, new Opening(Arrays.deepHashCode(questions.toArray()))));
    return questions;
  }

  /** At the root: the next questions, given the totals for the last. */
  List<double[][]> decide(List<double[][]> totals) {
    Verdict verdict = sites.advance(algorithm, totals);
    List<double[][]> questions = questionsOf(sites);
    SolverProgress latest =
        sites.solvers().stream()
            .reduce(
                (first, second) ->
                    first.gaveUp().isEmpty() && !second.gaveUp().isEmpty() ? first : second)
            .orElse(SolverProgress.of("", 0, Double.NaN, Double.NaN));
    // Without a point in the verdict, the agents stay at the point before that of the objective.
    boolean atEstimate = plan.isMasked() && (verdict == null || verdict.x().length > 0);
    News next =
        new News(
            finite(latest.gap()), atEstimate ? finite(latest.objective()) : Double.NaN, verdict);
    if (!next.equals(news)) {
      questions.add(question(tell, next));
    }
    return questions;
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static List<double[][]> questionsOf(Sites asking) {
    List<double[][]> questions = new ArrayList<>();
    asking.questions().forEach(asked -> questions.add(withId(asked.query(), asked.content())));
    return questions;
  }

  private static <Q extends Record> double[][] question(Query<Q, ?> query, Q content) {
    return withId(query, RecordCodec.toArrays(content));
  }

  private static double[][] withId(Query<?, ?> query, double[][] content) {
    double[][] question = new double[1 + content.length][];
    question[0] = new double[] {query.id()};
    System.arraycopy(content, 0, question, 1, content.length);
    return question;
  }

  private Query<?, ?> queryOf(double[][] question) {
    boolean named = question.length > 0 && question[0].length == 1;
    Query<?, ?> query = named ? allowed.get((int) question[0][0]) : null;
    if (query == null) {
      throw new RunFailedException(
          "the root asked for something that this run's plan does not allow");
    }
    return query;
  }

  /** The word for a question in the audit log. */
  String subject(double[][] question) {
    return queryOf(question).subject();
  }

  /** Acts on the questions in their order, and returns this agent's answers. */
  List<double[][]> answer(List<double[][]> questions) {
    List<double[][]> answers = new ArrayList<>();
    questions.forEach(question -> answers.add(answer(queryOf(question), question)));
    return answers;
  }

  private <Q extends Record> double[][] answer(Query<Q, ?> query, double[][] question) {
    double[][] content = Arrays.copyOfRange(question, 1, question.length);
    Q asked = RecordCodec.fromArrays(query.questionType(), content);
    return RecordCodec.toArrays(query.answer().apply(site, asked));
  }

  /** Joins the answers of two groups of agents. */
  List<double[][]> merge(List<double[][]> questions, List<double[][]> first, double[][][] second) {
    return IntStream.range(0, questions.size())
        .mapToObj(k -> merge(queryOf(questions.get(k)), first.get(k), second[k]))
        .toList();
  }

  private <A extends Record> double[][] merge(
      Query<?, A> query, double[][] first, double[][] second) {
    Class<A> type = query.answerType();
    return RecordCodec.toArrays(
        query
            .merge()
            .apply(
                site, RecordCodec.fromArrays(type, first), RecordCodec.fromArrays(type, second)));
  }

  @Override
  public List<Stateful> parts() {
    return List.of(site, sites, new Known());
  }
}
