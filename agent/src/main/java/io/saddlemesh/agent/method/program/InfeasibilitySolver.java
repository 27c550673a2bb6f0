package io.saddlemesh.agent.method.program;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.interior.ConicSolve;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.Elastic;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.RoundedLimits;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Sharing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds why a programme is infeasible. A solve of its {@link Elastic} form gives the rows that are
 * to blame, and by how much they are missed. If that form is infeasible too, bounds conflict.
 *
 * <p>That form also settles a programme whose own solve has stalled because its x ran off along a
 * ray, in whose rounding the rows then seemed to hold. The elastic form always has an optimum.
 */
final class InfeasibilitySolver {
  /** Where a party finds the cause. */
  enum Certificate {
    /** In the duals of the elastic form, at its optimum. */
    ELASTIC_DUALS,
    /** In limits that no value meets, whatever the rows. */
    BOUNDS,
    /** The elastic form gave no answer, so the programme's own certificate stands. */
    ORIGINAL
  }

  /**
   * What some agents say of their limits.
   *
   * @param lower the greatest lower bound of each shared variable
   * @param upper the least upper bound
   * @param crossed whether any has a lower limit above its own upper limit
   * @param largest the largest multiplier in the programme's own certificate
   */
  record Tightest(double[] lower, double[] upper, boolean crossed, double largest) {
    Tightest with(Tightest other) {
      return new Tightest(
          IntStream.range(0, lower.length)
              .mapToDouble(k -> Math.max(lower[k], other.lower[k]))
              .toArray(),
          IntStream.range(0, upper.length)
              .mapToDouble(k -> Math.min(upper[k], other.upper[k]))
              .toArray(),
          crossed || other.crossed,
          Math.max(largest, other.largest));
    }
  }

  /**
   * Some agents' check of the elastic form's duals as a certificate.
   *
   * @param margin what is left of its strict inequality if each limit moves by its rounding
   */
  record DualCheck(FarkasCheck.Sums farkas, double margin) {
    DualCheck plus(DualCheck other) {
      return new DualCheck(farkas.plus(other.farkas), margin + other.margin);
    }
  }

  /**
   * What all agents are told. It holds no party's bound.
   *
   * @param coupled the shortfall of each coupled row
   * @param conflicts the shared variables whose bounds conflict, rising
   * @param scale what the multipliers of the certificate are divided by
   */
  record Causes(Certificate certificate, double[] coupled, int[] conflicts, double scale) {}

  private final RootBroadcast<Causes> causes =
      new RootBroadcast<>(
          "causes",
          "certificate",
          Causes.class,
          new Causes(Certificate.ORIGINAL, new double[0], new int[0], 1));
  private final ProgramPart part;
  private final Sharing sharing;
  private final ConicReformulation form;
  private final Function<Site, double[]> certificate;
  private final InteriorPointSolver elastic;
  private final Query<Query.Nothing, Query.Vector> shortfalls;
  private final Query<Query.Nothing, Tightest> limits;
  private final Query<Query.Nothing, DualCheck> duals;
  private @Nullable ConicReformulation elasticForm;

  /** The function gives an agent's part of the certificate that the form's own solve has found. */
  InfeasibilitySolver(
      ProgramPart part,
      Sharing sharing,
      ConicReformulation form,
      Function<Site, double[]> certificate,
      double tolerance,
      int agent) {
    this.part = part;
    this.sharing = sharing;
    this.form = form;
    this.certificate = certificate;
    elastic =
        new InteriorPointSolver(
            "elastic-programme", site -> ConicSolve.of(elasticForm(), agent, tolerance));
    shortfalls =
        Query.sum(
            "shortfalls",
            Query.Nothing.class,
            Query.Vector.class,
            (site, nothing) -> ofCoupledRows(site));
    duals =
        Query.merged(
            "elastic-certificate",
            Query.Nothing.class,
            DualCheck.class,
            (site, nothing) -> checkDuals(site),
            (site, one, other) -> one.plus(other));
    limits =
        Query.merged(
            "bounds",
            Query.Nothing.class,
            Tightest.class,
            (site, nothing) -> tightest(site),
            (site, one, other) -> one.with(other));
  }

  private ConicReformulation elasticForm() {
    if (elasticForm == null) {
      elasticForm =
          new ConicReformulation(Elastic.of(part), sharing.variables(), sharing.rows(), false);
    }
    return elasticForm;
  }

