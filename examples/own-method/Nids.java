import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import java.util.Map;

/**
 * NIDS for f = s + r. With d = x − α∇s(x) and V = I − c(I − W), it is z⁺ = z − x + V(x + d − d⁻),
 * at first z⁺ = d, and x⁺ = prox_αr(z⁺).
 *
 * <p>Li, Shi and Yan, "A decentralized proximal-gradient method with network independent step-sizes
 * and separated convergence rates", IEEE Trans. Signal Process., 2019.
 */
public final class Nids implements DecentralizedMethod<Nids.State> {
  /** Checkpoints hold this record. The message is x + d − d⁻. */
  public record State(double[] x, double[] z, double[] d, double[] message) {}

  @Override
  public String name() {
    return "nids";
  }

  /** With c = ½, V = (I + W)/2 is positive definite on any graph. */
  @Override
  public Map<String, Object> parameters() {
    return Map.of("c", 0.5);
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    double[] d = descend(agent, x);
    return stateAt(agent, d, d);
  }

  @Override
  public double[] x(State state) {
    return state.x();
  }

  @Override
  public double[][] message(State state) {
    return new double[][] {state.message()};
  }

  @Override
  public State update(AgentContext agent, State state, Inbox inbox) {
    double c = agent.number("c");
    double[] z = inbox.mix(0);
    for (int j = 0; j < z.length; j++) {
      z[j] = state.z()[j] - state.x()[j] + (1 - c) * state.message()[j] + c * z[j];
    }
    return stateAt(agent, z, state.d());
  }

  private static State stateAt(AgentContext agent, double[] z, double[] lastD) {
    double[] x = agent.nonsmoothProx(z, agent.step());
    double[] d = descend(agent, x);
    double[] message = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      message[j] = x[j] + d[j] - lastD[j];
    }
    return new State(x, z, d, message);
  }

  private static double[] descend(AgentContext agent, double[] x) {
    double[] d = agent.smoothGradient(x);
    for (int j = 0; j < x.length; j++) {
      d[j] = x[j] - agent.step() * d[j];
    }
    return d;
  }
}
