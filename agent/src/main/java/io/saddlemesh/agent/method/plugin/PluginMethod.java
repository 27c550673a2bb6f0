package io.saddlemesh.agent.method.plugin;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import io.saddlemesh.api.method.Neighbour;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link DecentralizedMethod}: packs its messages, stores its state and checks its answers.
 */
public final class PluginMethod<S extends Record> implements Method {
  /** A proximal step is quick only in so few variables. */
  private static final int LARGEST_LIGHT = 16;

  /** A message that is wrong so often was not damaged on its way, but made by other code. */
  private static final int MOST_RESENDS = 4;

  private final DecentralizedMethod<S> method;
  private final MethodCode code;
  private final Plan plan;
  private final LocalProblem problem;
  private final ProblemContext context;
  private final StateRecords<S> records;
  private final SharedArrays shared;

  private final Neighbourhoods neighbours;
  private final OutgoingMessages<S> outgoing;

  /** The messages of another length that each neighbour has sent in a row. */
  private final int[] misfits;

  /** A method on the interface has no multiplier to trace. */
  private final double[] v;

  private S state;
  private double[] x = {};
  private boolean finite;

  /** The largest |x_i − x_j| of the last exchange; NaN unless every message has begun with x. */
  private double disagreement = Double.NaN;

  private PluginMethod(
      DecentralizedMethod<S> method,
      MethodCode code,
      Plan plan,
      String name,
      LocalProblem problem,
      double[] start) {
    this.method = method;
    shared = new SharedArrays(method);
    this.code = code;
    this.plan = plan;
    this.problem = problem;
    neighbours = new Neighbourhoods(plan);
    context = new ProblemContext(plan, name, neighbours, problem, code.defaults());
    v = Vectors.filled(start.length, Double.NaN);
    state = returned(method.start(context, start.clone()), "start");
    @SuppressWarnings("unchecked") // A record is final, so this is the class of every S or of none.
    Class<S> type = (Class<S>) state.getClass();
    records = new StateRecords<>(type);
    misfits = new int[plan.place().neighbours().size()];
    outgoing = new OutgoingMessages<>(method, state, misfits.length);
    publish();
    if (!finite) {
      throw new IllegalArgumentException("its first state holds a NaN or an overflow");
    }
  }

  /** The method at round 0. */
  public static Method of(
      MethodCode code, Plan plan, String name, LocalProblem problem, double[] start) {
    return guarded(
        code, 0, () -> new PluginMethod<>(code.method(), code, plan, name, problem, start));
  }

