package io.saddlemesh.optim.conic;

import org.apache.commons.numbers.core.DD;

/** A positive slack s, complementary to a positive partner z that its cone keeps. */
public final class SlackVariable {
  public double value;
  double change;
  private double correction;
  private boolean outlasts;

  /** Δs + (s/z)·Δz under a target. */
  DD shift(NewtonTarget target, double partner) {
    return target.pair(value, partner, correction);
  }

  /** Works out Δs from Δz, and returns 1/α for the longest step that keeps both positive. */
  public double setDirection(NewtonTarget target, double partner, double partnerChange) {
    change = shift(target, partner).hi() - value * (partnerChange / partner);
    return Math.max(-change / value, -partnerChange / partner);
  }

  public double keepPredictor(double tauChange, double partner, double partnerChange) {
    correction = (change + value * tauChange) * (partnerChange + partner * tauChange);
    outlasts = partnerChange / partner < change / value;
    return correction;
  }

  /** Whether the partner fell faster in the predictor, so that it is the one that tends to 0. */
  boolean outlasts() {
    return outlasts;
  }

  public void advance(double length) {
    value += length * change;
  }

  /** What a checkpoint holds of a slack. */
  public record State(double value, double change, double correction, boolean outlasts) {}

  public State state() {
    return new State(value, change, correction, outlasts);
  }

  public void restore(State state) {
    value = state.value;
    change = state.change;
    correction = state.correction;
    outlasts = state.outlasts;
  }
}
