package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that are separable by construction are called so, and their inseparable twins are not. */
class SeparationPropertiesTest {
  private static final int SEEDS = Integer.getInteger("seeds", 8);
  private static final int LESSER_SEEDS = Integer.getInteger("lesserSeeds", 1);
  private static final int AGENTS = 3;
  private static final int ROWS = 60;
  private static final double[] NONE = {};

  /** What singles out a few rows at one site, which then all have the same outcome. */
  private enum Pattern {
    BASELINE_LEVEL,
    OTHER_LEVEL,
    SUM_OF_COLUMNS,
    DIFFERENCE_OF_LEVELS
  }

  /**
   * The columns are two levels of a factor with a baseline, a dummy, and three whole numbers, of
   * which one has an offset. In the twin, the few rows come once with each outcome instead.
   */
  private static Mesh mesh(
      String loss, int seed, boolean separable, MetricKind metric, Privacy privacy) {
    Random random = new Random(seed * 7919L + 1);
    Pattern pattern = Pattern.values()[seed % Pattern.values().length];
    int site = random.nextInt(AGENTS);
    int few = 1 + random.nextInt(3);
    int outcome = loss.equals("logistic") || loss.equals("multinomial") ? random.nextInt(2) : 0;
    int outcomes = loss.equals("multinomial") ? 3 : 2;
    double unit = Math.pow(4, random.nextInt(7) - 3);
    boolean cox = loss.equals("cox");
    ModelSpec spec = RandomRows.spec(loss, 0, 0, Double.POSITIVE_INFINITY, !cox);
    List<ModelProblem> problems = new ArrayList<>();
    for (int agent = 0; agent < AGENTS; agent++) {
      List<double[]> rows = new ArrayList<>();
      List<Integer> classes = new ArrayList<>();
      for (int r = 0; r < ROWS; r++) {
        boolean rare = agent == site && r < few;
        double[] row = row(random, pattern, rare, unit);
        for (int copy = 0; copy < (rare && !separable ? outcomes : 1); copy++) {
          rows.add(row);
          classes.add(rare ? (outcome + copy) % outcomes : random.nextInt(outcomes));
        }
      }
      double[] codes = classes.stream().mapToDouble(code -> code).toArray();
      double[] targets = new double[codes.length];
      Arrays.setAll(
          targets,
          r ->
              cox
                  ? (r < few * outcomes ? 5 : 1 + random.nextInt(9))
                  : loss.equals("logistic") ? 2 * codes[r] - 1 : codes[r]);
      RowDetails details =
          new RowDetails(NONE, NONE, cox ? codes : NONE, outcomes - 1, outcomes > 2, 0);
      RandomRows sample = new RandomRows(rows.toArray(double[][]::new), targets);
      problems.add(
          ModelProblem.of(
              spec, sample.examples(0, codes.length, agent == 1).with(details), AGENTS));
    }
    return new Mesh(Mesh.prox(metric), Mesh.TOLERANCE, privacy, AGENTS, problems::get);
  }

  private static double[] row(Random random, Pattern pattern, boolean rare, double unit) {
    int level =
        switch (pattern) {
          case BASELINE_LEVEL -> rare ? 0 : 1 + random.nextInt(2);
          case OTHER_LEVEL -> rare ? 2 : random.nextInt(2);
          case SUM_OF_COLUMNS -> random.nextInt(3);
          case DIFFERENCE_OF_LEVELS -> rare ? 0 : random.nextInt(3);
        };
    boolean dummy =
        pattern == Pattern.DIFFERENCE_OF_LEVELS ? rare || level == 1 : random.nextBoolean();
    double age = 40 + random.nextInt(40);
    double dose = random.nextInt(9);
    double third =
        pattern == Pattern.SUM_OF_COLUMNS
            ? age - 3 * dose + 7 + (rare ? 1 + random.nextInt(3) : 0)
            : random.nextInt(50);
    return new double[] {
      level == 1 ? 1 : 0, level == 2 ? 1 : 0, dummy ? 1 : 0, age, dose * unit, third
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "poisson", "multinomial", "cox"})
  void theVerdictIsUnboundedExactlyIfTheRowsAreSeparable(String loss) {
    List<String> wrong = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      for (boolean separable : new boolean[] {true, false}) {
        // ADMM costs far more, so the lesser metrics get fewer problems.
        for (MetricKind metric :
            seed < LESSER_SEEDS ? List.of(MetricKind.values()) : List.of(MetricKind.FULL)) {
          for (Privacy privacy :
              metric == MetricKind.FULL ? List.of(Privacy.values()) : List.of(Privacy.PLAIN)) {
            // A lesser metric may take too long, but must not be wrong.
            Status status =
                mesh(loss, seed, separable, metric, privacy)
                    .status(metric == MetricKind.FULL ? 5_000 : 100);
            if (status != (separable ? Status.UNBOUNDED : Status.CONVERGED)
                && (metric == MetricKind.FULL || status != Status.ROUND_LIMIT)) {
              wrong.add(
                  "seed %s, separable %s, %s, %s: %s"
                      .formatted(seed, separable, metric, privacy, status));
            }
          }
        }
      }
    }
    assertThat(wrong).isEmpty();
  }
}
