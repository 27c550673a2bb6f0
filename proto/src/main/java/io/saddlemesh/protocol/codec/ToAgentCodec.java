package io.saddlemesh.protocol.codec;

import com.google.protobuf.ByteString;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.TraceRule;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.wire.v1.CoordinatorProto;
import io.saddlemesh.wire.v1.CoordinatorProto.CoordinatorMessage;

/** Translates what the coordinator sends to and from protobuf. */
public final class ToAgentCodec {
  private ToAgentCodec() {}

  public static CoordinatorMessage encode(ToAgent message) {
    CoordinatorMessage.Builder out = CoordinatorMessage.newBuilder();
    if (message instanceof ToAgent.Grant grant) {
      out.setGrant(
          CoordinatorProto.Grant.newBuilder()
              .setRound(grant.round())
              .setCheckpoint(grant.checkpoint())
              .setLast(grant.last())
              .setKeepFrom(grant.keepFrom()));
    } else if (message instanceof ToAgent.Ping ping) {
      out.setPing(ping.nonce());
    } else if (message instanceof ToAgent.NewGeneration announcement) {
      out.setMuster(
          CoordinatorProto.Muster.newBuilder()
              .setRun(announcement.run())
              .setGeneration(announcement.generation())
              .setMasked(announcement.privacy() == Privacy.MASKED)
              .setView(announcement.view())
              .setProtocol(announcement.protocol()));
    } else if (message instanceof ToAgent.AskDisclosure) {
      out.setAskDisclosure(true);
    } else if (message instanceof ToAgent.Start start) {
      out.setStart(
          CoordinatorProto.Start.newBuilder()
              .setRound(start.round())
              .setPlan(PlanCodec.encode(start.plan()))
              .addAllAddresses(start.addresses())
              .addAllKeys(start.keys().stream().map(MaskKeyCodec::encode).toList())
              .setRoot(start.root())
              .setView(start.view())
              .setCoverage(start.coverage())
              .addAllWarnings(start.warnings())
              .setTraceEvery(start.trace().every())
              .setTraceDigits(start.trace().digits())
              .setTraceStaggered(start.trace().staggered())
              .setTraceVectors(start.trace().vectors()));
    } else if (message instanceof ToAgent.Evaluate evaluate) {
      out.setEvaluate(WireEncoding.bytes(evaluate.x()))
          .addAllSolvers(SolverCodec.encode(evaluate.solvers()));
    } else if (message instanceof ToAgent.Close close) {
      out.setClose(
          CoordinatorProto.Close.newBuilder()
              .setRun(close.run())
              .setStatus(WireEncoding.word(close.status()))
              .setExplanation(close.explanation())
              .setDigits(ByteString.copyFrom(close.caveats().digits()))
              .setWarning(close.caveats().warning()));
    } else if (message instanceof ToAgent.Invitation invitation) {
      out.setInvitation(
          CoordinatorProto.Invitation.newBuilder()
              .setRun(invitation.run())
              .setOpen(invitation.open()));
    } else if (message instanceof ToAgent.Refusal refusal) {
      out.setRefusal(refusal.cause());
    }
    return out.build();
  }

  public static ToAgent decode(CoordinatorMessage in) {
    return switch (in.getBodyCase()) {
      case GRANT -> {
        CoordinatorProto.Grant grant = in.getGrant();
        yield new ToAgent.Grant(
            grant.getRound(), grant.getCheckpoint(), grant.getLast(), grant.getKeepFrom());
      }
      case MUSTER ->
          new ToAgent.NewGeneration(
              in.getMuster().getRun(),
              in.getMuster().getGeneration(),
              in.getMuster().getMasked() ? Privacy.MASKED : Privacy.PLAIN,
              in.getMuster().getView(),
              Math.max(in.getMuster().getProtocol(), ProtocolVersions.SECOND));
      case ASK_DISCLOSURE -> new ToAgent.AskDisclosure();
      case START -> {
        CoordinatorProto.Start start = in.getStart();
        yield new ToAgent.Start(
            start.getRound(),
            PlanCodec.decode(start.getPlan()),
            start.getAddressesList(),
            new TraceRule(
                start.getTraceEvery(),
                start.getTraceDigits(),
                start.getTraceStaggered(),
                start.getTraceVectors()),
            start.getRoot(),
            start.getKeysList().stream().map(MaskKeyCodec::decode).toList(),
            start.getView(),
            start.getCoverage(),
            start.getWarningsList());
      }
      case EVALUATE ->
          new ToAgent.Evaluate(
              WireEncoding.doubles(in.getEvaluate()), SolverCodec.decode(in.getSolversList()));
      case CLOSE ->
          new ToAgent.Close(
              in.getClose().getRun(),
              WireEncoding.constant(Status.class, in.getClose().getStatus()),
              in.getClose().getExplanation(),
              new Caveats(in.getClose().getDigits().toByteArray(), in.getClose().getWarning()));
      case INVITATION ->
          new ToAgent.Invitation(in.getInvitation().getRun(), in.getInvitation().getOpen());
      case REFUSAL -> new ToAgent.Refusal(in.getRefusal());
      case PING, BODY_NOT_SET -> new ToAgent.Ping(in.getPing());
    };
  }
}
