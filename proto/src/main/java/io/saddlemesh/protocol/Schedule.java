package io.saddlemesh.protocol;

/** The sequence scale/(k+1)^power, for k from 1. */
public record Schedule(double scale, double power) {
  /** The paper's choice for both the step and ε. */
  public static final Schedule PAPER = new Schedule(3, 1);

  public double at(long k) {
    return power == 1 ? scale / (k + 1.0) : scale / Math.pow(k + 1.0, power);
  }
}
