package io.saddlemesh.optim.conic.solver;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.conic.CoupledRow;
import io.saddlemesh.optim.conic.SlackVariable;
import io.saddlemesh.optim.conic.check.CertificateQuality;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.conic.check.Tolerances;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseEntries;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.problem.SolverResult;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The root's side of a primal-dual interior-point method: Mehrotra's predictor and corrector on the
 * homogeneous embedding, with σ = (1 − α)³ as in Goulart and Chen's Clarabel. It sees only sums
 * over all agents, three in an iteration.
 *
 * <p>If τ tends to 0, the iterates tend to a certificate of infeasibility or to a ray. A large x
 * can hide a violated row in its rounding. So a ray, or an optimum at a very large x, counts only
 * after a second solve has found a feasible point of least norm.
 *
 * <p>A programme is factorised in doubles while those are accurate enough, and then in
 * double-double. If that gives no verdict, it is solved once more in double-double from the start.
 * Terms and losses have a small dense system and need every digit of x, so they use double-double
 * throughout.
 */
public final class InteriorPointSearch implements RecordState<InteriorPointSearch.State> {
  private static final String NO_VERDICT =
      "it could certify neither an optimum nor that there is none";

  /** What the agents' own iterates were found to hold. */
  public enum Finding {
    NOTHING,
    /** The iterate with the least residuals so far, as long as no point has passed the checks. */
    BEST_ITERATE,
    /** The best point so far that has passed the checks, which an optimal result stands for. */
    BEST_POINT,
    /** The ray that an unbounded result stands for. */
    RAY
  }

  private final LocalIterate local;
  private final Incumbent incumbent;
  private final boolean isProgramme;
  private final SlackVariable kappa = new SlackVariable();
  private double tau = 1;
  private int iterations;
  private int rechecks;
  private boolean feasible;

  /** Whether the current solve began in doubles, so that another can follow if it fails. */
  private boolean inDoubles;

  private double predictorStep;
  private double bestMerit = Double.POSITIVE_INFINITY;
  private double relativeGap = Double.NaN;
  private double[] ray = {};
  private boolean hasRay;

  /** The agents' sums for the current system, which a checkpoint holds in place of its factors. */
  private Answer.@Nullable NewtonSystem sums;

  private @Nullable RootMatrix matrix;

  private @Nullable PooledSystem system;
  private @Nullable SolverResult result;
  private Finding finding = Finding.NOTHING;
  private @Nullable Residuals residuals;

  /**
   * Takes the root's own iterate, for the shared variables.
   *
   * @param isProgramme whether the problem is a sparse programme, on which no other method could go
   *     on. It then begins in doubles, and a point may be accepted after {@link Rechecks}
   */
  public InteriorPointSearch(LocalIterate local, double tolerance, boolean isProgramme) {
    this.isProgramme = isProgramme;
    inDoubles = isProgramme;
    this.local = local;
    incumbent = new Incumbent(tolerance);
  }

  /** The first request, which every agent knows without being told. */
  public static Request opening() {
    return new Request.Scale(false, List.of());
  }

  /** What the latest {@link #next} found; null if the search goes on. */
  public @Nullable SolverResult result() {
    return result;
  }

  /** The shared variables' part of the ray that an unbounded result stands for. */
  public double[] ray() {
    return ray;
  }

  /** What the latest {@link #next} saw. Agents that need it must keep it before they go on. */
  public Finding finding() {
    return finding;
  }

  /**
   * The residuals of the iterate that the latest {@link #next} saw; null if it saw no new one, or
   * one of the second solve.
   */
  public @Nullable Residuals residuals() {
    return residuals;
  }

  /** The latest duality gap over the objective; NaN while x is far from feasible. */
  public double relativeGap() {
    return relativeGap;
  }

  /** Whether a point has been found that meets every constraint. */
  public boolean hasFeasiblePoint() {
    return feasible;
  }

  /** The next request, given all agents' answer to the last; null after a conclusion. */
  public @Nullable Request next(Request asked, Answer total) {
    finding = Finding.NOTHING;
    residuals = null;
    if (total instanceof Answer.Unplaced unplaced) {
      return new Request.Scale(local.isFeasibilityOnly(), unplaced.separators());
    }
    if (total instanceof Answer.Scaling scaling) {
      return scale(scaling);
    }
    if (total instanceof Answer.NewtonSystem unchecked) {
      if (asked instanceof Request.Refactorise) {
        return refactorised(unchecked);
      }
      if (asked instanceof Request.Start) {
        start();
      }
      pool(unchecked);
      return predict();
    }
    if (asked instanceof Request.Predict predictor) {
      return correct(predictor.direction(), (Answer.Predicted) total);
    }
    if (asked instanceof Request.Correct corrector) {
      return advance(corrector.direction(), (Answer.Corrected) total);
    }
    Answer check = total;
    if (total instanceof Answer.Advanced advanced) {
      rechecks = 0;
      pool(advanced.system());
      check = advanced.check();
    }
    return check instanceof Answer.Certificates certificates
        ? checkCertificates(local.step(), certificates)
        : checkOptimality(local.step(), (Answer.Optimality) check);
  }

