package io.saddlemesh.agent.method.program;

import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.interior.ConicSolve;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.program.ManufacturedProgram;
import io.saddlemesh.optim.program.ManufacturedProgram.Optimum;
import io.saddlemesh.optim.program.ManufacturedProgram.SharedDigits;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.ProgramSolution.Digits;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Sharing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Solves the {@link ManufacturedProgram} of an optimum, for the digits of each value. */
final class DigitsSolver {
  static final String UNTESTED =
      "the equations at the optimum are too ill-conditioned to test which values are unique, so none is marked, and the digits shown are an estimate";

  /** The residuals at which the solve ends. They leave seven digits up to a condition of 1e5. */
  private static final double TARGET = 1e-13;

  /** With larger residuals, an error could not be told from a value that is not unique. */
  private static final double ACCEPTABLE = 1e-10;

  /** Equations alone take about six iterations. */
  private static final int MOST_ITERATIONS = 20;

  private final RootBroadcast<Query.Vector> shared =
      new RootBroadcast<>(
          "optimum", "manufactured-programme", Query.Vector.class, new Query.Vector(new double[0]));
  private final InteriorPointSolver solver;
  private final BiFunction<Site, double[], Optimum> optimum;
  private final Sharing sharing;
  private final int agent;
  private @Nullable ManufacturedProgram program;

  /** The function gives an agent's part of the optimum with the given shared variables. */
  DigitsSolver(
      BiFunction<Site, double[], Optimum> optimum, Sharing sharing, double tolerance, int agent) {
    this.optimum = optimum;
    this.sharing = sharing;
    this.agent = agent;
    solver =
        new InteriorPointSolver(
            "manufactured-programme",
            site -> ConicSolve.of(program(site).form(), agent, tolerance),
            all ->
                all.size() > MOST_ITERATIONS
                    || (!all.isEmpty() && isWithin(all.get(all.size() - 1), TARGET)));
  }

  private static boolean isWithin(@Nullable Residuals residuals, double limit) {
    return residuals != null && Math.max(residuals.primal(), residuals.dual()) <= limit;
  }

  private ManufacturedProgram program(Site site) {
    if (program == null) {
      program =
          new ManufacturedProgram(
              optimum.apply(site, shared.at(site).values()),
              sharing.variables(),
              List.copyOf(sharing.rows().keySet()),
              agent);
    }
    return program;
  }

  List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(solver.queries());
    queries.add(shared.notice());
    return queries;
  }

  /** Solves at the optimum with these shared variables, and says whether that has succeeded. */
  boolean solve(Sites sites, double[] x) {
    sites.tell(shared.notice(), new Query.Vector(x));
    solver.solve(sites);
    // The last notice of the solve has to arrive before the root can read its own best point.
    sites.ask(shared.notice(), new Query.Vector(x));
    return solved(sites.own()) != null;
  }

  private ConicSolve.@Nullable Kept solved(Site site) {
    ConicSolve solve = solver.solveAt(site);
    return solve != null && isWithin(solve.kept().residuals(), ACCEPTABLE) ? solve.kept() : null;
  }

  /** The digits of a party's values. If the solve has failed, each gets the given estimate. */
  Digits of(Site site, ProgramSolution.Optimal own, int estimate) {
    ConicSolve.Kept kept = solved(site);
    return kept != null
        ? program(site).digits(kept.point(), kept.multipliers())
        : new Digits(
            false,
            (byte) estimate,
            all(own.variables(), estimate),
            all(own.duals(), estimate),
            all(own.reducedCosts(), estimate));
  }

  private static Map<String, Byte> all(Map<String, Double> values, int digits) {
    Map<String, Byte> all = new LinkedHashMap<>();
    if (digits < Digits.MOST) {
      values.keySet().forEach(name -> all.put(name, (byte) digits));
    }
    return all;
  }

  /** The same for the shared variables and the prices. */
  SharedDigits ofShared(Site site, int estimate) {
    ConicSolve.Kept kept = solved(site);
    if (kept != null) {
      return program(site).sharedDigits(kept.point(), kept.multipliers());
    }
    SharedDigits digits =
        new SharedDigits(new byte[sharing.variables().size()], new byte[sharing.rows().size()]);
    Arrays.fill(digits.variables(), (byte) estimate);
    Arrays.fill(digits.prices(), (byte) estimate);
    return digits;
  }
}
