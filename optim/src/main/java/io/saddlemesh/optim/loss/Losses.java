package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;
import java.util.List;

/** The losses of one prediction that a model can name. The others are in {@link CoupledLoss}. */
public final class Losses {
  public static final List<Kind<Loss>> ALL =
      List.of(
          SquaredLoss.KIND,
          AbsoluteLoss.KIND,
          QuantileLoss.KIND,
          HuberLoss.KIND,
          LogisticLoss.KIND,
          HingeLoss.KIND,
          PoissonLoss.KIND,
          GammaLoss.KIND);

  private Losses() {}

  /** The names of the losses that take two classes. */
  public static List<String> twoClassNames() {
    return ALL.stream()
        .filter(kind -> kind.defaults().build(0).hasTwoClasses())
        .map(Kind::name)
        .toList();
  }
}
