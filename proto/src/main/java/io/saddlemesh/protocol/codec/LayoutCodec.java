package io.saddlemesh.protocol.codec;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.ColumnCodes;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.wire.v1.PlanProto;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Translates offers and layouts to and from protobuf. */
final class LayoutCodec {
  private LayoutCodec() {}

  static PlanProto.Offer encode(Offer offer) {
    PlanProto.Offer.Builder out = PlanProto.Offer.newBuilder().setDimension(offer.dimension());
    if (offer.program() != null) {
      out.setProgram(ProgramCodec.encode(offer.program()));
    }
    Offer.Data data = offer.data();
    if (data != null) {
      out.getDataBuilder()
          .addAllModel(WireEncoding.entries(data.model()))
          .setIndexed(data.indexed())
          .addAllColumns(encodeColumns(data.columns()))
          .setLowestIndex(data.lowestIndex())
          .setHighestIndex(data.highestIndex())
          .setFirstIndex(data.firstIndex())
          .addAllLabels(data.labels())
          .setPositive(data.coding().positiveName())
          .setCoding(encode(data.coding()))
          .setHasRows(data.hasRows())
          .setDroppedRows(data.droppedRows())
          .setDesign(encode(data.design()));
    }
    return out.build();
  }

  static Offer decode(PlanProto.Offer in) {
    if (!in.hasData()) {
      return new Offer(
          in.getDimension(), null, in.hasProgram() ? ProgramCodec.decode(in.getProgram()) : null);
    }
    PlanProto.Offer.Data data = in.getData();
    return new Offer(
        in.getDimension(),
        new Offer.Data(
            WireEncoding.map(data.getModelList()),
            data.getIndexed(),
            decodeColumns(data.getColumnsList()),
            data.getLowestIndex(),
            data.getHighestIndex(),
            data.getLabelsList(),
            decode(data.getCoding(), data.getPositive()),
            data.getFirstIndex(),
            data.getHasRows(),
            data.getDroppedRows(),
            decode(data.getDesign())));
  }

  static PlanProto.Layout encode(Layout layout) {
    if (layout.program() != null) {
      return PlanProto.Layout.newBuilder()
          .setProgram(ProgramCodec.encode(layout.program()))
          .build();
    }
    PlanProto.Layout.Builder out =
        PlanProto.Layout.newBuilder().setDimension(layout.dimension()).addAllNames(layout.names());
    for (Study.Request request :
        layout.study() == null ? List.<Study.Request>of() : layout.study().analyses()) {
      PlanProto.Analysis.Builder analysis = out.addAnalysesBuilder().setName(request.name());
      request
          .byKey()
          .forEach((key, values) -> analysis.addSettingsBuilder().setKey(key).addAllValues(values));
    }
    Layout.Data data = layout.data();
    if (data != null) {
      out.getDataBuilder()
          .addAllModel(WireEncoding.entries(data.model()))
          .setIndexed(data.indexed())
          .addAllColumns(encodeColumns(data.columns()))
          .setFirstIndex(data.firstIndex())
          .setPositive(data.coding().positiveName())
          .setCoding(encode(data.coding()))
          .setNegative(data.negative())
          .setDesign(encode(data.design()));
    }
    return out.build();
  }

  private static Study.Request decode(PlanProto.Analysis in) {
    List<Study.Setting> settings =
        in.getSettingsList().stream()
            .map(each -> new Study.Setting(each.getKey(), List.copyOf(each.getValuesList())))
            .toList();
    return new Study.Request(in.getName(), settings);
  }

  static Layout decode(PlanProto.Layout in) {
    if (in.getAnalysesCount() > 0) {
      try {
        return Layout.of(
            new Study(in.getAnalysesList().stream().map(LayoutCodec::decode).toList()));
      } catch (BadInputException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
    if (in.hasProgram()) {
      return Layout.of(ProgramCodec.decode(in.getProgram()));
    }
    if (!in.hasData()) {
      return new Layout(in.getDimension(), in.getNamesList(), null);
    }
    PlanProto.Layout.Data data = in.getData();
    return new Layout(
        in.getDimension(),
        in.getNamesList(),
        new Layout.Data(
            WireEncoding.map(data.getModelList()),
            data.getIndexed(),
            decodeColumns(data.getColumnsList()),
            data.getFirstIndex(),
            decode(data.getCoding(), data.getPositive()),
            data.getNegative(),
            decode(data.getDesign())));
  }

  private static PlanProto.Design encode(Design design) {
    return PlanProto.Design.newBuilder()
        .setWeighted(design.weighted())
        .setExposure(design.exposure())
        .setFirstIsBaseline(design.firstIsBaseline())
        .setBaselineClass(design.baselineClass())
        .addAllClasses(design.classes())
        .addAllOutcome(WireEncoding.entries(design.outcome()))
        .addAllMissing(encodeCodes(design.codes().missing()))
        .addAllNotMissing(encodeCodes(design.codes().notMissing()))
        .build();
  }

  private static Design decode(PlanProto.Design in) {
    return new Design(
        in.getWeighted(),
        in.getExposure(),
        in.getFirstIsBaseline(),
        in.getBaselineClass(),
        in.getClassesList(),
        WireEncoding.map(in.getOutcomeList()),
        new ColumnCodes(decodeCodes(in.getMissingList()), decodeCodes(in.getNotMissingList())));
  }

  private static List<PlanProto.Entry> encodeCodes(Map<String, List<String>> codes) {
    List<PlanProto.Entry> entries = new ArrayList<>();
    codes.forEach(
        (column, all) ->
            all.forEach(code -> entries.addAll(WireEncoding.entries(Map.of(column, code)))));
    return entries;
  }

  private static Map<String, List<String>> decodeCodes(List<PlanProto.Entry> entries) {
    Map<String, List<String>> codes = new TreeMap<>();
    entries.forEach(
        entry ->
            codes
                .computeIfAbsent(entry.getKey(), column -> new ArrayList<>())
                .add(entry.getValue()));
    return codes;
  }

  private static PlanProto.Coding encode(Coding coding) {
    return PlanProto.Coding.newBuilder()
        .addAllPositives(coding.positives())
        .addAllMissingValues(coding.missingValues())
        .setExactSpelling(coding.exactSpelling())
        .build();
  }

  private static Coding decode(PlanProto.Coding in, String positive) {
    return new Coding(
        in.getPositivesCount() > 0 || positive.isEmpty()
            ? in.getPositivesList()
            : List.of(positive),
        in.getMissingValuesList(),
        in.getExactSpelling());
  }

  private static List<PlanProto.Column> encodeColumns(List<Offer.Column> columns) {
    return columns.stream()
        .map(
            column ->
                PlanProto.Column.newBuilder()
                    .setName(column.name())
                    .setCategorical(column.categorical())
                    .addAllLevels(column.levels())
                    .setBaseline(column.baseline().orElse(""))
                    .build())
        .toList();
  }

  private static List<Offer.Column> decodeColumns(List<PlanProto.Column> columns) {
    return columns.stream()
        .map(
            in ->
                new Offer.Column(
                    in.getName(),
                    in.getCategorical(),
                    in.getLevelsList(),
                    Optional.of(in.getBaseline()).filter(level -> !level.isEmpty())))
        .toList();
  }
}
