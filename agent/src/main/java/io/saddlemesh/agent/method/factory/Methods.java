package io.saddlemesh.agent.method.factory;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.paper.Npd;
import io.saddlemesh.agent.method.paper.PaperMethod;
import io.saddlemesh.agent.method.paper.Pd;
import io.saddlemesh.agent.method.paper.WithTermination;
import io.saddlemesh.agent.method.prox.Prox;
import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.MethodSpec;
import io.saddlemesh.protocol.Plan;
import java.util.Map;
import java.util.Objects;

/** Makes an agent's side of the method in a plan. */
public final class Methods {
  private interface Factory {
    Method create(Plan plan, LocalProblem problem, double[] start);
  }

  private static final Map<Kind<MethodSpec.Traits>, Factory> FACTORIES =
      Map.of(MethodSpec.PROX, Prox::new, MethodSpec.PD, Pd::new, MethodSpec.NPD, Npd::new);

  private Methods() {}

  /** The method at round 0. Saving and restoring it covers the problem too. */
  public static Method create(Plan plan, LocalProblem problem, double[] start) {
    if (plan.isMasked()) {
      throw new IllegalArgumentException("a masked plan needs masks");
    }
    Factory factory =
        Objects.requireNonNull(FACTORIES.get(plan.method().spec().kind()), plan.method().name());
    Method method = factory.create(plan, problem, start);
    return method instanceof PaperMethod endless && plan.tolerance() > 0
        ? new WithTermination(plan, endless, problem)
        : method;
  }
}
