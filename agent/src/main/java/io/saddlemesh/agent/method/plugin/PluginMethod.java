package io.saddlemesh.agent.method.plugin;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  /** The length of each vector of a message. */
  private final int[] shape;

  private final int length;

  /** The messages of another length that each neighbour has sent in a row. */
  private final int[] misfits;

  /** A method on the interface has no multiplier to trace. */
  private final double[] v;

  private S state;
  private double[] x = {};
  private double[] outgoing = {};
  private boolean finite;

  /** The largest |x_i − x_j| of the last exchange; NaN unless every message has begun with x. */
  private double disagreement = Double.NaN;

  private PluginMethod(
      DecentralizedMethod<S> method,
      MethodCode code,
      Plan plan,
      LocalProblem problem,
      double[] start) {
    this.method = method;
    shared = new SharedArrays(method);
    this.code = code;
    this.plan = plan;
    this.problem = problem;
    context = new ProblemContext(plan, problem, code.defaults());
    v = Vectors.filled(start.length, Double.NaN);
    state = returned(method.start(context, start.clone()), "start");
    @SuppressWarnings("unchecked") // A record is final, so this is the class of every S or of none.
    Class<S> type = (Class<S>) state.getClass();
    records = new StateRecords<>(type);
    shape = lengths(returned(method.message(state), "message"));
    length = Arrays.stream(shape).sum();
    misfits = new int[plan.place().neighbours().size()];
    publish();
    if (!finite) {
      throw new IllegalArgumentException("its first state holds a NaN or an overflow");
    }
  }

  /** The method at round 0. */
  public static Method of(MethodCode code, Plan plan, LocalProblem problem, double[] start) {
    return guarded(code, 0, () -> new PluginMethod<>(code.method(), code, plan, problem, start));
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

  private static <T> T returned(@Nullable T value, String by) {
    if (value == null) {
      throw new IllegalArgumentException(by + "() returned null");
    }
    return value;
  }

  private static int[] lengths(double[][] message) {
    return Arrays.stream(message).mapToInt(vector -> returned(vector, "message").length).toArray();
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
    double[][] message = returned(method.message(state), "message");
    if (!Arrays.equals(lengths(message), shape)) {
      throw new IllegalArgumentException(
          "the lengths of its message changed from "
              + Arrays.toString(shape)
              + " to "
              + Arrays.toString(lengths(message)));
    }
    outgoing = new double[length];
    for (int i = 0, at = 0; i < shape.length; at += shape[i++]) {
      System.arraycopy(message[i], 0, outgoing, at, shape[i]);
    }
    finite =
        !hasNaN && !context.hasOverflowed() && Vectors.isFinite(x) && Vectors.isFinite(outgoing);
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
    boolean beginsWithX =
        soFar && shape.length > 0 && Arrays.equals(outgoing, 0, shape[0], x, 0, x.length);
    disagreement = beginsWithX ? 0 : Double.NaN;
    List<Inbox.Received> heard = new ArrayList<>();
    for (int n = 0; n < messages.length; n++) {
      // Simulated links hand back the agent's own array for a neighbour not yet heard.
      if (messages[n] != outgoing) {
        Place.Neighbour neighbour = plan.place().neighbours().get(n);
        double weight = 1.0 / (1 + Math.max(messages.length, plan.degrees().get(n)));
        heard.add(
            new Inbox.Received(
                neighbour.name(),
                neighbour.weight(),
                weight,
                unpack(messages[n], neighbour.name())));
        for (int j = 0; beginsWithX && j < x.length; j++) {
          disagreement = Math.max(disagreement, Math.abs(x[j] - messages[n][j]));
        }
      }
    }
    return new Inbox(unpack(outgoing, "this agent"), heard);
  }

  private double[][] unpack(double[] values, String sender) {
    if (values.length != outgoing.length) {
      throw new IllegalArgumentException(
          "the message of "
              + sender
              + " has "
              + Text.count(values.length, "value")
              + ", and this agent's has "
              + outgoing.length
              + "; all agents need the same code and the same lengths");
    }
    double[][] vectors = new double[shape.length][];
    for (int i = 0, at = 0; i < shape.length; at += shape[i++]) {
      vectors[i] = Arrays.copyOfRange(values, at, at + shape[i]);
    }
    return vectors;
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public double[] message(int neighbour) {
    return outgoing;
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return List.of(Payload.clear(code.name() + ".message", outgoing.length));
  }

  /**
   * Lets a misfit through once sending again has not mended it, so that {@link #receive} ends the
   * run.
   */
  @Override
  public boolean fits(int neighbour, double[] message) {
    misfits[neighbour] = message.length == length ? 0 : misfits[neighbour] + 1;
    return misfits[neighbour] == 0 || misfits[neighbour] > MOST_RESENDS;
  }

  @Override
  public int longestMessage() {
    return length;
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
              publish();
              return state;
            });
    context.restore(in);
  }
}
