package io.saddlemesh.protocol.codec;

import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.wire.v1.CoordinatorProto;
import java.util.List;

/** Translates a fit's standard errors to and from protobuf. */
final class InferenceCodec {
  private InferenceCodec() {}

  static CoordinatorProto.Inference encode(Inference inference) {
    return CoordinatorProto.Inference.newBuilder()
        .setRefusal(inference.refusal())
        .setStandardErrors(WireEncoding.bytes(inference.standardErrors()))
        .setRatio(inference.ratio())
        .setRowsUsed(inference.rowsUsed())
        .setRowsDropped(inference.rowsDropped())
        .setEvents(inference.events())
        .setDeviance(inference.deviance())
        .setResidualDf(inference.residualDf())
        .setDispersion(inference.dispersion())
        .setLogLikelihood(inference.logLikelihood())
        .setAic(inference.aic())
        .addAllNotes(inference.notes())
        .build();
  }

  static Inference decode(CoordinatorProto.Inference in) {
    return new Inference(
        in.getRefusal(),
        WireEncoding.doubles(in.getStandardErrors()),
        in.getRatio(),
        in.getRowsUsed(),
        in.getRowsDropped(),
        in.getEvents(),
        in.getDeviance(),
        in.getResidualDf(),
        in.getDispersion(),
        in.getLogLikelihood(),
        in.getAic(),
        List.copyOf(in.getNotesList()));
  }
}
