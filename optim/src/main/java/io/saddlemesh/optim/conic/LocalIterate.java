package io.saddlemesh.optim.conic;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * One agent's side of the interior-point method. It holds the agent's variables, slacks and
 * multipliers, and answers the requests of the root's {@link InteriorPointSearch}.
 */
public final class LocalIterate implements Stateful {
  /** The embedding converges fastest from slacks and multipliers larger than their final values. */
  private static final double START_FACTOR = 8;

  /** This share of its scale is what rounding leaves of a variable that is 0. */
  private static final double NOISE = 1e-12;

  private final ConicProgram program;
  private final ToDoubleFunction<double[]> value;
  private boolean feasibilityOnly;

  /** The exponents of the shared scales; empty until they are known. */
  private double[] exponents = {};

  private DoubleDoubleVector x;
  private DoubleDoubleVector dx;
  private double[] trends = {};
  private TakenStep step = TakenStep.NONE;

  // These follow from the state above.
  private List<Cone> cones = List.of();
  private QuadraticObjective objective;
  private ProblemScales scales = new ProblemScales(1, new double[0]);
  private @Nullable CurtisReidScaling scaling;
  private @Nullable LocalSystem system;

  /** Takes over a program, whose objective at a point the function gives. */
  public LocalIterate(ConicProgram program, ToDoubleFunction<double[]> value) {
    this.program = program;
    this.value = value;
    objective = program.quadratic;
    x = DoubleDoubleVector.zeros(program.variables());
    dx = DoubleDoubleVector.zeros(program.variables());
  }

  /** Whether the scales are known, so that there is a point. */
  public boolean hasStarted() {
    return exponents.length > 0;
  }

  /** The current point, in all columns. */
  public double[] point() {
    return x.hi().clone();
  }

  /** The point that the latest check looked at, exactly on the bounds that hold it. */
  public double[] checkedPoint() {
    return kktCheck().heldPoint();
  }

  /** The multipliers of the linear constraints at that point. */
  public double[] multipliers() {
    return program.cones.stream().mapToDouble(cone -> cone.multiplier(step)).toArray();
  }

  /** The same for the latest check of a certificate of infeasibility. */
  public double[] certificate() {
    return program.cones.stream().mapToDouble(cone -> cone.certificate(step)).toArray();
  }

  /** The by-products of the program's terms. */
  public Map<String, double[]> outputs() {
    return program.outputs();
  }

  /** Acts on a request, and returns figures for {@link TreeSum#merge}. */
  public double[][] answer(double[][] question) {
    RootRequest request = RootRequest.of(question);
    TreeSum out = new TreeSum();
    switch (request.kind()) {
      case SCALE -> {
        feasibilityOnly = request.figures()[0] != 0;
        exponents = new double[0];
        scaling = null;
        scaling().write(out);
      }
      case START -> {
        start(request.vector().hi());
        system().write(out);
      }
      case PREDICT -> predict(request, out);
      case CORRECT -> setDirection(request, out);
      case ADVANCE -> {
        advance(request.step());
        check(out);
        system().write(out);
      }
      case RECHECK -> {
        step = request.step();
        check(out);
      }
    }
    return out.parts();
  }

  private CurtisReidScaling scaling() {
    if (scaling == null) {
      cones = new ArrayList<>(program.cones);
      cones.removeIf(cone -> feasibilityOnly && !cone.isConstraint());
      scaling = new CurtisReidScaling(program);
      cones.forEach(scaling::add);
      if (!feasibilityOnly) {
        program.quadratic.addTo(scaling);
      }
      scaling.eliminate();
    }
    return scaling;
  }

  private void start(double[] sharedExponents) {
    exponents = sharedExponents;
    double[] all = scaling().extend(exponents);
    scaling = null;
    scales =
        new ProblemScales(CurtisReidScaling.ofObjective(all), CurtisReidScaling.ofVariables(all));
    if (feasibilityOnly) {
      addNorm();
    }
    for (Cone cone : cones) {
      cone.start(START_FACTOR * CurtisReidScaling.of(cone, all), firstMu());
    }

    x = DoubleDoubleVector.zeros(program.variables());
    system = null;
  }

  /** Ω·Σ|x_j|/X_j keeps the search for a feasible point from running off along a ray. */
  private void addNorm() {
    objective = new QuadraticObjective();
    for (int j = 0; j < program.variables(); j++) {
      double slope = scales.objective() / scales.variables()[j];
      if (!program.multipliers.get(j)) {
        cones.add(new IntervalCone(AffineRow.single(j, 1, 0), -slope, slope, 0));
      }
    }
  }