  private RootMatrix matrix(SparseEntries sum) {
    if (matrix == null) {
      matrix = new RootMatrix(local.program(), local.separators(), sum);
    }
    return matrix;
  }

  private Request scale(Answer.Scaling scaling) {
    RootMatrix root = matrix(scaling.matrix());
    CurtisReidScaling.Exponents exponents = CurtisReidScaling.solve(scaling, root, local.shared());
    Precision precision =
        inDoubles && !local.isFeasibilityOnly() ? Precision.DOUBLE : Precision.DOUBLE_DOUBLE;
    return new Request.Start(exponents.objective(), exponents.columns(), precision);
  }

  private void start() {
    kappa.value = local.firstMu();
    tau = 1;
    iterations = 0;
  }

  private @Nullable Request refactorised(Answer.NewtonSystem again) {
    sums = again;
    system = null;
    return predict();
  }

  /** After a direction that is of no use: tries again with more digits, if there are any. */
  private @Nullable Request breakDown() {
    if (local.precision() == Precision.DOUBLE_DOUBLE) {
      return finish();
    }
    sums = null;
    return new Request.Refactorise(Precision.DOUBLE_DOUBLE);
  }

  private void pool(Answer.NewtonSystem total) {
    sums = total;
    system = null;
    if (local.isFeasibilityOnly()) {
      return;
    }
    residuals = system().residuals();
    double merit = residuals.largest(local.scales().objective());
    if (merit < bestMerit && !incumbent.exists() && !hasRay) {
      bestMerit = merit;
      finding = Finding.BEST_ITERATE;
    }
  }

  private @Nullable Request predict() {
    if (++iterations > Tolerances.MOST_ITERATIONS
        || tau < Tolerances.LEAST_TAU
        || system().mu() < Tolerances.LEAST_MU * local.firstMu()) {
      return finish();
    }
    Request.Direction direction = system().predictor();
    return Vectors.isFinite(direction.dx().hi()) ? new Request.Predict(direction) : breakDown();
  }

  private PooledSystem system() {
    if (system == null) {
      Answer.NewtonSystem total = requireNonNull(sums);
      system = new PooledSystem(total, matrix(total.matrix()), local, kappa.value);
    }
    return system;
  }

  private @Nullable Request correct(Request.Direction predictor, Answer.Predicted total) {
    predictorStep = 1 / Math.max(1, inverseStep(predictor, total.inverseStep()));
    double ownTerm = kappa.keepPredictor(predictor.tauChange(), 1, 0);
    for (CoupledRow row : local.program().coupled()) {
      ownTerm += row.whole().keepPredictor(predictor.tauChange());
    }
    boolean centre = incumbent.wantsCentring() && !local.isFeasibilityOnly();
    double sigma = centre ? 1 : Math.pow(1 - predictorStep, 3);
    double correction = centre ? 0 : predictorStep < Tolerances.SHORT_PREDICTOR ? predictorStep : 1;
    Request.Direction direction = system().corrector(total, sigma, correction, ownTerm);
    return Vectors.isFinite(direction.dx().hi()) ? new Request.Correct(direction) : breakDown();
  }

  /** 1/α for the longest step of the embedding, whose direction is Δ + Δτ·w. */
  private double inverseStep(Request.Direction direction, double ofCones) {
    double own = kappa.setDirection(direction.target(), 1, 0);
    return Math.max(own, ofCones) - direction.tauChange();
  }

  private @Nullable Request advance(Request.Direction direction, Answer.Corrected total) {
    double least = Tolerances.LEAST_STEP_SHARE;
    double share = Math.min(Tolerances.MOST_STEP_SHARE, least + (1 - least) * predictorStep);
    double alpha = 1 / Math.max(1, inverseStep(direction, total.inverseStep()) / share);
    double growth = 1 / (1 + alpha * direction.tauChange());
    if (!(alpha
        > (local.precision() == Precision.DOUBLE
            ? Tolerances.LEAST_STEP_IN_DOUBLES
            : Tolerances.LEAST_STEP))) {
      return breakDown();
    }
    Precision precision = needsMoreDigits() ? Precision.DOUBLE_DOUBLE : local.precision();
    TakenStep step = TakenStep.of(alpha * growth, growth);
    boolean checks = step.diverges() || !isFarOff(1 - alpha);
    kappa.advance(alpha * growth);
    tau /= growth;
    sums = null;
    return new Request.Advance(step, precision, checks);
  }

  /** Whether a large programme's next point, with a share of the residuals, needs no check yet. */
  private boolean isFarOff(double share) {
    Residuals seen = system().residuals();
    return isProgramme
        && system().isLarge()
        && !local.isFeasibilityOnly()
        && share * Math.max(seen.primal(), seen.dual()) > Tolerances.UNCHECKED_RESIDUAL;
  }

  /** Whether the residuals lag behind μ, or the iterates seem to tend to a certificate. */
  private boolean needsMoreDigits() {
    Residuals seen = system().residuals();
    double allowed =
        Math.max(Tolerances.SPENT, Tolerances.MOST_LAG * system().mu() / local.firstMu());
    return Math.max(seen.primal(), seen.dual()) > allowed || tau < Tolerances.LEAST_TAU_IN_DOUBLES;
  }

