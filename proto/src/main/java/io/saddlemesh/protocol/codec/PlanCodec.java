package io.saddlemesh.protocol.codec;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.Values;
import io.saddlemesh.protocol.plan.Arcs;
import io.saddlemesh.protocol.plan.ExternalMethods;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.OracleMode;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.wire.v1.PlanProto;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Translates a plan to and from protobuf. */
public final class PlanCodec {
  private PlanCodec() {}

  /** Whether two plans are the same on the wire, which also holds for a method from a jar. */
  public static boolean isSame(Plan one, Plan other) {
    return encode(one).equals(encode(other));
  }

  static PlanProto.Plan encode(Plan plan) {
    PlanProto.Plan.Builder out = PlanProto.Plan.newBuilder();
    SimulatedLinks links = plan.links();
    if (!links.isReliable()) {
      out.setLinks(
          PlanProto.SimulatedLinks.newBuilder()
              .setLoss(links.loss())
              .setDelay(links.delay())
              .setSeed(links.seed()));
    }
    return out.setMethod(encode(plan.method()))
        .setTolerance(plan.tolerance())
        .setLayout(LayoutCodec.encode(plan.layout()))
        .setPlace(encode(plan.place()))
        .setMasked(plan.isMasked())
        .addAllDegrees(plan.degrees())
        .setSeed(plan.seed())
        .setOracle(plan.oracle() == OracleMode.NATURAL ? "" : WireEncoding.word(plan.oracle()))
        .build();
  }

  static PlanProto.Method encode(MethodSpec method) {
    PlanProto.Method.Builder out = PlanProto.Method.newBuilder().setName(method.name());
    Values values = method.values();
    for (Parameter<?> each : values.present().toList()) {
      if (each.equals(MethodSpec.STEP)) {
        out.setStep(encode(values.get(MethodSpec.STEP)));
      } else if (each.equals(MethodSpec.EPSILON) || each.equals(MethodSpec.BUDGET)) {
        out.setEpsilon(encode(values.get(MethodSpec.EPSILON)));
      } else if (each.equals(MethodSpec.FLOOR)) {
        out.setFloor(values.get(MethodSpec.FLOOR));
      } else if (each.equals(MethodSpec.METRIC)) {
        out.setMetric(values.text(each));
      } else if (!values.isDefault(each)) {
        out.addAllOthers(WireEncoding.entries(Map.of(each.key(), values.text(each))));
      }
    }
    return out.build();
  }

  private static PlanProto.Schedule encode(Schedule schedule) {
    return PlanProto.Schedule.newBuilder()
        .setScale(schedule.scale())
        .setPower(schedule.power())
        .build();
  }

  private static PlanProto.Place encode(Place place) {
    Place.GraphStats graph = place.graph();
    PlanProto.Place.Builder out =
        PlanProto.Place.newBuilder()
            .setIndex(place.index())
            .setDepth(place.depth())
            .setAgents(graph.agents())
            .setEdges(graph.edges())
            .setDiameter(graph.diameter())
            .setHeight(graph.height())
            .setLambda2(graph.lambda2())
            .setLambdaMax(graph.lambdaMax());
    for (Place.Neighbour neighbour : place.neighbours()) {
      out.addNeighbours(
          PlanProto.Place.Neighbour.newBuilder()
              .setName(neighbour.name())
              .setIndex(neighbour.index())
              .setWeight(neighbour.weight())
              .setKin(WireEncoding.word(neighbour.relation())));
    }
    if (!place.arcs().equals(Arcs.NONE)) {
      out.setArcs(encode(place.arcs()));
    }
    return out.build();
  }

  private static PlanProto.Arcs encode(Arcs arcs) {
    PlanProto.Arcs.Builder out = PlanProto.Arcs.newBuilder();
    for (Arcs.Arc arc : arcs.list()) {
      out.addList(
          PlanProto.Arcs.Arc.newBuilder()
              .setGraph(arc.graph())
              .setNeighbour(arc.neighbour())
              .setIncoming(arc.incoming())
              .setWeight(arc.weight())
              .setOutDegree(arc.outDegree()));
    }
    return out.setDirected(arcs.directed())
        .setGraphs(arcs.graphs())
        .setBalance(arcs.balance())
        .build();
  }

