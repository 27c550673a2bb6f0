package io.saddlemesh.optim.conic.solver;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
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
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The root's side of a primal-dual interior-point method: Mehrotra's predictor and corrector on the
 * homogeneous embedding, with σ = (1 − α)³ as in Goulart and Chen's Clarabel. It sees only sums
 * over all agents, three in an iteration.
 *
 * <p>If τ tends to 0, the iterates tend to a certificate of infeasibility or to a ray. Whatever is
 * found far out, even an optimum, counts only once a second solve, for the feasible point of least
 * norm, has succeeded: a large x can hide a violation in its rounding.
 */
public final class InteriorPointSearch implements Stateful {
  /** What the agents' own iterates were found to hold. */
  public enum Finding {
    NOTHING,
    /** The best point so far, which an optimal conclusion stands for. */
    BEST_POINT,
    /** The ray that an unbounded conclusion stands for. */
    RAY
  }

  private final LocalIterate local;
  private final Incumbent incumbent;
  private final boolean mayRecheck;
  private final SlackVariable kappa = new SlackVariable();
  private double tau = 1;
  private int iterations;
  private int rechecks;
  private boolean feasible;
  private double predictorStep;
  private double relativeGap = Double.NaN;
  private double[] ray = {};
  private boolean hasRay;

  /** The agents' sums for the current system, which a checkpoint holds in place of its factors. */
  private Answer.@Nullable NewtonSystem sums;

  private @Nullable RootMatrix matrix;

  private @Nullable PooledSystem system;
  private @Nullable Conclusion conclusion;
  private Finding finding = Finding.NOTHING;
  private @Nullable Residuals residuals;

  /**
   * Takes the root's own iterate, for the shared variables.
   *
   * @param mayRecheck whether a point may be accepted after {@link Rechecks}, because no other
   *     method could go on
   */
  public InteriorPointSearch(LocalIterate local, double tolerance, boolean mayRecheck) {
    this.mayRecheck = mayRecheck;
    this.local = local;
    incumbent = new Incumbent(tolerance);
  }

  /** The first request, which every agent knows without being told. */
  public static double[][] opening() {
    return TreeSum.pack(new Request.Scale(false, List.of()));
  }

  /** What the latest {@link #next} found; null if the search goes on. */
  public @Nullable Conclusion conclusion() {
    return conclusion;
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

  /** The next request, given all agents' answer to the last; empty after a conclusion. */
  public double[][] next(double[][] question, double[][] total) {
    Request next = next(TreeSum.request(question), TreeSum.answer(total));
    return next == null ? new double[0][] : TreeSum.pack(next);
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
    if (total instanceof Answer.NewtonSystem first) {
      return start(first);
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
    Precision precision = PrecisionRule.first(scaling.flops() + root.cost().flops());
    return new Request.Start(exponents.objective(), exponents.columns(), precision);
  }

  private @Nullable Request start(Answer.NewtonSystem first) {
    kappa.value = local.firstMu();
    tau = 1;
    iterations = 0;
    pool(first);
    return predict();
  }

  private void pool(Answer.NewtonSystem total) {
    sums = total;
    system = null;
    residuals = local.isFeasibilityOnly() ? null : system().residuals();
  }

  private @Nullable Request predict() {
    if (++iterations > Tolerances.MOST_ITERATIONS
        || tau < Tolerances.LEAST_TAU
        || system().mu() < Tolerances.LEAST_MU * local.firstMu()) {
      return finish();
    }
    Request.Direction direction = system().predictor();
    return Vectors.isFinite(direction.dx().hi()) ? new Request.Predict(direction) : finish();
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
    return Vectors.isFinite(direction.dx().hi()) ? new Request.Correct(direction) : finish();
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
    if (!(alpha > Tolerances.LEAST_STEP)) {
      return finish();
    }
    kappa.advance(alpha * growth);
    tau /= growth;
    sums = null;
    return new Request.Advance(new TakenStep(alpha * growth, growth, 0, false), local.precision());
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
      return conclude(new Conclusion.Infeasible(farkas.distance()));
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
    return incumbent.isSettled() && !local.isFeasibilityOnly() ? finish() : predict();
  }

  private @Nullable Request checkOptimality(TakenStep step, Answer.Optimality total) {
    double[] point = Arrays.copyOf(local.limit(), local.program().sharedVariables());
    KktCheck.Result kkt = total.kkt().result(point, local.program().coupled(), step);
    double shareOfMu = system().mu() / local.firstMu();
    TakenStep again =
        Rechecks.ofOptimum(step, rechecks, system().residuals(), shareOfMu, mayRecheck);
    if (again != null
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
    finding = incumbent.isNew() ? Finding.BEST_POINT : Finding.NOTHING;
    return done ? finish() : predict();
  }

  /** Ends a solve. Any conclusion waits for a feasible point, which may take the second solve. */
  private @Nullable Request finish() {
    if (!feasible && !local.isFeasibilityOnly()) {
      sums = null;
      return new Request.Scale(true, local.separators());
    }
    if (feasible && hasRay) {
      return conclude(new Conclusion.Unbounded(ray));
    }
    return conclude(
        feasible && incumbent.exists() ? incumbent.conclusion() : new Conclusion.Stalled());
  }

  private @Nullable Request conclude(Conclusion found) {
    conclusion = found;
    sums = null;
    return null;
  }

  /** What a checkpoint holds. */
  public record State(
      SlackVariable.State kappa,
      Incumbent.State incumbent,
      double tau,
      double predictorStep,
      double relativeGap,
      boolean feasible,
      int iterations,
      int rechecks,
      double[] ray,
      boolean hasRay,
      Answer.@Nullable NewtonSystem sums) {}

  public State state() {
    return new State(
        kappa.state(),
        incumbent.state(),
        tau,
        predictorStep,
        relativeGap,
        feasible,
        iterations,
        rechecks,
        ray,
        hasRay,
        sums);
  }

  public void restore(State state) {
    kappa.restore(state.kappa);
    incumbent.restore(state.incumbent);
    tau = state.tau;
    predictorStep = state.predictorStep;
    relativeGap = state.relativeGap;
    feasible = state.feasible;
    iterations = state.iterations;
    rechecks = state.rechecks;
    ray = state.ray;
    hasRay = state.hasRay;
    sums = state.sums;
  }

  @Override
  public void save(StateWriter out) {
    out.putRecord(state());
  }

  @Override
  public void restore(StateReader in) {
    restore(in.getRecord(State.class));
  }
}
