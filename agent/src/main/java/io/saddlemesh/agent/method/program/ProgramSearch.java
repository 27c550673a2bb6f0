package io.saddlemesh.agent.method.program;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.conic.solver.Conclusion;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.conic.solver.TreeSum;
import io.saddlemesh.optim.program.Elastic;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.result.ProgramTotals;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link InteriorPointSearch} on the parties' programmes, one request an all-reduce. If
 * they are infeasible, a second solve of their {@link Elastic} form finds the rows that are to
 * blame.
 *
 * <p>A question is a header and a body. The header has the {@link ProgramStage}, the root's finding
 * about the last answer, and the relative gap. An answer is the objective at the current point, and
 * then the engine's sums.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class ProgramSearch implements Reduction {
  private final ProgramPart part;
  private final Sharing sharing;
  private final double tolerance;
  private final ProgramSolve original;
  private @Nullable ProgramSolve elastic;

  /** The latest question, without the body of a request. */
  private double[][] known;

  // Only the root has these.
  private final List<ProgramTotals.Iteration> iterations = new ArrayList<>();
  private int iterationsToBest;
  private double objective = Double.NaN;

  ProgramSearch(ProgramPart part, Sharing sharing, double tolerance) {
    this.part = part;
    this.sharing = sharing;
    this.tolerance = tolerance;
    original = new ProgramSolve(part, sharing, sharing.goal() == Sharing.Goal.MAXIMISE, tolerance);
    known = question(ProgramStage.ITERATE, Double.NaN);
  }

  private ProgramSolve current() {
    return elastic == null ? original : elastic;
  }

  private void relax() {
    elastic = new ProgramSolve(Elastic.of(part), sharing, false, tolerance);
  }

  @Override
  public String subject() {
    return "programme";
  }

  @Override
  public double[][] opening() {
    return question(ProgramStage.ITERATE, Double.NaN, InteriorPointSearch.opening());
  }

  private double[][] question(ProgramStage stage, double gap, double[]... body) {
    return join(new double[] {stage.ordinal(), current().search.finding().ordinal(), gap}, body);
  }

  private static ProgramStage stage(double[][] question) {
    return ProgramStage.values()[(int) question[0][0]];
  }

  private static double[][] join(double[] header, double[][] body) {
    return Stream.concat(Stream.of(header), Arrays.stream(body)).toArray(double[][]::new);
  }

  private static double[][] body(double[][] message) {
    return Arrays.copyOfRange(message, 1, message.length);
  }

  @Override
  public double[][] answer(double[][] question) {
    ProgramStage stage = stage(question);
    current().keep(InteriorPointSearch.Finding.values()[(int) question[0][1]]);
    if (stage == ProgramStage.RELAX) {
      relax();
    } else if (stage != ProgramStage.ITERATE) {
      known = question;
      return stage == ProgramStage.SETTLE
          ? new double[][] {{original.settle(question[2])}}
          : NOTHING;
    }
    known = new double[][] {question[0]};
    double[][] sums = current().local.answer(body(question));
    return join(new double[] {current().form.objective(current().local.point())}, sums);
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    double[] sum = {first[0][0] + second[0][0]};
    return join(sum, first.length == 1 ? NOTHING : TreeSum.merge(body(first), body(second)));
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (stage(question) == ProgramStage.SETTLE) {
      objective = total[0][0];
      double[] header = {
        ProgramStage.CONVERGED.ordinal(),
        InteriorPointSearch.Finding.NOTHING.ordinal(),
        question[0][2]
      };
      return join(header, body(question));
    }
    InteriorPointSearch search = current().search;
    double[][] request = search.next(body(question), body(total));
    Residuals seen = search.residuals();
    if (seen != null && elastic == null) {
      iterations.add(
          new ProgramTotals.Iteration(total[0][0], seen.primal(), seen.dual(), seen.gap()));
    }
    if (search.finding() == InteriorPointSearch.Finding.BEST_POINT) {
      iterationsToBest = iterations.size();
    }
    Conclusion conclusion = search.conclusion();
    if (conclusion == null) {
      return question(ProgramStage.ITERATE, search.relativeGap(), request);
    }
    return elastic == null
        ? after(conclusion)
        : question(blame(conclusion, total[0][0]), Double.NaN);
  }

  private double[][] after(Conclusion conclusion) {
    if (conclusion instanceof Conclusion.Optimal optimal) {
      double[] figures = {optimal.bound(), optimal.digits()};
      return question(ProgramStage.SETTLE, optimal.relativeGap(), figures, optimal.x());
    }
    if (conclusion instanceof Conclusion.Infeasible) {
      return question(ProgramStage.RELAX, Double.NaN, InteriorPointSearch.opening());
    }
    boolean unbounded = conclusion instanceof Conclusion.Unbounded;
    return question(unbounded ? ProgramStage.UNBOUNDED : ProgramStage.STALLED, Double.NaN);
  }

  private static ProgramStage blame(Conclusion ofElastic, double violation) {
    if (ofElastic instanceof Conclusion.Optimal optimal && violation > optimal.bound()) {
      return ProgramStage.ROWS_CONFLICT;
    }
    return ofElastic instanceof Conclusion.Infeasible
        ? ProgramStage.BOUNDS_CONFLICT
        : ProgramStage.INFEASIBLE;
  }

  double[] sharedVariables() {
    return known.length > 1
        ? known[2]
        : Arrays.copyOf(current().local.point(), sharing.variables().size());
  }

  double relativeGap() {
    return Double.isFinite(known[0][2]) && elastic == null ? known[0][2] : Double.NaN;
  }

  @Nullable Verdict verdict() {
    ProgramStage stage = stage(known);
    if (stage == ProgramStage.CONVERGED) {
      String explanation = stage.explanation + " of " + Text.number(tolerance, 3) + ".";
      return new Verdict(Status.CONVERGED, explanation, known[2], known[1][0], (int) known[1][1]);
    }
    return stage.status == null
        ? null
        : new Verdict(stage.status, stage.explanation, new double[0], Double.NaN, 0);
  }

  ProgramSolution solution() {
    return switch (stage(known)) {
      case CONVERGED -> original.optimum();
      case ROWS_CONFLICT -> current().dualsAsCertificate();
      case BOUNDS_CONFLICT -> current().certificate();
      case INFEASIBLE -> original.certificate();
      case UNBOUNDED -> original.ray();
      case ITERATE, RELAX, SETTLE, STALLED -> new ProgramSolution.Unsolved();
    };
  }

  ProgramTotals totals() {
    return stage(known) == ProgramStage.CONVERGED
        ? new ProgramTotals(
            objective,
            original.prices(),
            original.priceDigits((int) known[1][1]),
            List.copyOf(iterations.subList(0, iterationsToBest)))
        : new ProgramTotals(Double.NaN, new double[0], new byte[0], List.copyOf(iterations));
  }

  @Override
  public void save(StateWriter out) {
    original.save(out);
    out.putBoolean(elastic != null);
    if (elastic != null) {
      elastic.save(out);
    }
    out.putDoubles(PackedArrays.join(known));
    out.putDoubles(ProgramTotals.Iteration.pack(iterations));
    out.putInt(iterationsToBest);
    out.putDouble(objective);
  }

  @Override
  public void restore(StateReader in) {
    original.restore(in);
    if (in.getBoolean()) {
      relax();
      current().restore(in);
    }
    known = PackedArrays.split(in.getDoubles());
    iterations.addAll(ProgramTotals.Iteration.unpack(in.getDoubles()));
    iterationsToBest = in.getInt();
    objective = in.getDouble();
  }
}