  static Plan decode(PlanProto.Plan in) {
    return new Plan(
        decode(in.getMethod(), MethodSpec.KINDS),
        in.getTolerance(),
        LayoutCodec.decode(in.getLayout()),
        decode(in.getPlace()),
        in.getMasked() ? Privacy.MASKED : Privacy.PLAIN,
        in.hasLinks() ? decode(in.getLinks()) : SimulatedLinks.NONE,
        List.copyOf(in.getDegreesList()),
        in.getSeed(),
        in.getOracle().isEmpty()
            ? OracleMode.NATURAL
            : WireEncoding.constant(OracleMode.class, in.getOracle()));
  }

  private static SimulatedLinks decode(PlanProto.SimulatedLinks in) {
    return new SimulatedLinks(in.getLoss(), in.getDelay(), in.getSeed());
  }

  static MethodSpec decode(PlanProto.Method in, Kinds<MethodSpec.Traits> kinds) {
    Map<String, String> texts = WireEncoding.map(in.getOthersList());
    boolean replaced =
        MethodSpec.REPLACEABLE.contains(in.getName())
            && MethodSpec.isFromJar(in.getName(), texts.keySet());
    Spec<MethodSpec.Traits> spec =
        (kinds.names().contains(in.getName()) && !replaced
                ? kinds.named(in.getName())
                : ExternalMethods.kind(in.getName(), texts.keySet()))
            .defaults();
    if (!spec.kind().parameters().keys().containsAll(texts.keySet())) {
      throw new IllegalArgumentException(
          "unknown parameters of " + in.getName() + " among " + texts.keySet());
    }
    spec = in.hasStep() ? spec.with(MethodSpec.STEP, decode(in.getStep())) : spec;
    spec = in.hasEpsilon() ? spec.with(MethodSpec.EPSILON, decode(in.getEpsilon())) : spec;
    spec = in.getFloor() != 0 ? spec.with(MethodSpec.FLOOR, in.getFloor()) : spec;
    if (!in.getMetric().isEmpty()) {
      texts.put(MethodSpec.METRIC.key(), in.getMetric());
    }
    try {
      return new MethodSpec(spec.parse(texts));
    } catch (BadInputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private static Schedule decode(PlanProto.Schedule in) {
    return new Schedule(in.getScale(), in.getPower());
  }

  private static Place decode(PlanProto.Place in) {
    List<Place.Neighbour> neighbours = new ArrayList<>();
    for (PlanProto.Place.Neighbour each : in.getNeighboursList()) {
      Place.TreeRelation relation = WireEncoding.constant(Place.TreeRelation.class, each.getKin());
      neighbours.add(
          new Place.Neighbour(each.getName(), each.getIndex(), each.getWeight(), relation));
    }
    Place.GraphStats graph =
        new Place.GraphStats(
            in.getAgents(),
            in.getEdges(),
            in.getDiameter(),
            in.getHeight(),
            in.getLambda2(),
            in.getLambdaMax());
    Arcs arcs = in.hasArcs() ? decode(in.getArcs()) : Arcs.NONE;
    return new Place(in.getIndex(), neighbours, in.getDepth(), graph, arcs);
  }

  private static Arcs decode(PlanProto.Arcs in) {
    List<Arcs.Arc> list = new ArrayList<>();
    for (PlanProto.Arcs.Arc arc : in.getListList()) {
      list.add(
          new Arcs.Arc(
              arc.getGraph(),
              arc.getNeighbour(),
              arc.getIncoming(),
              arc.getWeight(),
              arc.getOutDegree()));
    }
    return new Arcs(in.getDirected(), in.getGraphs(), list, in.getBalance());
  }
}
