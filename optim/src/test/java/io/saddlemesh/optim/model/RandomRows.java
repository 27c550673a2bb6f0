package io.saddlemesh.optim.model;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.loss.Losses;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Generated rows for a loss, which tests put into awkward shapes. */
public record RandomRows(double[][] rows, double[] targets) {
  /** The source of a parameterised test over every registered loss of one prediction. */
  public static final String LOSSES = "io.saddlemesh.optim.model.RandomRows#losses";

  public static RandomRows of(String loss, int count, int features, long seed) {
    Random random = new Random(seed);
    double[] truth = random.doubles(features, -1, 1).toArray();
    double[][] rows = new double[count][features];
    double[] targets = new double[count];
    for (int r = 0; r < count; r++) {
      Arrays.setAll(rows[r], j -> random.nextInt(4) == 0 ? 0 : random.nextGaussian());
      double z = Vectors.dot(rows[r], truth) + 0.3 + random.nextGaussian();
      targets[r] = target(loss(loss), z);
    }
    return new RandomRows(rows, targets);
  }

  /** A target near the prediction z, of the sort that the loss takes. */
  public static double target(Loss loss, double z) {
    if (loss.hasTwoClasses()) {
      return Math.signum(z);
    }
    DoublePredicate accepts = loss.targets().accepts();
    return accepts.test(-1) ? z : accepts.test(0) ? Math.rint(Math.exp(z / 2)) : Math.exp(z / 2);
  }

  public static Loss loss(String name) {
    return (Loss) spec(name, 0, 0).loss();
  }

  public static List<String> losses() {
    return Losses.ALL.stream().map(Kind::name).toList();
  }

  public static ModelSpec spec(String loss, double l1, double l2) {
    return spec(loss, l1, l2, Double.POSITIVE_INFINITY, true);
  }

  public static ModelSpec spec(String loss, double l1, double l2, double bound, boolean intercept) {
    return Specs.model(
        loss, 0.8, 0.7, l1, l2, Coordinates.all(-bound), Coordinates.all(bound), intercept);
  }

  /** Replaces each entry by a function of it and its column. */
  public RandomRows map(DoubleBinaryOperator change) {
    double[][] changed = new double[rows.length][rows[0].length];
    for (int r = 0; r < rows.length; r++) {
      double[] row = rows[r];
      Arrays.setAll(changed[r], j -> change.applyAsDouble(row[j], j));
    }
    return new RandomRows(changed, targets);
  }

  public RandomRows sortedByTarget() {
    List<Integer> order =
        IntStream.range(0, rows.length)
            .boxed()
            .sorted(Comparator.comparing(r -> targets[r]))
            .toList();
    return new RandomRows(
        order.stream().map(r -> rows[r]).toArray(double[][]::new),
        order.stream().mapToDouble(r -> targets[r]).toArray());
  }

  /** The block of one agent. Those with an odd index store theirs as sparse rows. */
  public ModelProblem share(ModelSpec spec, int agent, int agents) {
    int from = rows.length * agent / agents;
    int to = rows.length * (agent + 1) / agents;
    return ModelProblem.of(spec, examples(from, to, agent % 2 == 1), agents);
  }

  public DesignMatrix examples(int from, int to, boolean sparse) {
    int features = rows[0].length;
    double[] own = Arrays.copyOfRange(targets, from, to);
    double[] all = Arrays.stream(rows, from, to).flatMapToDouble(Arrays::stream).toArray();
    if (!sparse) {
      return new DesignMatrix(features, own, all, new int[0], new int[0]);
    }
    int[] kept = IntStream.range(0, all.length).filter(k -> all[k] != 0).toArray();
    int[] starts = new int[own.length + 1];
    Arrays.stream(kept).forEach(k -> starts[k / features + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    return new DesignMatrix(
        features,
        own,
        Arrays.stream(kept).mapToDouble(k -> all[k]).toArray(),
        starts,
        Arrays.stream(kept).map(k -> k % features).toArray());
  }
}
