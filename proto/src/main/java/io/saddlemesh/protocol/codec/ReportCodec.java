package io.saddlemesh.protocol.codec;

import com.google.protobuf.ByteString;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import io.saddlemesh.wire.v1.CoordinatorProto;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Translates an agent's samples, last state and account to and from protobuf. */
final class ReportCodec {
  private ReportCodec() {}

  static CoordinatorProto.Report encode(ToCoordinator.Report report) {
    Activity activity = report.activity();
    CoordinatorProto.Report.Builder out =
        CoordinatorProto.Report.newBuilder()
            .setRound(report.round())
            .addAllSolvers(SolverCodec.encode(report.solvers()))
            .setComputing(activity.computing())
            .setReceiving(activity.receiving())
            .setBytesSent(activity.bytesSent())
            .setSecondsComputing(activity.secondsComputing())
            .setSecondsWaiting(activity.secondsWaiting());
    out.addAllLinksDown(WireEncoding.entries(activity.linksDown()));
    for (Sample sample : report.samples()) {
      out.addSamples(encode(sample));
    }
    return out.build();
  }

  static CoordinatorProto.Stopped encode(ToCoordinator.Stopped stopped) {
    CoordinatorProto.Stopped.Builder out =
        CoordinatorProto.Stopped.newBuilder().setLast(encode(stopped.last()));
    Verdict verdict = stopped.verdict();
    if (verdict != null) {
      out.getVerdictBuilder()
          .setStatus(WireEncoding.word(verdict.status()))
          .setExplanation(verdict.explanation())
          .setX(WireEncoding.bytes(verdict.x()))
          .setBound(verdict.bound())
          .setDigits(verdict.digits())
          .addAllWarnings(verdict.warnings());
      for (AnalysisResult analysis : verdict.analyses()) {
        StateWriter bytes = new StateWriter();
        bytes.putRecord(analysis);
        out.getVerdictBuilder().addAnalyses(ByteString.copyFrom(bytes.toBytes()));
      }
      if (verdict.inference() != null) {
        out.getVerdictBuilder().setInference(InferenceCodec.encode(verdict.inference()));
      }
    }
    return out.build();
  }

  static CoordinatorProto.Evaluation encode(Evaluation evaluation) {
    CoordinatorProto.Evaluation.Builder out =
        CoordinatorProto.Evaluation.newBuilder()
            .setObjective(evaluation.objective())
            .setViolation(evaluation.violation())
            .setStepEpsilon(evaluation.stepEpsilon())
            .setOverruns(evaluation.overruns())
            .setDiagnosis(evaluation.diagnosis());
    if (evaluation.totals() != null) {
      out.setTotals(ProgramCodec.encode(evaluation.totals()));
    }
    evaluation
        .outputs()
        .forEach(
            (name, values) ->
                out.addOutputsBuilder().setName(name).setValues(WireEncoding.bytes(values)));
    return out.build();
  }

  private static CoordinatorProto.Sample encode(Sample sample) {
    RoundStatistics statistics = sample.figures();
    return CoordinatorProto.Sample.newBuilder()
        .setRound(sample.round())
        .setObjective(statistics.objective())
        .setDisagreement(statistics.disagreement())
        .setStep(statistics.step())
        .setEpsilonAsked(statistics.epsilonAsked())
        .setEpsilon(statistics.epsilon())
        .setWork(statistics.work())
        .setGap(statistics.gap())
        .setX(WireEncoding.bytes(sample.x()))
        .setV(WireEncoding.bytes(sample.v()))
        .build();
  }

  static ToCoordinator.Report decode(long generation, CoordinatorProto.Report in) {
    List<Sample> samples = new ArrayList<>(in.getSamplesCount());
    for (CoordinatorProto.Sample sample : in.getSamplesList()) {
      samples.add(decode(sample));
    }
    Activity activity =
        new Activity(
            in.getComputing(),
            in.getReceiving(),
            WireEncoding.map(in.getLinksDownList()),
            in.getBytesSent(),
            in.getSecondsComputing(),
            in.getSecondsWaiting());
    return new ToCoordinator.Report(
        generation, in.getRound(), samples, activity, SolverCodec.decode(in.getSolversList()));
  }

  static ToCoordinator.Stopped decode(long generation, CoordinatorProto.Stopped in) {
    Verdict verdict = null;
    if (in.hasVerdict()) {
      CoordinatorProto.Verdict wire = in.getVerdict();
      Status status = WireEncoding.constant(Status.class, wire.getStatus());
      verdict =
          new Verdict(
              status,
              wire.getExplanation(),
              WireEncoding.doubles(wire.getX()),
              wire.getBound(),
              wire.getDigits(),
              wire.hasInference() ? InferenceCodec.decode(wire.getInference()) : null,
              List.copyOf(wire.getWarningsList()),
              wire.getAnalysesList().stream().map(ReportCodec::analysis).toList());
    }
    return new ToCoordinator.Stopped(generation, decode(in.getLast()), verdict);
  }

  private static AnalysisResult analysis(ByteString bytes) {
    try {
      return new StateReader(bytes.toByteArray()).getRecord(AnalysisResult.class);
    } catch (RunFailedException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  static Evaluation decode(CoordinatorProto.Evaluation in) {
    Map<String, double[]> outputs = new TreeMap<>();
    for (CoordinatorProto.Evaluation.Output output : in.getOutputsList()) {
      outputs.put(output.getName(), WireEncoding.doubles(output.getValues()));
    }
    return new Evaluation(
        in.getObjective(),
        in.getViolation(),
        outputs,
        in.getStepEpsilon(),
        in.getOverruns(),
        in.getDiagnosis(),
        in.hasTotals() ? ProgramCodec.decode(in.getTotals()) : null);
  }

  private static Sample decode(CoordinatorProto.Sample in) {
    RoundStatistics statistics =
        new RoundStatistics(
            in.getObjective(),
            in.getDisagreement(),
            in.getStep(),
            in.getEpsilonAsked(),
            in.getEpsilon(),
            in.getWork(),
            in.getGap());
    return new Sample(
        in.getRound(),
        statistics,
        WireEncoding.doubles(in.getX()),
        WireEncoding.doubles(in.getV()));
  }
}
