package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.method.ForwardingMethod;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;
import java.util.function.Supplier;

/**
 * The default method on a wide model: {@link NewtonCg}, and if that gives up, {@link Prox} from the
 * agents' own starts.
 */
public final class NewtonCgThenProx extends ForwardingMethod {
  /** Opens a state of {@link NewtonCg}. Any other is that of {@link Prox}. */
  private static final long DURING_THE_FIT = 0x7ff4_6e65_7774_6f6eL;

  private final Supplier<Prox> prox;

  public NewtonCgThenProx(Plan plan, LocalProblem problem, double[] start) {
    super(new NewtonCg(plan, problem, start));
    prox = () -> new Prox(plan, problem, start);
  }

  @Override
  public void receive(double[][] messages) {
    super.receive(messages);
    if (inner instanceof NewtonCg fit && fit.hasFailed()) {
      inner = prox.get();
    }
  }

  @Override
  public void save(StateWriter out) {
    if (inner instanceof NewtonCg) {
      out.putLong(DURING_THE_FIT);
    }
    super.save(out);
  }

  @Override
  public void restore(StateReader in) {
    if (!in.skip(DURING_THE_FIT)) {
      inner = prox.get();
    }
    super.restore(in);
  }
}