  List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(elastic.queries());
    queries.addAll(List.of(shortfalls, limits, duals, causes.notice()));
    return queries;
  }

  /**
   * Tells the agents the cause, and returns where they find it.
   *
   * @param isProved whether the programme's own solve has found a certificate. Otherwise the
   *     elastic form's duals must pass the same check, or the result is null
   */
  @Nullable Certificate solve(Sites sites, boolean isProved) {
    InteriorPointSolver.Run run = elastic.solve(sites);
    boolean fallsShort = run.result().isOptimal() && run.objective() > run.result().bound();
    if (!isProved && !(fallsShort && dualsAreProof(sites))) {
      return null;
    }
    Causes found;
    if (fallsShort) {
      double[] coupled = sites.ask(shortfalls, new Query.Nothing()).values();
      found = new Causes(Certificate.ELASTIC_DUALS, coupled, new int[0], 1);
    } else {
      Tightest all = sites.ask(limits, new Query.Nothing());
      int[] conflicts =
          IntStream.range(0, all.lower().length)
              .filter(k -> all.lower()[k] > all.upper()[k])
              .toArray();
      Certificate kind =
          all.crossed() || conflicts.length > 0 ? Certificate.BOUNDS : Certificate.ORIGINAL;
      found = new Causes(kind, new double[0], conflicts, all.largest());
    }
    sites.tell(causes.notice(), found);
    return found.certificate();
  }

  private boolean dualsAreProof(Sites sites) {
    DualCheck all = sites.ask(duals, new Query.Nothing());
    return all.margin() > 0
        && all.farkas().result(elasticForm().conic().shared()).quality().isProof();
  }

  private DualCheck checkDuals(Site site) {
    double[] multipliers = optimum(site).multipliers();
    return new DualCheck(
        Elastic.check(part.program(), elasticForm(), multipliers),
        RoundedLimits.margin(part.program(), elasticForm().infeasible(multipliers, 1, null)));
  }

  private ConicSolve.Kept optimum(Site site) {
    return requireNonNull(elastic.solveAt(site)).kept();
  }

  private double[] corrections(Site site) {
    return Elastic.corrections(part.program(), elasticForm().values(optimum(site).point()));
  }

  /** For each of the party's rows, its place among the coupled rows; −1 if it is private. */
  private int[] places() {
    Map<String, Integer> places = new HashMap<>();
    sharing.rows().keySet().forEach(name -> places.put(name, places.size()));
    return part.program().rows().stream()
        .map(QuadraticProgram.Row::name)
        .mapToInt(
            name ->
                part.coupled().contains(name)
                    ? places.getOrDefault(part.renaming().row(name), -1)
                    : -1)
        .toArray();
  }

  private Query.Vector ofCoupledRows(Site site) {
    double[] own = corrections(site);
    int[] places = places();
    double[] coupled = new double[sharing.rows().size()];
    IntStream.range(0, own.length)
        .filter(i -> places[i] >= 0)
        .forEach(i -> coupled[places[i]] = own[i]);
    return new Query.Vector(coupled);
  }

  private Tightest tightest(Site site) {
    int shared = sharing.variables().size();
    double[] lower = Vectors.filled(shared, Double.NEGATIVE_INFINITY);
    double[] upper = Vectors.filled(shared, Double.POSITIVE_INFINITY);
    boolean crossed = part.program().rows().stream().anyMatch(row -> row.lower() > row.upper());
    for (int j = 0; j < part.program().variables().size(); j++) {
      QuadraticProgram.Variable variable = part.program().variables().get(j);
      crossed |= variable.lower() > variable.upper();
      if (form.column(j) < shared) {
        lower[form.column(j)] = variable.lower();
        upper[form.column(j)] = variable.upper();
      }
    }
    return new Tightest(
        lower,
        upper,
        crossed,
        Arrays.stream(certificate.apply(site)).map(Math::abs).max().orElse(0));
  }

  /** What stays with the party. */
  ProgramSolution.Infeasible solution(Site site) {
    Causes told = causes.at(site);
    return switch (told.certificate()) {
      case ELASTIC_DUALS ->
          elasticForm().infeasible(optimum(site).multipliers(), 1, missed(site, told.coupled()));
      case BOUNDS -> conflicts(told.conflicts());
      case ORIGINAL -> form.infeasible(certificate.apply(site), told.scale(), null);
    };
  }

  /** A coupled row is missed as a whole, so each of its parties gets the total. */
  private Map<String, Double> missed(Site site, double[] coupled) {
    double[] own = corrections(site);
    int[] places = places();
    Arrays.setAll(own, i -> Math.abs(places[i] < 0 ? own[i] : coupled[places[i]]));
    return part.program().byRow(i -> own[i] == 0 ? null : own[i]);
  }

  /** A row whose own limits cross has the same multiplier on both, which nets to 0. */
  private ProgramSolution.Infeasible conflicts(int[] shared) {
    QuadraticProgram program = part.program();
    Map<String, Double> rows =
        program.byRow(
            i -> program.rows().get(i).lower() > program.rows().get(i).upper() ? 0.0 : null);
    Map<String, ProgramSolution.Bounds> bounds =
        program.byVariable(
            j -> {
              QuadraticProgram.Variable own = program.variables().get(j);
              boolean bounded = Double.isFinite(own.lower()) || Double.isFinite(own.upper());
              return own.lower() > own.upper()
                      || (bounded && Arrays.binarySearch(shared, form.column(j)) >= 0)
                  ? new ProgramSolution.Bounds(own.lower(), own.upper())
                  : null;
            });
    return new ProgramSolution.Infeasible(rows, Map.of(), false, Map.of(), bounds);
  }
}