  private static <T> T guarded(MethodCode code, long round, Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw new RunFailedException(
          "the method " + code.name() + " failed in round " + round + ": " + describe(e, code), e);
    }
  }

  /** A fault with the line of the method's own code that led to it, if there is one. */
  private static String describe(Throwable fault, MethodCode code) {
    String owner = code.method().getClass().getName();
    Optional<String> line =
        Arrays.stream(fault.getStackTrace())
            .filter(frame -> frame.getClassName().equals(owner))
            .findFirst()
            .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")");
    boolean plain =
        fault instanceof RunFailedException
            || (line.isEmpty() && fault instanceof IllegalArgumentException);
    return (plain ? fault.getMessage() : fault.toString()) + line.orElse("");
  }

  static <T> T returned(@Nullable T value, String by) {
    if (value == null) {
      throw new IllegalArgumentException(by + "() returned null");
    }
    return value;
  }

  /** Copies the estimate and the message out of the state. */
  private void publish() {
    shared.requireUnchanged();
    boolean hasNaN = records.hasNaN(state);
    x = returned(method.x(state), "x").clone();
    if (x.length != problem.dimension()) {
      throw new IllegalArgumentException(
          "its x has length " + x.length + ", but the dimension is " + problem.dimension());
    }
    boolean sendable = outgoing.fill(state, neighbours.out(context.round() + 1));
    finite = !hasNaN && !context.hasOverflowed() && Vectors.isFinite(x) && sendable;
  }

  @Override
  public void receive(double[][] messages) {
    context.beginRound();
    state =
        guarded(
            code,
            context.round(),
            () -> {
              state = returned(method.update(context, state, inbox(messages)), "update");
              publish();
              return state;
            });
    context.endRound();
  }

  private Inbox inbox(double[][] messages) {
    boolean soFar = context.round() == 1 || !Double.isNaN(disagreement);
    boolean beginsWithX = soFar && outgoing.beginWith(x);
    disagreement = beginsWithX ? 0 : Double.NaN;
    List<Inbox.Received> heard = new ArrayList<>();
    for (Map.Entry<Integer, Neighbour> edge : neighbours.in(context.round()).entrySet()) {
      Neighbour sender = edge.getValue();
      double[] values = messages[edge.getKey()];
      // Simulated links hand back the agent's own array for a neighbour not yet heard.
      boolean unheard = values == outgoing.to(edge.getKey());
      if (unheard || (values.length == 0 && outgoing.isPerNeighbour())) {
        continue;
      }
      heard.add(
          new Inbox.Received(
              sender.name(),
              sender.edgeWeight(),
              neighbours.mixingWeight(context.round(), sender),
              outgoing.unpack(values, sender.name())));
      for (int j = 0; beginsWithX && j < x.length; j++) {
        disagreement = Math.max(disagreement, Math.abs(x[j] - values[j]));
      }
    }
    return new Inbox(outgoing.unpack(outgoing.own(), "this agent"), heard);
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public double[] message(int neighbour) {
    return outgoing.to(neighbour);
  }

  @Override
  public long bytes(int neighbour, double[] message) {
    return outgoing.bytes(neighbour);
  }

  @Override
  public List<Payload> contents(int neighbour) {
    int length = outgoing.to(neighbour).length;
    return length == 0 ? List.of() : List.of(Payload.clear(code.name() + ".message", length));
  }

  /**
   * Lets a misfit through once sending again has not mended it, so that {@link #receive} ends the
   * run.
   */
  @Override
  public boolean fits(int neighbour, double[] message) {
    boolean heard = neighbours.in(context.round() + 1).containsKey(neighbour);
    boolean fits =
        message.length == (heard ? outgoing.length() : 0)
            || (message.length == 0 && outgoing.isPerNeighbour());
    misfits[neighbour] = fits ? 0 : misfits[neighbour] + 1;
    return misfits[neighbour] == 0 || misfits[neighbour] > MOST_RESENDS;
  }

  @Override
  public int longestMessage() {
    return outgoing.length();
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public double[] v() {
    return v;
  }

  @Override
  public boolean isFinite() {
    return finite;
  }

  @Override
  public long oracleCalls() {
    return context.oracleCalls();
  }

  @Override
  public RoundStatistics statistics() {
    return context.statistics(finite ? problem.value(x) : Double.NaN, disagreement);
  }

  @Override
  public @Nullable Verdict verdict() {
    return null;
  }

  @Override
  public Evaluation evaluate(double[] point) {
    return context.evaluate(point, x);
  }

  /** A user's code may take any time. */
  @Override
  public boolean isLight() {
    return plan.method().isBuiltIn() && problem.isLight() && x.length <= LARGEST_LIGHT;
  }

  @Override
  public void save(StateWriter out) {
    out.putString(code.version());
    out.putDouble(disagreement);
    records.save(state, out);
    context.save(out);
  }

  @Override
  public void restore(StateReader in) {
    if (!in.getString().equals(code.version())) {
      throw new RunFailedException(
          "the code of the method "
              + code.name()
              + " has changed since the checkpoint; give the earlier jar, or start afresh");
    }
    disagreement = in.getDouble();
    state =
        guarded(
            code,
            context.round(),
            () -> {
              state = records.restore(in);
              context.restore(in);
              publish();
              return state;
            });
  }
}
