package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.conic.Cone;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.NewtonTarget;
import io.saddlemesh.optim.conic.QuadraticObjective;
import io.saddlemesh.optim.conic.RightSideSum;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.Indicators;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.ProblemScales;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseEntries;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.Vectors;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * One agent's side of the interior-point method. It holds the agent's variables, slacks and
 * multipliers, and answers the requests of the root's {@link InteriorPointSearch}.
 */
public final class LocalIterate implements RecordState<LocalIterate.State> {
  /** The embedding converges fastest from slacks and multipliers larger than their final values. */
  private static final double START_FACTOR = 8;

  /** This share of its scale is what rounding leaves of a variable that is 0. */
  private static final double NOISE = 1e-12;

  private final ConicProgram program;
  private final ToDoubleFunction<double[]> value;
  private final int agent;

  /** The request that began the current solve. */
  private Request.Scale task = new Request.Scale(false, List.of());

  /** The root's scales; null until they are known. */
  private Request.@Nullable Start start;

  private Precision precision = Precision.DOUBLE_DOUBLE;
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
  private @Nullable SparseLdl matrix;
  private SparseEntries.@Nullable Places places;

  /** What a checkpoint holds. */
  public record State(
      Request.Scale task,
      Request.@Nullable Start start,
      Precision precision,
      DoubleDoubleVector x,
      DoubleDoubleVector dx,
      double[] trends,
      TakenStep step,
      double[] cones) {}

  /**
   * Takes over a program, whose objective at a point the function gives.
   *
   * @param agent a number that no other agent has, if the program has separators
   */
  public LocalIterate(ConicProgram program, ToDoubleFunction<double[]> value, int agent) {
    this.program = program;
    this.value = value;
    this.agent = agent;
    objective = program.quadratic();
    x = DoubleDoubleVector.zeros(program.variables());
    dx = DoubleDoubleVector.zeros(program.variables());
  }

  /** Whether the scales are known, so that there is a point. */
  public boolean hasStarted() {
    return start != null;
  }

  /** The current point, in all columns. */
  public double[] point() {
    return x.hi().clone();
  }

  /** The current multipliers of the linear constraints. */
  public double[] presentMultipliers() {
    return program.cones().stream().mapToDouble(Cone::presentMultiplier).toArray();
  }

  /** The point that the latest check looked at, exactly on the bounds that hold it. */
  public double[] checkedPoint() {
    return kktCheck().heldPoint();
  }

  /** The multipliers of the linear constraints at that point. */
  public double[] multipliers() {
    return program.cones().stream().mapToDouble(cone -> cone.multiplier(step)).toArray();
  }

  /** The same for the latest check of a certificate of infeasibility. */
  public double[] certificate() {
    return program.cones().stream().mapToDouble(cone -> cone.certificate(step)).toArray();
  }

  /** The by-products of the program's terms. */
  public Map<String, double[]> outputs() {
    return program.outputs();
  }

  /** Acts on a request, and returns this agent's part of the answer. */
  public Answer answer(Request request) {
    if (request instanceof Request.Scale scale) {
      return scale(scale);
    }
    if (request instanceof Request.Start first) {
      start(first);
      return newtonSystem();
    }
    if (request instanceof Request.Refactorise again) {
      precision = again.precision();
      system = null;
      return newtonSystem();
    }
    if (request instanceof Request.Predict predict) {
      return predict(predict.direction());
    }
    if (request instanceof Request.Correct correct) {
      return new Answer.Corrected(setDirection(correct.direction()));
    }
    if (request instanceof Request.Advance advance) {
      advance(advance);
      return advance.checks() ? new Answer.Advanced(check(), newtonSystem()) : newtonSystem();
    }
    step = ((Request.Recheck) request).step();
    return check();
  }

  private Answer scale(Request.Scale request) {
    task = request;
    start = null;
    scaling = null;
    places = null;
    int[] kept = program.pattern().keptVariables();
    if (kept.length == columns().kept()) {
      return scaling().sums(columns(), places());
    }
    int count = kept.length - shared();
    int[] multipliers =
        IntStream.range(0, count)
            .filter(k -> program.multipliers().get(kept[shared() + k]))
            .toArray();
    return new Answer.Unplaced(List.of(new Separators(agent, count, multipliers)));
  }

  private RootColumns columns() {
    return RootColumns.of(shared(), agent, task.separators());
  }

  /** The places of the Schur complement in the root's matrix. */
  private SparseEntries.Places places() {
    places = places == null ? program.pattern().keptEntries(columns()::atRoot) : places;
    return places;
  }

  private CurtisReidScaling scaling() {
    if (scaling == null) {
      cones = new ArrayList<>(program.cones());
      cones.removeIf(cone -> isFeasibilityOnly() && !cone.isConstraint());
      scaling = new CurtisReidScaling(program);
      cones.forEach(scaling::add);
      if (!isFeasibilityOnly()) {
        program.quadratic().addTo(scaling);
      }
      scaling.eliminate();
    }
    return scaling;
  }

