package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.loss.HuberLoss;
import io.saddlemesh.optim.loss.Losses;
import io.saddlemesh.optim.loss.ModelLoss;
import io.saddlemesh.optim.loss.QuantileLoss;
import io.saddlemesh.optim.set.Box;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A linear model: the sum of a loss over all agents' rows, plus l1·‖w‖₁ + l2/2·‖w‖². */
public record ModelSpec(Spec<ModelLoss> spec) {
  public static final Parameter<Double> L1 =
      Parameter.optional("l1", ValueType.NONNEGATIVE, 0.0, "The weight of ‖w‖₁.");
  public static final Parameter<Double> L2 =
      Parameter.optional("l2", ValueType.NONNEGATIVE, 0.0, "The weight of ‖w‖²/2.");

  public static final Parameter<Coordinates> LOWER =
      Box.LOWER.summarisedBy(bound -> summary("lower", bound));
  public static final Parameter<Coordinates> UPPER =
      Box.UPPER.summarisedBy(bound -> summary("upper", bound));
  public static final Parameter<Boolean> INTERCEPT =
      Parameter.optional("intercept", ValueType.FLAG, true, "Whether there is an intercept.")
          .summarisedBy(has -> has ? "with an intercept" : "no intercept");

  private static final Parameter<Boolean> NO_INTERCEPT =
      Parameter.optional(
              INTERCEPT.key(),
              ValueType.FLAG.where(
                  has -> !has,
                  "false, since the baseline hazard takes the intercept's place",
                  "'enum': [false]"),
              false,
              "The baseline hazard takes the place of an intercept.")
          .summarisedBy(has -> "each agent a stratum");
  public static final Parameter<Errors> INFERENCE =
      Parameter.optional(
          "inference",
          ValueType.choice(Errors.values()),
          null,
          "The standard errors to report; robust ones are the sandwich, HC0.");

  /** The kinds of standard errors. */
  public enum Errors {
    CLASSICAL,
    ROBUST
  }

  /** Each loss, with the parameters that all models take. */
  public static final Kinds<ModelLoss> KINDS =
      new Kinds<>(
          "loss",
          Stream.concat(
                  Losses.ALL.stream().map(loss -> model(loss, INTERCEPT)),
                  Stream.of(
                      model(CoupledLoss.MULTINOMIAL.kind(), INTERCEPT),
                      model(CoupledLoss.COX.kind(), NO_INTERCEPT)))
              .toList(),
          null);

  /** What every fingerprint holds, whatever the loss. Checkpoints depend on it: add nothing. */
  public static final Parameters FIXED =
      Parameters.of(QuantileLoss.TAU, HuberLoss.DELTA, L1, L2, LOWER, UPPER, INTERCEPT);

  public static final ValueType<ModelSpec> TYPE =
      ValueType.of(ModelSpec::read, "'title': 'model', " + KINDS.schema());

  private static Kind<ModelLoss> model(
      Kind<? extends ModelLoss> loss, Parameter<Boolean> intercept) {
    return new Kind<ModelLoss>(
            loss.name(),
            loss.description(),
            loss.parameters(),
            loss.original(),
            loss.builder()::apply)
        .plus(L1, L2, LOWER, UPPER, intercept, INFERENCE);
  }

  private static ModelSpec read(ConfigValue value) {
    ModelSpec model = new ModelSpec(KINDS.read(value));
    Spec<Region> bounds = Box.between(model.lower(), model.upper());
    value.check(() -> Sets.check(List.of(bounds), 0));
    // A kinked loss gives no standard errors of either kind, which the caller refuses.
    ModelLoss loss = model.loss();
    if (model.inference() == Errors.CLASSICAL && !loss.hasLikelihood() && !loss.isKinked()) {
      throw value
          .section()
          .get(INFERENCE.key())
          .error(
              "classical standard errors need a likelihood, which the "
                  + model.name()
                  + " loss is not; use `inference: robust`");
    }
    return model;
  }

  private static String summary(String side, Coordinates bound) {
    if (!bound.scalar()) {
      return side + " bounds by feature";
    }
    double value = bound.values()[0];
    return Double.isFinite(value) ? side + " bound " + Text.number(value, 6) : "";
  }

  /** The loss's word in files. */
  public String name() {
    return spec.kind().name();
  }

  public ModelLoss loss() {
    return spec.build(0);
  }

  public double l1() {
    return spec.values().get(L1);
  }

  public double l2() {
    return spec.values().get(L2);
  }

  public Coordinates lower() {
    return spec.values().get(LOWER);
  }

  public Coordinates upper() {
    return spec.values().get(UPPER);
  }

  public boolean intercept() {
    return spec.values().get(INTERCEPT);
  }

  /** The standard errors asked for; null for none. */
  public @Nullable Errors inference() {
    return spec.values().find(INFERENCE);
  }
}
