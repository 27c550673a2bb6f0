import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * CHOCO-SGD with top-k compression Q. With a mini-batch gradient g, it is z = x − α·g(x), q = Q(z −
 * x̂), x̂⁺ = x̂ + q and x⁺ = z + γ(Wx̂⁺ − x̂⁺). Only q is sent, and x̂ starts at 0.
 *
 * <p>Koloskova, Stich and Jaggi, "Decentralized stochastic optimization and gossip algorithms with
 * compressed communication", ICML, 2019.
 */
public final class ChocoSgd implements DecentralizedMethod<ChocoSgd.State> {
  /**
   * The estimate x, the next z and q, and two sums of the messages so far.
   *
   * @param known x̂, which is what the neighbours know of x
   * @param mixed Wx̂
   */
  public record State(double[] x, double[] z, double[] q, double[] known, double[] mixed) {}

  @Override
  public String name() {
    return "choco-sgd";
  }

  /** The coordinates k in a message, the rows in a batch, and the consensus step γ. */
  @Override
  public Map<String, Object> parameters() {
    return Map.of("keep", 1, "batch", 10, "gamma", 0.3);
  }

  @Override
  public boolean takesSets() {
    return false;
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    return stateAt(agent, x, new double[x.length], new double[x.length]);
  }

  @Override
  public double[] x(State state) {
    return state.x();
  }

  @Override
  public double[][] message(State state) {
    return new double[][] {state.q()};
  }

  /** A value and its index for each coordinate that is kept, or all the values if that is less. */
  @Override
  public long bits(State state, double[][] message) {
    int dimension = message[0].length;
    int indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(dimension - 1);
    long kept = Arrays.stream(message[0]).filter(value -> value != 0).count();
    return Math.min(kept * (Double.SIZE + indexBits), (long) dimension * Double.SIZE);
  }

  @Override
  public State update(AgentContext agent, State state, Inbox inbox) {
    double gamma = agent.number("gamma");
    double[] mixed = inbox.mix(0);
    double[] known = new double[mixed.length];
    double[] x = new double[mixed.length];
    for (int j = 0; j < x.length; j++) {
      known[j] = state.known()[j] + state.q()[j];
      mixed[j] += state.mixed()[j];
      x[j] = state.z()[j] + gamma * (mixed[j] - known[j]);
    }
    return stateAt(agent, x, known, mixed);
  }

  private static State stateAt(AgentContext agent, double[] x, double[] known, double[] mixed) {
    double[] g = agent.subgradient(x, agent.batch((int) agent.number("batch")));
    double[] z = new double[x.length];
    Arrays.setAll(z, j -> x[j] - agent.step() * g[j]);
    double[] q = new double[x.length];
    IntStream.range(0, x.length)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Math.abs(z[j] - known[j])))
        .limit((long) agent.number("keep"))
        .forEach(j -> q[j] = z[j] - known[j]);
    return new State(x, z, q, known, mixed);
  }
}
