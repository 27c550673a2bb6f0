package io.saddlemesh.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.MethodDescriptor;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.MalformedMessageException;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.codec.PeerCodec;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.ColumnCodes;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.TraceRule;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import io.saddlemesh.wire.v1.PeerGrpc;
import io.saddlemesh.wire.v1.PeerProto;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Every message comes through the wire format as it went in. */
class WireTest {
  private static final MaskKey KEY =
      new MaskKey(
          "a", true, new byte[] {1, 2}, List.of(new byte[] {3}, new byte[] {4}), new byte[] {5});
  private static final double[] VALUES = {1.5, -0.0, Double.MIN_VALUE, Double.POSITIVE_INFINITY};
  private static final Sample SAMPLE =
      new Sample(3, new RoundStatistics(1, 2, 3, 4, 5, 6, 7), VALUES, VALUES);
  private static final List<Offer.Column> COLUMNS =
      List.of(new Offer.Column("a", true, List.of("b"), Optional.of("c")));
  private static final Design DESIGN =
      new Design(
          true,
          "years",
          true,
          "low",
          List.of("high"),
          Map.of("target", "y"),
          new ColumnCodes(Map.of("age", List.of("0", "-1")), Map.of("region", List.of("NA"))));
  private static final Inference INFERENCE =
      new Inference(
          "why", new double[] {1, 2}, "odds ratio", 3, 4, 5, 6, 7, 8, 9, 10, List.of("note"));
  private static final Coding CODING = new Coding(List.of("g", "p"), List.of("-99"), true);
  private static final Map<String, String> MODEL = Map.of("loss", "hinge");

  private static <T> void survives(MethodDescriptor.Marshaller<T> wire, List<T> messages)
      throws IOException {
    for (T message : messages) {
      T back = wire.parse(new ByteArrayInputStream(wire.stream(message).readAllBytes()));
      assertThat(back).hasSameClassAs(message).usingRecursiveComparison().isEqualTo(message);
    }
  }

  @Test
  void betweenNeighbours() throws IOException {
    survives(
        StreamingRpc.EXCHANGE.method().getRequestMarshaller(),
        List.of(
            new PeerMessage.Hello("é", -1, 2),
            new PeerMessage.Frame(-1, 2, 3, 4, VALUES),
            new PeerMessage.Frame(0, 0, 0, 0, new double[0]),
            new PeerMessage.Part(VALUES),
            new PeerMessage.Heartbeat()));
  }

