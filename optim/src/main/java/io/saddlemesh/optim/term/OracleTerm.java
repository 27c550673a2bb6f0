package io.saddlemesh.optim.term;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.oracle.CheckedOracle;
import io.saddlemesh.optim.oracle.Oracle;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.CuttingPlaneModel;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** A function that is known only by an oracle's answers. Implicit steps work on its cuts. */
public class OracleTerm implements Term, Stateful {
  private final Oracle unchecked;
  private final CheckedOracle oracle;
  final CuttingPlaneModel bundle;
  private long work;

  public OracleTerm(String name, Oracle oracle, int dimension) {
    unchecked = oracle;
    this.oracle = new CheckedOracle(name, oracle);
    bundle = new CuttingPlaneModel(this::ask, dimension);
  }

  final Cut ask(double[] x, double budget, double atLeast) {
    Cut cut = oracle.ask(x, budget, atLeast);
    work += cut.work();
    return cut;
  }

  @Override
  public final double value(double[] x) {
    return Vectors.isFinite(x) ? oracle.peek(x).value() : Double.NaN;
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    Cut cut = ask(x, budget, Double.NEGATIVE_INFINITY);
    Vectors.addTo(sum, 1, cut.subgradient());
    return cut.epsilon();
  }

  @Override
  public final void describe(ProximalSubproblem program) {
    program.addCutModel(bundle);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.UNKNOWN;
  }

  @Override
  public final boolean spendsBudget() {
    return true;
  }

  @Override
  public final boolean isBlackBox() {
    return true;
  }

  @Override
  public final long work() {
    return work;
  }

  @Override
  public final void save(StateWriter out) {
    out.putLong(work);
    if (unchecked instanceof Stateful solver) {
      solver.save(out);
    }
  }

  @Override
  public final void restore(StateReader in) {
    work = in.getLong();
    if (unchecked instanceof Stateful solver) {
      solver.restore(in);
    }
  }

  @Override
  public final void close() {
    oracle.close();
  }

  @Override
  public Smoothness smoothness() {
    return Smoothness.ORACLE;
  }
}
