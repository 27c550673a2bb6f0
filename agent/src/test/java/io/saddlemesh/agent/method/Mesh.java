package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.mask.MaskKeyPair;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.method.program.ProgramMethod;
import io.saddlemesh.agent.method.prox.Prox;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.OracleMode;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.Neighbour;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Runs agents on a path in lockstep, with the tree's root in the middle. */
final class Mesh {
  static final double TOLERANCE = StopRule.DEFAULT.tolerance();
  static final MethodSpec PROX = MethodSpec.DEFAULT;

  final Method[] methods;
  final LocalProblem[] problems;
  long rounds;
  int longestSent;

  /** The first thousand values of each message in the first hundred rounds of a masked run. */
  final List<Double> sent = new ArrayList<>();

  private final Plan[] plans;
  private final IntFunction<Method> maker;
  private final MaskKeyPair[] keys;

  Mesh(MethodSpec spec, double tolerance, int agents, IntFunction<LocalProblem> maker) {
    this(spec, tolerance, Privacy.PLAIN, SimulatedLinks.NONE, agents, maker);
  }

  Mesh(
      MethodSpec spec,
      double tolerance,
      Privacy privacy,
      int agents,
      IntFunction<LocalProblem> maker) {
    this(spec, tolerance, privacy, SimulatedLinks.NONE, agents, maker);
  }

  Mesh(
      MethodSpec spec,
      double tolerance,
      Privacy privacy,
      SimulatedLinks links,
      int agents,
      IntFunction<LocalProblem> maker) {
    keys = new MaskKeyPair[privacy == Privacy.MASKED ? agents : 0];
    Arrays.setAll(keys, i -> new MaskKeyPair());
    methods = new Method[agents];
    problems = new LocalProblem[agents];
    plans = new Plan[agents];
    LocalProblem first = maker.apply(0);
    Layout.Data data =
        first instanceof ModelProblem model
            ? new Layout.Data(
                Map.of("l2", "" + model.spec().l2()), false, List.of(), 1, Coding.DEFAULT, "")
            : null;
    Layout layout = new Layout(first.dimension(), List.of(), data);
    Arrays.setAll(
        plans,
        i ->
            new Plan(
                spec,
                tolerance,
                layout,
                place(i, agents),
                privacy,
                links,
                degrees(i, agents),
                0,
                OracleMode.NATURAL));
    this.maker =
        agent -> {
          problems[agent] = maker.apply(agent);
          if (privacy == Privacy.MASKED) {
            List<byte[]> all = Arrays.stream(keys).map(MaskKeyPair::publicKey).toList();
            return Prox.masked(
                plans[agent], problems[agent], keys[agent].agree(all, agent, new byte[0]));
          }
          return Methods.create(plans[agent], problems[agent], new double[layout.dimension()]);
        };
    Arrays.setAll(methods, this.maker);
  }

  /** The parties of a programme. */
  Mesh(Sharing sharing, List<ProgramPart> parts) {
    methods = new Method[parts.size()];
    problems = new LocalProblem[0];
    keys = new MaskKeyPair[0];
    plans = new Plan[parts.size()];
    Arrays.setAll(
        plans, i -> new Plan(PROX, TOLERANCE, Layout.of(sharing), place(i, parts.size())));
    maker = agent -> new ProgramMethod(plans[agent], parts.get(agent));
    Arrays.setAll(methods, maker);
  }

  static MethodSpec prox(MetricKind kind) {
    return MethodSpec.prox(kind, null);
  }

  private static List<Integer> degrees(int index, int agents) {
    return place(index, agents).neighbours().stream()
        .map(other -> place(other.index(), agents).neighbours().size())
        .toList();
  }

  private static Place place(int index, int agents) {
    int root = agents / 2;
    List<Neighbour> neighbours = new ArrayList<>();
    for (int other : new int[] {index - 1, index + 1}) {
      if (other >= 0 && other < agents) {
        TreeRelation relation =
            Math.abs(other - root) < Math.abs(index - root)
                ? TreeRelation.PARENT
                : TreeRelation.CHILD;
        neighbours.add(new Neighbour("agent-" + other, other, 1, relation));
      }
    }
    double spread = 2 * Math.cos(Math.PI / agents);
    Place.GraphStats stats =
        new Place.GraphStats(agents, agents - 1, agents - 1, root, 2 - spread, 2 + spread);
    return new Place(index, neighbours, Math.abs(index - root), stats);
  }

  void round() {
    for (int phase = 0; phase < methods[0].phases(); phase++) {
      double[][][] inboxes = new double[methods.length][][];
      Arrays.setAll(inboxes, this::inbox);
      for (int i = 0; i < methods.length; i++) {
        methods[i].receive(inboxes[i]);
      }
    }
    rounds++;
  }

  private double[][] inbox(int agent) {
    List<Neighbour> neighbours = plans[agent].place().neighbours();
    double[][] inbox = new double[neighbours.size()][];
    for (int n = 0; n < inbox.length; n++) {
      int other = neighbours.get(n).index();
      inbox[n] = methods[other].message(other < agent && other > 0 ? 1 : 0);
      longestSent = Math.max(longestSent, inbox[n].length);
      if (keys.length > 0 && rounds < 100) {
        Arrays.stream(inbox[n]).limit(1000).forEach(sent::add);
      }
      if (!methods[agent].fits(n, inbox[n]) || inbox[n].length > methods[agent].longestMessage()) {
        throw new AssertionError("a message does not fit in round " + rounds);
      }
    }
    return inbox;
  }

  /** Runs up to the verdict, which all agents must share; null if the rounds run out first. */
  Verdict run(long mostRounds) {
    while (rounds < mostRounds && methods[0].verdict() == null) {
      round();
    }
    for (Method method : methods) {
      assertThat(method.verdict())
          .usingRecursiveComparison()
          .withEqualsForType(Double::equals, Double.class)
          .isEqualTo(methods[0].verdict());
    }
    return methods[0].verdict();
  }

  Status status(long mostRounds) {
    Verdict verdict = run(mostRounds);
    return verdict == null ? Status.ROUND_LIMIT : verdict.status();
  }

  /** The certified point of a run that has to converge. */
  double[] solve() {
    assertThat(status(20_000)).isEqualTo(Status.CONVERGED);
    return methods[0].verdict().x();
  }

  double value(double[] x) {
    return Arrays.stream(problems).mapToDouble(problem -> problem.value(x)).sum();
  }

  byte[] state(int agent) {
    StateWriter out = new StateWriter();
    methods[agent].save(out);
    return out.toBytes();
  }

  /** Replaces every agent by a new one, made from its checkpoint. */
  void restart() {
    Arrays.setAll(keys, i -> new MaskKeyPair());
    for (int i = 0; i < methods.length; i++) {
      byte[] state = state(i);
      methods[i] = maker.apply(i);
      methods[i].restore(new StateReader(state));
    }
  }
}
