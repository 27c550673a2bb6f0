package io.saddlemesh.protocol.codec;

import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.wire.v1.CoordinatorProto;
import java.util.List;

/** Translates the solvers' attempts to and from protobuf. */
final class SolverCodec {
  private SolverCodec() {}

  static List<CoordinatorProto.SolverAttempt> encode(List<SolverAttempt> attempts) {
    return attempts.stream().map(SolverCodec::encode).toList();
  }

  private static CoordinatorProto.SolverAttempt encode(SolverAttempt attempt) {
    return CoordinatorProto.SolverAttempt.newBuilder()
        .setSolver(attempt.solver())
        .setIterations(attempt.iterations())
        .setGaveUp(attempt.gaveUp())
        .setObjective(attempt.objective())
        .setPrimalResidual(attempt.primalResidual())
        .setDualResidual(attempt.dualResidual())
        .setGap(attempt.gap())
        .build();
  }

  static List<SolverAttempt> decode(List<CoordinatorProto.SolverAttempt> attempts) {
    return attempts.stream().map(SolverCodec::decode).toList();
  }

  private static SolverAttempt decode(CoordinatorProto.SolverAttempt in) {
    return new SolverAttempt(
        in.getSolver(),
        in.getIterations(),
        in.getGaveUp(),
        in.getObjective(),
        in.getPrimalResidual(),
        in.getDualResidual(),
        in.getGap());
  }
}