  private Request recheck(TakenStep step) {
    rechecks++;
    return new Request.Recheck(step);
  }

  private @Nullable Request checkCertificates(TakenStep step, Answer.Certificates total) {
    FarkasCheck.Result farkas = total.farkas().result(local.shared());
    CertificateQuality descent = total.ray().result(local.shared(), local.program().coupled());

    relativeGap = Double.NaN;
    if (!feasible && farkas.quality().isProof()) {
      return conclude(SolverResult.infeasible(farkas.distance()));
    }
    if (descent.isProof()) {
      ray = Arrays.copyOf(local.ray(), local.program().sharedVariables());
      hasRay = true;
      finding = Finding.RAY;
      return finish();
    }
    TakenStep again = Rechecks.ofCertificate(step, rechecks, tau);
    if (again != null && !incumbent.exists()) {
      return recheck(again);
    }
    // Data that are consistent only up to rounding send τ to 0 once all their digits are used.
    return !local.isFeasibilityOnly() && incumbent.waitsNoLonger() ? finish() : predict();
  }

  private @Nullable Request checkOptimality(TakenStep step, Answer.Optimality total) {
    double[] point = Arrays.copyOf(local.limit(), local.program().sharedVariables());
    KktCheck.Result kkt =
        total.kkt().result(point, local.program().coupled(), step, local.scales());
    double shareOfMu = system().mu() / local.firstMu();
    TakenStep again =
        Rechecks.ofOptimum(step, rechecks, system().residuals(), shareOfMu, isProgramme);
    if (again != null
        && (again.proof() != TakenStep.Proof.BY_SCALE || system().isLarge())
        && (kkt.error() > Tolerances.ACCEPTABLE_ERROR
            || kkt.violation() > Tolerances.FEASIBILITY)) {
      return recheck(again);
    }
    boolean near = tau >= Tolerances.TRUSTED_TAU;
    boolean meetsRows = kkt.violation() <= Tolerances.FEASIBILITY;
    if (local.isFeasibilityOnly()) {
      feasible = meetsRows && (near || incumbent.isAcceptable(kkt, false));
      return feasible ? finish() : predict();
    }
    feasible |= near && meetsRows;
    relativeGap = kkt.relativeGap();
    boolean done = incumbent.offer(kkt, near, local.relativeStep(kkt.x()));
    finding = incumbent.isNew() ? Finding.BEST_POINT : finding;
    boolean isHuge = isProgramme && system().pairs() >= Tolerances.HUGE_PROGRAMME;
    return done || (isHuge && incumbent.isGoodEnough()) ? finish() : predict();
  }

  /** Ends a solve. Any conclusion waits for a feasible point, which may take the second solve. */
  private @Nullable Request finish() {
    if (inDoubles && !local.isFeasibilityOnly() && !incumbent.exists() && !hasRay) {
      inDoubles = false;
      sums = null;
      return new Request.Scale(false, local.separators());
    }
    // Without an optimum, an iterate that met the rows may have done so only by its size.
    feasible &= local.isFeasibilityOnly() || (incumbent.exists() && !hasRay);
    if (!feasible && !local.isFeasibilityOnly()) {
      sums = null;
      return new Request.Scale(true, local.separators());
    }
    if (feasible && hasRay) {
      return conclude(SolverResult.unbounded(Recession.Cause.FALLING));
    }
    return conclude(
        feasible && incumbent.exists()
            ? incumbent.result()
            : SolverResult.gaveUp(NO_VERDICT, new double[0]));
  }

  private @Nullable Request conclude(SolverResult found) {
    result = found;
    sums = null;
    return null;
  }

  /** What a checkpoint holds. */
  public record State(
      double[] kappa,
      Incumbent.State incumbent,
      double tau,
      double predictorStep,
      double bestMerit,
      double relativeGap,
      boolean feasible,
      boolean inDoubles,
      int iterations,
      int rechecks,
      double[] ray,
      boolean hasRay,
      Answer.@Nullable NewtonSystem sums) {}

  @Override
  public State state() {
    DoubleStream.Builder ofKappa = DoubleStream.builder();
    kappa.pack(ofKappa);
    return new State(
        ofKappa.build().toArray(),
        incumbent.state(),
        tau,
        predictorStep,
        bestMerit,
        relativeGap,
        feasible,
        inDoubles,
        iterations,
        rechecks,
        ray,
        hasRay,
        sums);
  }

  @Override
  public void resume(State state) {
    kappa.unpack(DoubleBuffer.wrap(state.kappa)::get);
    incumbent.restore(state.incumbent);
    tau = state.tau;
    bestMerit = state.bestMerit;
    predictorStep = state.predictorStep;
    relativeGap = state.relativeGap;
    feasible = state.feasible;
    inDoubles = state.inDoubles;
    iterations = state.iterations;
    rechecks = state.rechecks;
    ray = state.ray;
    hasRay = state.hasRay;
    sums = state.sums;
  }
}
