package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.problem.Recession;
import java.util.Locale;

/** The losses that couple several predictions: those of a row's classes, or those of a risk set. */
public enum CoupledLoss implements ModelLoss {
  MULTINOMIAL("The softmax loss, for two or more classes."),
  COX("Proportional hazards with Efron's ties. Each agent is a stratum.");

  private final String description;

  CoupledLoss(String description) {
    this.description = description;
  }

  public Kind<ModelLoss> kind() {
    return Kind.of(name().toLowerCase(Locale.ROOT), description, (values, d) -> this);
  }

  @Override
  public Targets targets() {
    return this == COX ? Targets.TIMES : Targets.CATEGORIES;
  }

  @Override
  public Prediction prediction() {
    return new Prediction(this == COX ? "log_relative_hazard" : "score", z -> z);
  }

  /** Weights below 1 can make a partial likelihood exceed 1. */
  @Override
  public boolean isNonnegative() {
    return this == MULTINOMIAL;
  }

  @Override
  public Recession.Cause separationCause() {
    return this == COX ? Recession.Cause.MONOTONE_LIKELIHOOD : Recession.Cause.SEPARABLE;
  }

  @Override
  public boolean hasLikelihood() {
    return true;
  }

  @Override
  public String ratio() {
    return this == COX ? "hazard ratio" : "odds ratio";
  }
}
