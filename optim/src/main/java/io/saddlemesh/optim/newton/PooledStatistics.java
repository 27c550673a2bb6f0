package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_REPEATS;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.model.LocalNewtonModel;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.TrialPoint;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import org.jspecify.annotations.Nullable;

/**
 * Pools the agents' {@link NewtonStatistics} at a trial point. An unmasked run merges them
 * pairwise, which stays accurate when a column has a large offset. A masked run can only add, so it
 * pools {@link NewtonSums} about a common origin. If that origin turns out to be far from the
 * pooled mean, the sums are taken again about the mean.
 */
final class PooledStatistics {
  /** Null if some agent has more than a model with a smooth loss. */
  record Pooled(@Nullable NewtonStatistics statistics) {}

  /** A null trial stands for the one before. An empty origin stands for 0. */
  record SumsAbout(@Nullable TrialPoint trial, double[] origin) {}

  /** An agent's latest statistics, which it may be asked to sum again. */
  private static final class Latest implements RecordState<Pooled> {
    private Pooled own = new Pooled(null);

    @Override
    public Pooled state() {
      return own;
    }

    @Override
    public void resume(Pooled state) {
      own = state;
    }
  }

  private static final Site.Workspace<LocalNewtonModel> MODEL =
      new Site.Workspace<>(
          "newton",
          LocalNewtonModel.class,
          site -> site.model().in(NearCollinearity.basisAt(site)).localNewtonModel());
  private static final Site.Workspace<Latest> LATEST =
      new Site.Workspace<>("newton-sums", Latest.class, site -> new Latest());

  static final Query<TrialPoint, Pooled> PAIRWISE =
      Query.merged(
          "newton",
          TrialPoint.class,
          Pooled.class,
          (site, trial) -> new Pooled(isSmoothModel(site) ? measure(site, trial) : null),
          (site, first, second) -> merge(first.statistics(), second.statistics()));

  static final Query<SumsAbout, NewtonSums> SUMS =
      Query.sum("newton", SumsAbout.class, NewtonSums.class, PooledStatistics::sums);

  private PooledStatistics() {}

  private static boolean isSmoothModel(Site site) {
    return site.problem() instanceof ModelProblem model && !model.spec().loss().isKinked();
  }

  /** An empty x opens a fit at the point nearest to 0 within the bounds. */
  private static NewtonStatistics measure(Site site, TrialPoint asked) {
    if (asked.isOpening()) {
      site.close(MODEL);
    }
    LocalNewtonModel model = site.open(MODEL);
    TrialPoint trial = asked.x().length > 0 ? asked : TrialPoint.opening(site.model().origin());
    NewtonStatistics own = model.measure(trial);
    if (trial.rebased()) {
      site.moveTo(NearCollinearity.basisAt(site).toGiven(model.base()), Double.NaN);
    }
    return own;
  }

  private static Pooled merge(@Nullable NewtonStatistics first, @Nullable NewtonStatistics second) {
    return new Pooled(first == null || second == null ? null : first.plus(second));
  }

  private static NewtonSums sums(Site site, SumsAbout question) {
    Latest latest = site.open(LATEST);
    if (question.trial() != null) {
      latest.resume(new Pooled(measure(site, question.trial())));
    }
    return NewtonSums.of(requireNonNull(latest.state().statistics()), question.origin());
  }

  private record Attempt(NewtonStatistics statistics, double[] origin, int repeats) {
    Moments moments() {
      return statistics.moments();
    }
  }

  /**
   * The statistics of all rows; null if Newton's method does not apply.
   *
   * @param origin a guess at the pooled mean of the rows, or empty
   */
  static @Nullable NewtonStatistics at(Sites sites, TrialPoint trial, double[] origin) {
    if (!sites.isMasked()) {
      return sites.ask(PAIRWISE, trial).statistics();
    }
    return sites
        .iterate(
            attempt(sites, trial, origin, 0),
            last ->
                last.repeats() == MOST_REPEATS
                    || !NewtonSums.isOffCentre(last.moments(), last.origin()),
            last -> attempt(sites, null, last.moments().mean(), last.repeats() + 1))
        .statistics();
  }

  private static Attempt attempt(
      Sites sites, @Nullable TrialPoint trial, double[] origin, int repeats) {
    NewtonSums total = sites.ask(SUMS, new SumsAbout(trial, origin));
    return new Attempt(total.pooled(origin), origin, repeats);
  }
}
