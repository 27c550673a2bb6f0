package io.saddlemesh.runtime.simulation;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.Features;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A party with rows for a model of three features, and nothing else. */
record Site(ModelSpec model, DesignMatrix rows) implements Party {
  static final int FEATURES = 3;

  /** The columns have an offset, and the first has the given scale. */
  static Site random(SplittableRandom random, ModelSpec model, int count, double scale) {
    double[] values = random.doubles((long) count * FEATURES, 4, 6).toArray();
    double[] targets = new double[count];
    for (int r = 0; r < count; r++) {
      double score = values[r * FEATURES] - values[r * FEATURES + 1] + random.nextGaussian();
      targets[r] = model.name().equals("logistic") ? Math.signum(score) : Math.exp(score);
      values[r * FEATURES] *= scale;
    }
    return new Site(model, new DesignMatrix(FEATURES, targets, values, new int[0], new int[0]));
  }

  /** A model from the keys of a file. */
  static ModelSpec model(String loss, Map<String, String> keys) {
    return new ModelSpec(ModelSpec.KINDS.named(loss).defaults().parse(keys));
  }

  double[] column(int j) {
    return IntStream.range(0, rows.rows())
        .mapToDouble(r -> rows.values()[r * FEATURES + j])
        .toArray();
  }

  @Override
  public Offer offer() {
    return new Offer(
        0,
        new Offer.Data(
            Map.of("loss", model.name(), "intercept", "true"),
            true,
            List.of(),
            1,
            FEATURES,
            List.of(),
            Coding.DEFAULT,
            1,
            true,
            true,
            Design.NONE));
  }

  @Override
  public String fingerprint() {
    return Hashes.of(Arrays.toString(rows.values()));
  }

  @Override
  public LocalProblem problem(Layout layout, int agents) {
    return ModelProblem.of(model, rows, agents);
  }

  @Override
  public double[] start(int dimension) {
    return new double[dimension];
  }

  @Override
  public int rowCount() {
    return rows.rows();
  }

  @Override
  public Features features() {
    return Features.NONE;
  }
}