  @Test
  void theShortCutForFramesSpeaksOrdinaryProtobuf() throws IOException {
    MethodDescriptor.Marshaller<PeerMessage> wire =
        StreamingRpc.EXCHANGE.method().getRequestMarshaller();
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      PeerMessage.Frame frame =
          new PeerMessage.Frame(
              random.nextLong(),
              random.nextLong() >> random.nextInt(64),
              random.nextLong() >>> random.nextInt(64),
              random.nextInt(-1, 300),
              random.doubles(random.nextInt(40)).toArray());
      PeerProto.PeerMessage generated = PeerProto.PeerMessage.parseFrom(wire.stream(frame));
      assertThat(
              List.of(
                  PeerCodec.decode(generated),
                  wire.parse(wire.stream(frame)),
                  wire.parse(PeerGrpc.getExchangeMethod().streamRequest(generated))))
          .allSatisfy(back -> assertThat(back).usingRecursiveComparison().isEqualTo(frame));
    }
  }

  @Test
  void toTheCoordinator() throws IOException {
    Offer.Data data =
        new Offer.Data(MODEL, true, COLUMNS, -1, 9, List.of("g"), CODING, 1, true, true, DESIGN);
    survives(
        StreamingRpc.SESSION.method().getRequestMarshaller(),
        List.of(
            new ToCoordinator.Register(1, "a", -5, "h:1", 2, "f", new Offer(3, data), null),
            new ToCoordinator.Register(
                3, "a", -5, "h:1", 2, "f", new Offer(3, data), MetricKind.DIAGONAL),
            new ToCoordinator.CheckpointList(2, List.of(4L, 8L), true, null),
            new ToCoordinator.CheckpointList(2, List.of(), false, KEY),
            new ToCoordinator.Disclosure("f", true),
            new ToCoordinator.Report(
                2,
                -1,
                List.of(SAMPLE),
                new Activity(true, true, MODEL, 1, 2, 3),
                List.of(new SolverAttempt("newton", 4, "so", 1, 2, 3, 5))),
            new ToCoordinator.Saved(2, 0),
            new ToCoordinator.Diverged(2, 5),
            new ToCoordinator.Stopped(
                2,
                SAMPLE,
                new Verdict(Status.CONVERGED, "so", VALUES, 1, 5, INFERENCE, List.of("doubt"))),
            new ToCoordinator.Stopped(2, SAMPLE, null),
            new ToCoordinator.Evaluated(
                2, new Evaluation(1, 2, Map.of("power", VALUES), 3, 4, "off")),
            new ToCoordinator.Pong(9),
            new ToCoordinator.CannotStart("a", StartFault.STATE),
            new ToCoordinator.Enquiry("a"),
            new ToCoordinator.Failure("why"),
            new ToCoordinator.Leaving()));
  }

  @Test
  void toAnAgent() throws IOException {
    Layout layout =
        new Layout(1, List.of("a"), new Layout.Data(MODEL, true, COLUMNS, 1, CODING, "n", DESIGN));
    Place place =
        new Place(
            1,
            List.of(new Place.Neighbour("b", 2, 0.5, Place.TreeRelation.CHILD)),
            3,
            new Place.GraphStats(4, 5, 6, 7, 8, 9));
    List<ToAgent> messages =
        new ArrayList<>(
            List.of(
                new ToAgent.Refusal("no"),
                new ToAgent.NewGeneration(-1, 2, Privacy.PLAIN, 0, 2),
                new ToAgent.NewGeneration(-1, 2, Privacy.MASKED, -7, 3),
                new ToAgent.AskDisclosure(),
                new ToAgent.Invitation(-7, true),
                new ToAgent.Grant(5, true, false, 3),
                new ToAgent.Evaluate(VALUES, List.of(new SolverAttempt("admm", 4, "", 1, 2, 3, 5))),
                new ToAgent.Close(
                    -3, Status.ROUND_LIMIT, "so", new Caveats(new byte[] {2, 7}, "but")),
                new ToAgent.Ping(0)));
    for (MethodSpec method :
        List.of(
            MethodSpec.pd(Schedule.PAPER, new Schedule(1, 0)),
            MethodSpec.npd(Schedule.PAPER, new Schedule(1, 0), 0.1),
            MethodSpec.DEFAULT,
            MethodSpec.prox(MetricKind.SCALAR, Schedule.PAPER))) {
      Plan plan = new Plan(method, 1e-7, layout, place);
      messages.add(
          new ToAgent.Start(
              4,
              plan,
              List.of("h:1"),
              new TraceRule(2, 3, false, true),
              "b",
              List.of(),
              -7,
              "Without b.",
              List.of("doubt")));
    }
    Plan masked = new Plan(MethodSpec.DEFAULT, 1e-7, layout, place, Privacy.MASKED);
    messages.add(
        new ToAgent.Start(
            4,
            masked,
            List.of("h:1"),
            new TraceRule(2, 3, true, false),
            "",
            List.of(KEY),
            0,
            "",
            List.of()));
    survives(StreamingRpc.SESSION.method().getResponseMarshaller(), messages);
  }

  @Test
  void aLongFrameIsSplitAndJoinedUpToALimit() {
    double[] values = new Random(1).doubles(300_000).toArray();
    assertThat(sendInParts(values, values.length)).isEqualTo(values);
    assertThatThrownBy(() -> sendInParts(values, values.length - 1))
        .isInstanceOf(MalformedMessageException.class);
  }

  private static double[] sendInParts(double[] values, int limit) {
    List<PeerMessage> heard = new ArrayList<>();
    AtomicInteger parts = new AtomicInteger();
    Link.Listener<PeerMessage> far =
        FrameChunking.joining(
            new Link.Listener<>() {
              @Override
              public void onMessage(PeerMessage message) {
                heard.add(message);
              }

              @Override
              public void onBytes() {
                parts.incrementAndGet();
              }

              @Override
              public void onClosed(String cause) {}
            },
            () -> limit);
    FrameChunking.splitting(
            new Link<>() {
              @Override
              public void send(PeerMessage message) {
                far.onMessage(message);
              }

              @Override
              public void close(String cause) {}
            })
        .send(new PeerMessage.Frame(1, 1, 0, 0, values));
    assertThat(heard).hasSize(1);
    assertThat(parts).hasValue(2);
    return ((PeerMessage.Frame) heard.get(0)).values();
  }
}
