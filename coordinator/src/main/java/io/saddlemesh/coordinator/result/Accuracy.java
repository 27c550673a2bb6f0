package io.saddlemesh.coordinator.result;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import java.util.Arrays;
import java.util.List;

/**
 * Decides how many digits of x are shown, and whether a warning goes with them. The terminal, the
 * agents and the page all follow it.
 */
public final class Accuracy {
  /** Agents can agree on a wrong x, so agreement alone vouches for no more than a verdict does. */
  private static final int MOST_AGREED = 7;

  /** A run that failed its test may still be drifting, with all agents in step. */
  private static final int MOST_UNFINISHED = 3;

  /** These tell any two doubles apart. */
  private static final int MOST_CERTIFIED = 17;

  /** Beyond this share of x, even the two digits that are always shown are in doubt. */
  private static final double LARGE_SHARE = 0.01;

  /**
   * Beside an optimum of 0 every disagreement is a large share. This is the order of what the
   * paper's step 3/(k+1) leaves after thousands of rounds on a problem of unit size.
   */
  private static final double NEGLIGIBLE = 1e-3;

  private Accuracy() {}

  /**
   * Judges a reported point.
   *
   * @param status the label of the run's status
   * @param certified the digits that the agents' verdict vouches for; 0 if it names none
   * @param estimates each agent's own; where they are cut short, {@code disagreement} stands in
   * @param suitsProx whether the graph is fixed and undirected, as the default method needs
   */
  public static Caveats of(
      String status,
      long certified,
      double[] x,
      List<double[]> estimates,
      double disagreement,
      boolean suitsProx) {
    boolean converged = status.equals(Status.CONVERGED.label());
    boolean completed = status.equals(Status.COMPLETED.label());
    int most =
        converged && certified > 0
            ? (int) Math.min(certified, MOST_CERTIFIED)
            : converged || completed ? MOST_AGREED : MOST_UNFINISHED;
    byte[] digits = new byte[x.length];
    for (int j = 0; j < x.length; j++) {
      digits[j] =
          (byte)
              (isPrecise(certified) && converged
                  ? most
                  : Math.min(most, agreed(x[j], spread(j, x[j], estimates, disagreement), most)));
    }
    return new Caveats(digits, completed ? warning(x, disagreement, suitsProx) : "");
  }

  /**
   * Whether a verdict's digits hold in every coordinate. Fewer than six rest on the gap, in which a
   * coordinate may count for little, so the agents must also agree on them.
   */
  public static boolean isPrecise(long certified) {
    return certified >= 6;
  }

  private static double spread(int j, double mean, List<double[]> estimates, double disagreement) {
    double spread = estimates.isEmpty() ? disagreement : 0;
    for (double[] estimate : estimates) {
      spread = Math.max(spread, j < estimate.length ? Math.abs(estimate[j] - mean) : disagreement);
    }
    return spread;
  }

  /** The most digits such that every estimate is within one unit of the last. */
  private static int agreed(double value, double spread, int most) {
    double digits =
        spread == 0
            ? most
            : Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(spread)) + 1;
    return digits >= Caveats.LEAST_DIGITS ? (int) Math.min(digits, most) : Caveats.LEAST_DIGITS;
  }

  private static String warning(double[] x, double disagreement, boolean suitsProx) {
    double size = Arrays.stream(x).map(Math::abs).max().orElse(0);
    if (!(disagreement > Math.max(LARGE_SHARE * size, NEGLIGIBLE))) {
      return "";
    }
    return "The agents still disagree by "
        + Text.significant(disagreement, 2)
        + " on an x of size "
        + Text.significant(size, 2)
        + ", so x may be far from the optimum. Run more rounds"
        + (suitsProx ? ", or use the default method and stop rule, which test convergence." : ".");
  }
}
