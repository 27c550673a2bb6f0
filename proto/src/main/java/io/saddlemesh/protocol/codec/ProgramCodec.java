package io.saddlemesh.protocol.codec;

import com.google.protobuf.ByteString;
import io.saddlemesh.common.RowSense;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.result.ProgramTotals;
import io.saddlemesh.wire.v1.CoordinatorProto;
import io.saddlemesh.wire.v1.PlanProto;
import java.util.LinkedHashMap;
import java.util.Map;

/** Translates what is said about programmes to and from protobuf. */
final class ProgramCodec {
  private ProgramCodec() {}

  static PlanProto.Sharing encode(Sharing sharing) {
    Map<String, String> rows = new LinkedHashMap<>();
    sharing.rows().forEach((name, sense) -> rows.put(name, WireEncoding.word(sense)));
    return PlanProto.Sharing.newBuilder()
        .setGoal(WireEncoding.word(sharing.goal()))
        .addAllVariables(sharing.variables())
        .addAllRows(WireEncoding.entries(rows))
        .setStrict(sharing.strict())
        .build();
  }

  static Sharing decode(PlanProto.Sharing in) {
    Map<String, RowSense> rows = new LinkedHashMap<>();
    for (PlanProto.Entry row : in.getRowsList()) {
      rows.put(row.getKey(), WireEncoding.constant(RowSense.class, row.getValue()));
    }
    return new Sharing(
        WireEncoding.constant(Sharing.Goal.class, in.getGoal()),
        in.getVariablesList(),
        rows,
        in.getStrict());
  }

  static CoordinatorProto.ProgramTotals encode(ProgramTotals totals) {
    return CoordinatorProto.ProgramTotals.newBuilder()
        .setObjective(totals.objective())
        .setPrices(WireEncoding.bytes(totals.prices()))
        .setPriceDigits(ByteString.copyFrom(totals.priceDigits()))
        .setVariableDigits(ByteString.copyFrom(totals.variableDigits()))
        .setIterations(WireEncoding.bytes(ProgramTotals.Iteration.pack(totals.iterations())))
        .build();
  }

  static ProgramTotals decode(CoordinatorProto.ProgramTotals in) {
    return new ProgramTotals(
        in.getObjective(),
        WireEncoding.doubles(in.getPrices()),
        in.getPriceDigits().toByteArray(),
        in.getVariableDigits().toByteArray(),
        ProgramTotals.Iteration.unpack(WireEncoding.doubles(in.getIterations())));
  }
}
