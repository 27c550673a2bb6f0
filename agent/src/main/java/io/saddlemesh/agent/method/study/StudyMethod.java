package io.saddlemesh.agent.method.study;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.agent.method.AllReduceMethod;
import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.agent.study.kind.Analyses;
import io.saddlemesh.agent.tree.AllReduce;
import io.saddlemesh.agent.tree.MaskedAllReduce;
import io.saddlemesh.agent.tree.QueryRunner;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One site's side of a study. Its messages carry the all-reduces of one analysis after another. It
 * has no estimate or objective to report: all results are in the verdict.
 */
public final class StudyMethod extends AllReduceMethod {
  private static final double[] NONE = {};

  private final Plan plan;
  private final StudySite site;
  private final QueryRunner runner;
  private final AllReduce allReduce;

  /**
   * Makes the method for a plan that the site consents to.
   *
   * @param masks null unless the run is masked
   * @param log tells the site's owner why it refuses an analysis
   */
  public StudyMethod(
      Plan plan,
      String name,
      StudyTable table,
      @Nullable PairwiseMasks masks,
      Consumer<String> log) {
    this.plan = plan;
    Study study = requireNonNull(plan.layout().study());
    List<Analysis.Named> analyses = Analyses.read(study.asConfig());
    site = new StudySite(name, table, table.consent().admit(study, () -> analyses), analyses, log);
    List<Query<?, ?>> queries = new ArrayList<>(Inquiry.QUERIES);
    analyses.forEach(each -> queries.addAll(each.analysis().queries(plan)));
    runner =
        new QueryRunner(
            plan,
            site.site(),
            queries,
            sites -> verdict(study, Inquiry.runAll(sites, plan, analyses)));
    allReduce =
        masks == null
            ? new TreeAllReduce(plan.place(), runner)
            : new MaskedAllReduce(plan.place(), runner, masks);
  }

  private static Verdict verdict(Study study, Map<String, AnalysisResult> byName) {
    List<AnalysisResult> results =
        study.analyses().stream().map(each -> requireNonNull(byName.get(each.name()))).toList();
    List<String> failed =
        results.stream().filter(each -> !each.isAnswered()).map(AnalysisResult::name).toList();
    List<String> warnings =
        results.stream()
            .flatMap(each -> each.warnings().stream().map(warning -> each.name() + ": " + warning))
            .toList();
    return new Verdict(
        failed.isEmpty() ? Status.CONVERGED : Status.INCOMPLETE,
        failed.isEmpty()
            ? "Every analysis has an answer."
            : "There is no answer for " + Text.list(failed, 12) + ".",
        NONE,
        Double.NaN,
        0,
        null,
        warnings,
        results);
  }

  @Override
  protected QueryRunner runner() {
    return runner;
  }

  @Override
  protected AllReduce allReduce() {
    return allReduce;
  }

  /** The number of a model's columns is known only once the levels are, so this is for the most. */
  @Override
  public int longestMessage() {
    int load = runner.longestLoad(MaskingRules.MOST_VARIABLES, true);
    return plan.isMasked() ? MaskedAllReduce.longestMessage(load) : load;
  }

  @Override
  public double[] x() {
    return NONE;
  }

  @Override
  public double[] v() {
    return NONE;
  }

  @Override
  public RoundStatistics statistics() {
    double none = Double.NaN;
    return new RoundStatistics(none, none, none, none, none, 0, none);
  }

  @Override
  public Evaluation evaluate(double[] x) {
    return new Evaluation(Double.NaN, 0, Map.of(), 0, 0, runner.diagnosis());
  }

  @Override
  public void save(StateWriter out) {
    List.of(site, runner, allReduce).forEach(part -> part.save(out));
  }

  /** The site comes first, since it makes the problem whose state the runner holds. */
  @Override
  public void restore(StateReader in) {
    List.of(site, runner, allReduce).forEach(part -> part.restore(in));
  }
}