  private void start(Request.Start request) {
    start = request;
    precision = request.precision();
    CurtisReidScaling.Exponents exponents =
        scaling()
            .extend(
                new CurtisReidScaling.Exponents(request.objective(), request.columns()), columns());
    scaling = null;
    scales = exponents.scales();
    objective = program.quadratic();
    if (isFeasibilityOnly()) {
      addNorm();
    }
    for (Cone cone : cones) {
      cone.start(START_FACTOR * exponents.scaleOf(cone), firstMu());
    }
    x = DoubleDoubleVector.zeros(program.variables());
    system = null;
  }

  /** Ω·Σ|x_j|/X_j keeps the search for a feasible point from running off along a ray. */
  private void addNorm() {
    objective = new QuadraticObjective();
    for (int j = 0; j < program.variables(); j++) {
      if (!program.multipliers().get(j) && program.pattern().has(j)) {
        cones.add(ConicProgram.absoluteValue(j, scales.objective() / scales.variables()[j]));
      }
    }
  }

  /** The objective of the current solve. That norm is given a size that does not vanish with x. */
  private double objectiveAt(double[] point) {
    return isFeasibilityOnly()
        ? scales.objective() * (1 + Vectors.largestRatio(point, scales.variables()))
        : value.applyAsDouble(point);
  }

  private LocalSystem system() {
    if (system == null) {
      matrix = SparseLdl.zeros(program.pattern(), precision, matrix);
      system =
          new LocalSystem(objective, cones, program.multipliers(), x, scales, columns(), matrix);
    }
    return system;
  }

  private Answer.NewtonSystem newtonSystem() {
    return system().sums(objectiveAt(x.hi()), places());
  }

  private Answer predict(Request.Direction direction) {
    dx = system().extend(direction.dx(), direction.target());
    trends = Indicators.trends(x, dx);
    RightSideSum correction = system().side(NewtonTarget.CORRECTION);
    double inverseStep = 0;
    double secondOrder = 0;
    for (Cone cone : cones) {
      inverseStep = Math.max(inverseStep, cone.setDirection(dx, direction.target()));
      secondOrder += cone.keepPredictor(direction.tauChange());
      cone.addRightSide(correction);
    }
    system().reduce(correction);
    return new Answer.Predicted(
        inverseStep,
        system().rightSide(NewtonTarget.CENTRING),
        system().rightSide(NewtonTarget.CORRECTION),
        secondOrder);
  }

  /** Returns 1/α for the longest step α that this agent's cones allow. */
  private double setDirection(Request.Direction direction) {
    dx = system().extend(direction.dx(), direction.target());
    double inverseStep = 0;
    for (Cone cone : cones) {
      inverseStep = Math.max(inverseStep, cone.setDirection(dx, direction.target()));
    }
    return inverseStep;
  }

  private void advance(Request.Advance request) {
    step = request.step();
    precision = request.precision();
    x.add(step.length(), dx);
    program.multipliers().stream().forEach(j -> x.set(j, DD.ZERO));
    cones.forEach(cone -> cone.advance(step.length()));
    system = null;
  }

  private Answer check() {
    if (!step.diverges()) {
      return new Answer.Optimality(kktCheck().sums(this::objectiveAt));
    }
    FarkasCheck farkas = new FarkasCheck(program.variables());
    RayCheck ray = new RayCheck(ray(), shared());
    objective.addTo(ray);
    for (Cone cone : cones) {
      cone.addTo(farkas, step);
      cone.addTo(ray);
    }
    return new Answer.Certificates(farkas.sums(shared()), ray.sums());
  }

  private KktCheck kktCheck() {
    KktCheck kkt = new KktCheck(limit(), shared(), step, scales);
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
    return task.feasibilityOnly();
  }

  double firstMu() {
    return START_FACTOR * START_FACTOR * scales.objective();
  }

  List<Separators> separators() {
    return task.separators();
  }

  TakenStep step() {
    return step;
  }

  Precision precision() {
    return precision;
  }

  DoubleDoubleVector x() {
    return x;
  }

  /** The estimated sizes of the objective and of each column. */
  public ProblemScales scales() {
    return scales;
  }

  @Override
  public State state() {
    DoubleStream.Builder ofCones = DoubleStream.builder();
    if (hasStarted()) {
      cones.forEach(cone -> cone.pack(ofCones));
    }
    return new State(task, start, precision, x, dx, trends, step, ofCones.build().toArray());
  }

  @Override
  public void resume(State state) {
    task = state.task;
    if (state.start != null) {
      start(state.start);
    }
    precision = state.precision;
    x = state.x;
    dx = state.dx;
    trends = state.trends;
    step = state.step;
    if (hasStarted()) {
      DoubleSupplier ofCones = DoubleBuffer.wrap(state.cones)::get;
      cones.forEach(cone -> cone.unpack(ofCones));
      system();
    }
  }
}
