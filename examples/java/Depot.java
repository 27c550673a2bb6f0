import io.saddlemesh.api.Agent;
import io.saddlemesh.api.Network;
import io.saddlemesh.api.Result;
import io.saddlemesh.api.function.ConvexFunction;
import io.saddlemesh.api.function.Cut;
import java.util.List;
import java.util.Locale;

/** Three shops site a depot at the least total distance, and none tells where it is. */
public class Depot {
  public static void main(String[] args) {
    Agent west = Agent.of("west", 2).plus(distanceTo(0, 0));
    Agent east = Agent.of("east", 2).plus(distanceTo(8, 0));
    // This shop also insists on the far side of a river that runs along y = 3.
    Agent north =
        Agent.of("north", 2)
            .plus(distanceTo(4, 9))
            .within(x -> new double[] {x[0], Math.max(x[1], 3)});

    Result result = Network.ring(List.of(west, east, north)).solve();

    if (result.status() != Result.Status.CONVERGED) {
      throw new IllegalStateException(result.explanation());
    }
    System.out.printf(
        Locale.ROOT,
        "depot at (%.2f, %.2f), %.4f km in all%n",
        result.x()[0],
        result.x()[1],
        result.objective());
  }

  private static ConvexFunction distanceTo(double east, double north) {
    return (x, budget) -> {
      double distance = Math.hypot(x[0] - east, x[1] - north);
      return distance == 0
          ? Cut.exact(0, 0, 0)
          : Cut.exact(distance, (x[0] - east) / distance, (x[1] - north) / distance);
    };
  }
}
