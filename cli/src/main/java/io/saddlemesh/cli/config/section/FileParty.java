package io.saddlemesh.cli.config.section;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.oracle.RemoteTerm;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.Tables;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Features;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** A party that a file describes. */
public record FileParty(
    LocalProblemSpec local,
    @Nullable Rows rows,
    @Nullable ProgramSpec program,
    @Nullable StudyTable studyTable,
    List<String> warnings)
    implements Party {
  public FileParty(LocalProblemSpec local, @Nullable Rows rows, @Nullable ProgramSpec program) {
    this(local, rows, program, null, List.of());
  }

  /** The party with the warnings among the notes on its files. */
  public FileParty noting(List<String> notes) {
    return new FileParty(local, rows, program, studyTable, Notes.warningsIn(notes));
  }

  /** The party with further warnings. */
  public FileParty warned(List<String> more) {
    return new FileParty(local, rows, program, studyTable, Notes.union(List.of(warnings, more)));
  }

  public FileParty with(@Nullable StudyTable table) {
    return new FileParty(local, rows, program, table, warnings);
  }

  /** A party's share of a model. */
  public record Rows(ModelSpec model, Table table) {}

  @Override
  public Offer offer() {
    return new Offer(
        local.dimension(),
        rows == null ? null : rows.table().offer(),
        program == null ? null : program.offer());
  }

  @Override
  public String fingerprint() {
    StateWriter out = new StateWriter();
    local.hash(out);
    if (rows != null) {
      out.putString("ModelSpec");
      out.putString(rows.model().name().toUpperCase(Locale.ROOT));
      rows.model().spec().values().hash(ModelSpec.FIXED, out);
      out.putString(rows.table().fingerprint());
    }
    if (program != null) {
      program.part().hash(out);
    }
    if (studyTable != null) {
      out.putString(studyTable.fingerprint());
    }
    return Hashes.of(out.toBytes());
  }

  @Override
  public LocalProblem problem(Layout layout, int agents) {
    return problem(layout, agents, (oracle, dimension) -> {});
  }

  @Override
  public LocalProblem problem(Layout layout, int agents, ObjIntConsumer<String> oracleCalls) {
    Rows share = shareOf(layout);
    LocalProblem model =
        share == null
            ? null
            : ModelProblem.of(share.model(), share.table().examples(layout), agents);
    return LocalProblems.of(
        layout.dimension(), RemoteTerm.observed(local.terms(), oracleCalls), local.sets(), model);
  }

  @Override
  public boolean contributes() {
    return rows != null
        ? rows.table().contributes()
        : studyTable != null && studyTable.frame().rows() > 0;
  }

  @Override
  public int rowCount() {
    return rows == null ? 0 : rows.table().rows();
  }

  @Override
  public Features features() {
    return (rows == null ? Features.NONE : features(rows.model()))
        .withIf(!local.isEmpty(), Feature.TERMS)
        .withIf(program != null, Feature.PROGRAMME);
  }

  private static Features features(ModelSpec model) {
    return (model.loss().isKinked()
            ? Features.NONE.with(Feature.KINKED_LOSS, model.name())
            : Features.NONE)
        .withIf(model.l1() > 0, Feature.L1_PENALTY)
        .withIf(model.inference() != null, Feature.INFERENCE);
  }

  @Override
  public Optional<String> nonsmoothPart(Layout layout) {
    Rows share = shareOf(layout);
    return LocalProblems.nonsmoothPart(
        layout.dimension(), local.terms(), local.sets(), share == null ? null : share.model());
  }

  @Override
  public Optional<String> constraint(Layout layout) {
    Rows share = shareOf(layout);
    return LocalProblems.constraint(local.sets(), share == null ? null : share.model());
  }

  /** An agent that names no model still carries its 1/N of the penalties of the others' model. */
  private @Nullable Rows shareOf(Layout layout) {
    if (rows != null || layout.data() == null) {
      return rows;
    }
    ModelSpec agreed = ModelSettings.parse(layout.data().model());
    return new Rows(agreed, Tables.empty(agreed));
  }

  @Override
  public ProgramPart programPart() {
    if (program != null) {
      return program.part();
    }
    return local.isEmpty() && rows == null ? ProgramPart.EMPTY : Party.super.programPart();
  }

  @Override
  public String keep(ProgramSolution solution, List<String> all) {
    return program == null || program.solution() == null
        ? ""
        : program.solution().write(solution, program.part(), all);
  }

  @Override
  public void onRun(long run) {
    if (program != null && program.solution() != null) {
      program.solution().stamp().onRun(run);
    }
  }

  @Override
  public boolean mayBlock() {
    return local.terms().stream()
        .anyMatch(term -> term.kind().name().equals(RemoteTerm.KIND.name()));
  }

  @Override
  public double[] start(int dimension) {
    return local.start().expand(dimension);
  }
}
