package io.saddlemesh.optim.sites;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.optim.problem.LocalProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One agent's local state, from which it answers a {@link Query}. It holds the agent's problem, its
 * current estimate, and the workspaces in which solvers keep data between questions.
 */
public final class Site implements RecordState<Site.State> {
  /**
   * Something that a solver keeps at each agent. It is made when it is first opened, and is part of
   * every checkpoint from then on.
   */
  public record Workspace<T extends Stateful>(String name, Class<T> type, Function<Site, T> make) {}

  /** A workspace or a problem in a checkpoint. */
  record Stored(String name, byte[] bytes) {}

  /** All that a checkpoint holds of a site. */
  public record State(
      double[] centre,
      byte[] problem,
      double[] estimate,
      double value,
      boolean moved,
      long work,
      List<Stored> workspaces) {}

  private @Nullable LocalProblem given;
  private @Nullable Object holding;
  private @Nullable LocalProblem problem;
  private double[] centre = {};
  private double[] estimate;
  private double value = Double.NaN;
  private boolean moved;
  private long work;
  private final Map<String, Stateful> workspaces = new TreeMap<>();

  /** The workspaces of a checkpoint that have not been opened since it was read. */
  private final Map<String, byte[]> stored = new TreeMap<>();

  /** The problem is null at a party of a programme. */
  public Site(@Nullable LocalProblem problem, double[] start) {
    given = problem;
    this.problem = problem;
    estimate = start;
  }

  /** A site that begins without a problem, and holds what its queries make problems from. */
  public static Site holding(Object source) {
    Site site = new Site(null, new double[0]);
    site.holding = source;
    return site;
  }

  /** What the site was made {@link #holding}. */
  public <T> T held(Class<T> type) {
    return type.cast(requireNonNull(holding));
  }

  /** Drops the problem with all its workspaces, and takes another, or none, from 0. */
  public void take(@Nullable LocalProblem next) {
    given = next;
    problem = next;
    centre = new double[0];
    estimate = new double[next == null ? 0 : next.dimension()];
    value = Double.NaN;
    moved = false;
    workspaces.clear();
    stored.clear();
  }

  /** The agent's problem, on centred rows after {@link #centreOn}. */
  public LocalProblem problem() {
    return requireNonNull(problem);
  }

  /** The problem of an agent that is known to have a model and nothing else. */
  public ModelProblem model() {
    return (ModelProblem) problem();
  }

  /** How the variables of {@link #problem} differ from the given ones. */
  public ColumnShift shift() {
    return problem instanceof ModelProblem model ? model.shift() : ColumnShift.NONE;
  }

  /**
   * Subtracts a centre from the model's rows. Workspaces belong to the old rows, and are closed.
   */
  public void centreOn(double[] means) {
    work += problem().work();
    centre = means;
    problem = ((ModelProblem) requireNonNull(given)).centredOn(means);
    estimate = shift().centred(estimate);
    workspaces.clear();
    stored.clear();
  }

  /** The point that the agent reports, in the variables of {@link #problem}. */
  public double[] estimate() {
    return estimate;
  }

  /** The agent's own objective at its estimate. */
  public double value() {
    value = Double.isNaN(value) ? problem().value(estimate) : value;
    return value;
  }

  /** Whether {@link #value} takes no work. */
  public boolean hasValue() {
    return !Double.isNaN(value);
  }

  /** Whether the estimate has left the agent's own start. */
  public boolean hasMoved() {
    return moved;
  }

  /** Sets the estimate, with the agent's objective there, or NaN if that is not at hand. */
  public void moveTo(double[] x, double objective) {
    value = Arrays.equals(x, estimate) && Double.isNaN(objective) ? value : objective;
    estimate = x;
    moved = true;
  }

  /** Counts a pass over the agent's rows that the problem does not count itself. */
  public void countPass() {
    work++;
  }

  /** The inner iterations and passes so far. */
  public long work() {
    return work + problem().work();
  }

  public <T extends Stateful> T open(Workspace<T> workspace) {
    Stateful open = workspaces.get(workspace.name());
    if (open == null) {
      open = workspace.make().apply(this);
      byte[] bytes = stored.remove(workspace.name());
      if (bytes != null) {
        open.restore(new StateReader(bytes));
      }
      workspaces.put(workspace.name(), open);
    }
    return workspace.type().cast(open);
  }

  /** The workspace, if it has been opened and not closed since. */
  public <T extends Stateful> @Nullable T find(Workspace<T> workspace) {
    String name = workspace.name();
    return workspaces.containsKey(name) || stored.containsKey(name) ? open(workspace) : null;
  }

  public void close(Workspace<?> workspace) {
    workspaces.remove(workspace.name());
    stored.remove(workspace.name());
  }

  @Override
  public State state() {
    Map<String, byte[]> all = new TreeMap<>(stored);
    workspaces.forEach((name, workspace) -> all.put(name, bytes(workspace)));
    List<Stored> list =
        all.entrySet().stream().map(each -> new Stored(each.getKey(), each.getValue())).toList();
    return new State(centre, bytes(problem), estimate, value, moved, work, list);
  }

  private static byte[] bytes(@Nullable Stateful part) {
    StateWriter out = new StateWriter();
    if (part != null) {
      part.save(out);
    }
    return out.toBytes();
  }

  @Override
  public void resume(State state) {
    if (state.centre().length > 0) {
      centreOn(state.centre());
    }
    if (problem != null) {
      problem.restore(new StateReader(state.problem()));
    }
    estimate = state.estimate();
    value = state.value();
    moved = state.moved();
    work = state.work();
    state.workspaces().forEach(workspace -> stored.put(workspace.name(), workspace.bytes()));
  }
}
