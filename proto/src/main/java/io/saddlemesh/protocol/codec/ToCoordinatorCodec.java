package io.saddlemesh.protocol.codec;

import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.wire.v1.CoordinatorProto;
import io.saddlemesh.wire.v1.CoordinatorProto.AgentMessage;

/** Translates what an agent sends the coordinator to and from protobuf. */
public final class ToCoordinatorCodec {
  private ToCoordinatorCodec() {}

  public static AgentMessage encode(ToCoordinator message) {
    AgentMessage.Builder out = AgentMessage.newBuilder();
    if (message instanceof ToCoordinator.InGeneration current) {
      out.setGeneration(current.generation());
    }
    if (message instanceof ToCoordinator.Report report) {
      out.setReport(ReportCodec.encode(report));
    } else if (message instanceof ToCoordinator.Register register) {
      MetricKind accepted = register.acceptedMetric();
      out.setGeneration(register.generation())
          .setRegister(
              CoordinatorProto.Register.newBuilder()
                  .setProtocol(Math.min(register.protocol(), ProtocolVersions.SECOND))
                  .setNewestProtocol(register.protocol())
                  .setAgent(register.agent())
                  .setInstance(register.instance())
                  .setAddress(register.address())
                  .setFingerprint(register.fingerprint())
                  .setOffer(LayoutCodec.encode(register.offer()))
                  .setAcceptMetric(accepted == null ? "" : WireEncoding.word(accepted)));
    } else if (message instanceof ToCoordinator.CheckpointList list) {
      CoordinatorProto.Holding.Builder holding =
          CoordinatorProto.Holding.newBuilder()
              .addAllRounds(list.rounds())
              .setOtherRuns(list.otherRuns());
      MaskKey key = list.key();
      out.setHolding(key == null ? holding : holding.setKey(MaskKeyCodec.encode(key)));
    } else if (message instanceof ToCoordinator.Disclosure more) {
      out.setDisclosure(
          CoordinatorProto.Disclosure.newBuilder()
              .setFingerprint(more.fingerprint())
              .setDroppedRows(more.droppedRows()));
    } else if (message instanceof ToCoordinator.Saved saved) {
      out.setSaved(saved.round());
    } else if (message instanceof ToCoordinator.Diverged diverged) {
      out.setDiverged(diverged.round());
    } else if (message instanceof ToCoordinator.Stopped stopped) {
      out.setStopped(ReportCodec.encode(stopped));
    } else if (message instanceof ToCoordinator.Evaluated evaluated) {
      out.setEvaluation(ReportCodec.encode(evaluated.evaluation()));
    } else if (message instanceof ToCoordinator.Pong pong) {
      out.setPong(pong.nonce());
    } else if (message instanceof ToCoordinator.Failure failure) {
      out.setFailure(failure.cause());
    } else if (message instanceof ToCoordinator.Enquiry enquiry) {
      out.setEnquiry(enquiry.agent());
    } else if (message instanceof ToCoordinator.Leaving) {
      out.setLeaving(true);
    } else if (message instanceof ToCoordinator.CannotStart notice) {
      out.setCannotStart(
          CoordinatorProto.CannotStart.newBuilder()
              .setAgent(notice.agent())
              .setFault(notice.fault().label()));
    }
    return out.build();
  }

  public static ToCoordinator decode(AgentMessage in) {
    long generation = in.getGeneration();
    return switch (in.getBodyCase()) {
      case REPORT -> ReportCodec.decode(generation, in.getReport());
      case REGISTER -> {
        CoordinatorProto.Register register = in.getRegister();
        String accepted = register.getAcceptMetric();
        yield new ToCoordinator.Register(
            Math.max(register.getProtocol(), register.getNewestProtocol()),
            register.getAgent(),
            register.getInstance(),
            register.getAddress(),
            generation,
            register.getFingerprint(),
            LayoutCodec.decode(register.getOffer()),
            accepted.isEmpty() ? null : WireEncoding.constant(MetricKind.class, accepted));
      }
      case HOLDING ->
          new ToCoordinator.CheckpointList(
              generation,
              in.getHolding().getRoundsList(),
              in.getHolding().getOtherRuns(),
              in.getHolding().hasKey() ? MaskKeyCodec.decode(in.getHolding().getKey()) : null);
      case DISCLOSURE ->
          new ToCoordinator.Disclosure(
              in.getDisclosure().getFingerprint(), in.getDisclosure().getDroppedRows());
      case SAVED -> new ToCoordinator.Saved(generation, in.getSaved());
      case DIVERGED -> new ToCoordinator.Diverged(generation, in.getDiverged());
      case STOPPED -> ReportCodec.decode(generation, in.getStopped());
      case EVALUATION ->
          new ToCoordinator.Evaluated(generation, ReportCodec.decode(in.getEvaluation()));
      case FAILURE -> new ToCoordinator.Failure(in.getFailure());
      case CANNOT_START ->
          new ToCoordinator.CannotStart(
              in.getCannotStart().getAgent(), StartFault.of(in.getCannotStart().getFault()));
      case ENQUIRY -> new ToCoordinator.Enquiry(in.getEnquiry());
      case LEAVING -> new ToCoordinator.Leaving();
      case PONG, BODY_NOT_SET -> new ToCoordinator.Pong(in.getPong());
    };
  }
}