  /** The size of that norm, which does not vanish with x. */
  private double normSize(double[] point) {
    return scales.objective() * (1 + Vectors.largestRatio(point, scales.variables()));
  }

  private LocalSystem system() {
    if (system == null) {
      system = new LocalSystem(objective, cones, program, x, scales);
    }
    return system;
  }

  private void predict(RootRequest request, TreeSum out) {
    setDirection(request, out);
    trends = Indicators.trends(x, dx);
    double sum = 0;
    for (Cone cone : cones) {
      sum += cone.keepPredictor(request.tauChange());
    }
    system().write(NewtonTarget.CENTRING, out);
    system().write(NewtonTarget.CORRECTION, out);
    out.add(sum);
  }

  private void setDirection(RootRequest request, TreeSum out) {
    dx = system().extend(request.vector(), request.target());
    double inverseStep = 0;
    for (Cone cone : cones) {
      inverseStep = Math.max(inverseStep, cone.setDirection(dx, request.target()));
    }
    out.max(inverseStep);
  }

  private void advance(TakenStep taken) {
    step = taken;
    x.add(step.length(), dx);
    program.multipliers.stream().forEach(j -> x.set(j, DD.ZERO));
    cones.forEach(cone -> cone.advance(step.length()));
    system = null;
  }

  private void check(TreeSum out) {
    if (step.diverges()) {
      FarkasCheck farkas = new FarkasCheck(program.variables());
      RayCheck ray = new RayCheck(ray(), shared());
      objective.addTo(ray);
      for (Cone cone : cones) {
        cone.addTo(farkas, step);
        cone.addTo(ray);
      }
      farkas.write(out, shared());
      ray.write(out);
    } else {
      kktCheck().write(out, feasibilityOnly ? this::normSize : value);
    }
  }

  private KktCheck kktCheck() {
    KktCheck kkt = new KktCheck(limit(), shared(), step);
    objective.addGradient(kkt.point(), kkt.columns());
    cones.forEach(cone -> cone.addTo(kkt));
    return kkt;
  }

  /** The point that x seems to tend to. */
  double[] limit() {
    double[] limit = new double[x.length()];
    Arrays.setAll(limit, j -> step.limit(x.hi()[j], trends[j], scales.variables()[j]));
    return limit;
  }

  /**
   * The largest |Δx_j|/|x_j| over the shared variables, but for those that the answer has at 0 or a
   * bound.
   */
  double relativeStep(double[] answer) {
    double largest = 0;
    for (int j = 0; j < answer.length; j++) {
      if (Math.abs(answer[j]) > NOISE * scales.variables()[j] && answer[j] == x.hi()[j]) {
        largest = Math.max(largest, Math.abs(dx.hi()[j] / answer[j]));
      }
    }
    return largest;
  }

  /** The direction in which x seems to run off. */
  public double[] ray() {
    double[] ray = new double[x.length()];
    Arrays.setAll(ray, j -> step.unbounded(x.hi()[j], dx.hi()[j], scales.variables()[j]));
    return ray;
  }

  /** The latest direction of the shared variables, and then of the coupled rows' multipliers. */
  public double[] direction() {
    return Arrays.copyOf(dx.hi(), shared());
  }

  ConicProgram program() {
    return program;
  }

  int shared() {
    return program.shared();
  }

  boolean isFeasibilityOnly() {
    return feasibilityOnly;
  }

  double firstMu() {
    return START_FACTOR * START_FACTOR * scales.objective();
  }

  /** Makes the root's system from the sum of all agents' parts. */
  PooledSystem pool(TreeSum in, double kappa) {
    return new PooledSystem(in, program, x, scales, kappa);
  }

  @Override
  public void save(StateWriter out) {
    out.putBoolean(feasibilityOnly);
    out.putDoubles(exponents);
    x.save(out);
    dx.save(out);
    out.putDoubles(trends);
    out.putDoubles(step.figures());
    if (hasStarted()) {
      cones.forEach(cone -> cone.save(out));
    }
  }

  @Override
  public void restore(StateReader in) {
    feasibilityOnly = in.getBoolean();
    double[] saved = in.getDoubles();
    if (saved.length > 0) {
      start(saved);
    }
    x = DoubleDoubleVector.read(in);
    dx = DoubleDoubleVector.read(in);
    trends = in.getDoubles();
    step = TakenStep.of(in.getDoubles());
    if (hasStarted()) {
      cones.forEach(cone -> cone.restore(in));
      system();
    }
  }
}
