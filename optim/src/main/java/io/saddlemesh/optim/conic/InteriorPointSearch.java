package io.saddlemesh.optim.conic;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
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
  /** Several times what the hardest problems in the tests take. */
  private static final int MOST_ITERATIONS = 200;

  /** Below this τ, x or z has outgrown its estimated scale enough to be distrusted. */
  private static final double FAR_OUT = 1e-5;

  /** Below this τ, even data of mixed sizes are lost in the rounding of the iterates. */
  private static final double LEAST_TAU = 1e-24;

  /** A step this short moves nothing, and μ is spent at the square of this share. */
  private static final double NEGLIGIBLE = 1e-25;

  /** A step goes this share of the way to the boundary, and more after a long predictor. */
  private static final double LEAST_SHARE = 0.85;

  /** No product s·z falls more than a thousandfold, so that none strays far from the others. */
  private static final double MOST_SHARE = 0.999;

  /** The second-order term of a predictor that is cut shorter than this says little. */
  private static final double SHORT_STEP = 0.1;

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
  private double[][] sums = {};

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
    return RootRequest.of(RootRequest.Kind.SCALE, 0).parts();
  }

  /** The first request of a search for a feasible point. */
  static RootRequest feasibilityRequest() {
    return RootRequest.of(RootRequest.Kind.SCALE, 1);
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
    RootRequest asked = RootRequest.of(question);
    TreeSum in = TreeSum.of(total);
    finding = Finding.NOTHING;
    residuals = null;
    RootRequest next =
        switch (asked.kind()) {
          case SCALE ->
              new RootRequest(
                  RootRequest.Kind.START,
                  new double[0],
                  DoubleDoubleVector.of(CurtisReidScaling.read(in, local.shared())));
          case START -> start(in);
          case PREDICT -> correct(asked, in);
          case CORRECT -> advance(asked, in);
          case ADVANCE, RECHECK ->
              asked.step().diverges() ? checkCertificates(asked, in) : checkOptimality(asked, in);
        };
    return next == null ? new double[0][] : next.parts();
  }

  private @Nullable RootRequest start(TreeSum in) {
    kappa.value = local.firstMu();
    tau = 1;
    iterations = 0;
    pool(in);
    return predict();
  }

  private void pool(TreeSum in) {
    sums = in.parts();
    system = null;
    residuals = local.isFeasibilityOnly() ? null : system().residuals();
  }

  private @Nullable RootRequest predict() {
    if (++iterations > MOST_ITERATIONS
        || tau < LEAST_TAU
        || system().mu() < NEGLIGIBLE * NEGLIGIBLE * local.firstMu()) {
      return finish();
    }
    return ask(RootRequest.Kind.PREDICT, system().predictor());
  }

  private PooledSystem system() {
    if (system == null) {
      system = local.pool(TreeSum.of(sums), kappa.value);
    }
    return system;
  }

  private @Nullable RootRequest ask(RootRequest.Kind kind, PooledSystem.Direction direction) {
    return Vectors.isFinite(direction.dx().hi())
        ? RootRequest.of(kind, direction.target(), direction.tauChange(), direction.dx())
        : finish();
  }

  private @Nullable RootRequest correct(RootRequest predictor, TreeSum in) {
    predictorStep = 1 / Math.max(1, inverseStep(predictor, in));
    double ownTerm = kappa.keepPredictor(predictor.tauChange(), 1, 0);
    for (CoupledRow row : local.program().coupled) {
      ownTerm += row.cone.keepPredictor(predictor.tauChange());
    }
    boolean centre = incumbent.wantsCentring() && !local.isFeasibilityOnly();
    double sigma = centre ? 1 : Math.pow(1 - predictorStep, 3);
    double correction = centre ? 0 : predictorStep < SHORT_STEP ? predictorStep : 1;
    return ask(RootRequest.Kind.CORRECT, system().corrector(in, sigma, correction, ownTerm));
  }

  /** 1/α for the longest step of the embedding, whose direction is Δ + Δτ·w. */
  private double inverseStep(RootRequest direction, TreeSum in) {
    double own = kappa.setDirection(direction.target(), 1, 0);
    return Math.max(own, in.nextMaximum()) - direction.tauChange();
  }

  private @Nullable RootRequest advance(RootRequest direction, TreeSum in) {
    double share = Math.min(MOST_SHARE, LEAST_SHARE + (1 - LEAST_SHARE) * predictorStep);
    double alpha = 1 / Math.max(1, inverseStep(direction, in) / share);
    double growth = 1 / (1 + alpha * direction.tauChange());
    if (!(alpha > NEGLIGIBLE)) {
      return finish();
    }
    kappa.advance(alpha * growth);
    tau /= growth;
    sums = new double[0][];
    return RootRequest.of(
        RootRequest.Kind.ADVANCE, new TakenStep(alpha * growth, growth, 0, false).figures());
  }

  /** The answer to a step also has the Newton system at the new point. */
  private void poolAfter(RootRequest asked, TreeSum in) {
    if (asked.kind() == RootRequest.Kind.ADVANCE) {
      rechecks = 0;
      pool(in);
    }
  }

  private RootRequest recheck(TakenStep step) {
    rechecks++;
    return RootRequest.of(RootRequest.Kind.RECHECK, step.figures());
  }

  private @Nullable RootRequest checkCertificates(RootRequest asked, TreeSum in) {
    FarkasCheck.Result farkas = FarkasCheck.read(in);
    CertificateQuality descent = RayCheck.read(in, local.program().coupled);
    poolAfter(asked, in);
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
    TakenStep again = Rechecks.ofCertificate(asked.step(), rechecks, tau);
    if (again != null && !incumbent.exists()) {
      return recheck(again);
    }
    // Data that are consistent only up to rounding send τ to 0 once all their digits are used.
    return incumbent.isSettled() && !local.isFeasibilityOnly() ? finish() : predict();
  }

  private @Nullable RootRequest checkOptimality(RootRequest asked, TreeSum in) {
    double[] point = Arrays.copyOf(local.limit(), local.program().sharedVariables());
    KktCheck.Result kkt = KktCheck.read(in, point, local.program().coupled, asked.step());
    poolAfter(asked, in);
    double shareOfMu = system().mu() / local.firstMu();
    TakenStep again =
        Rechecks.ofOptimum(asked.step(), rechecks, system().residuals(), shareOfMu, mayRecheck);
    if (again != null
        && (kkt.error() > Incumbent.ACCEPTABLE_ERROR || kkt.violation() > Incumbent.FEASIBLE)) {
      return recheck(again);
    }
    boolean near = tau >= FAR_OUT;
    boolean meetsRows = kkt.violation() <= Incumbent.FEASIBLE;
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
  private @Nullable RootRequest finish() {
    if (!feasible && !local.isFeasibilityOnly()) {
      sums = new double[0][];
      return feasibilityRequest();
    }
    if (feasible && hasRay) {
      return conclude(new Conclusion.Unbounded(ray));
    }
    return conclude(
        feasible && incumbent.exists() ? incumbent.conclusion() : new Conclusion.Stalled());
  }

  private @Nullable RootRequest conclude(Conclusion found) {
    conclusion = found;
    sums = new double[0][];
    return null;
  }

  @Override
  public void save(StateWriter out) {
    kappa.save(out);
    incumbent.save(out);
    out.putDouble(tau);
    out.putDouble(predictorStep);
    out.putDouble(relativeGap);
    out.putBoolean(feasible);
    out.putInt(iterations);
    out.putInt(rechecks);
    out.putDoubles(ray);
    out.putBoolean(hasRay);
    out.putInt(sums.length);
    Arrays.stream(sums).forEach(out::putDoubles);
  }

  @Override
  public void restore(StateReader in) {
    kappa.restore(in);
    incumbent.restore(in);
    tau = in.getDouble();
    predictorStep = in.getDouble();
    relativeGap = in.getDouble();
    feasible = in.getBoolean();
    iterations = in.getInt();
    rechecks = in.getInt();
    ray = in.getDoubles();
    hasRay = in.getBoolean();
    sums = new double[in.getInt()][];
    Arrays.setAll(sums, k -> in.getDoubles());
  }
}
