package io.saddlemesh.optim.conic;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/** A positive slack s, complementary to a positive partner z that its cone keeps. */
public final class SlackVariable {
  public double value;
  double change;
  private double correction;
  private boolean outlasts;

  /** Δs + (s/z)·Δz under a target. */
  double shift(NewtonTarget target, double partner) {
    return target.pair(value, partner, correction);
  }

  /** Works out Δs from Δz, and returns 1/α for the longest step that keeps both positive. */
  public double setDirection(NewtonTarget target, double partner, double partnerChange) {
    change = shift(target, partner) - value * (partnerChange / partner);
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

  /** Hands over what a checkpoint holds. */
  public void pack(DoubleConsumer out) {
    out.accept(value);
    out.accept(change);
    out.accept(correction);
    out.accept(outlasts ? 1 : 0);
  }

  public void unpack(DoubleSupplier in) {
    value = in.getAsDouble();
    change = in.getAsDouble();
    correction = in.getAsDouble();
    outlasts = in.getAsDouble() != 0;
  }
}
