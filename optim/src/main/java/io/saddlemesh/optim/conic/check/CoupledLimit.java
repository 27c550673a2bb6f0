package io.saddlemesh.optim.conic.check;

/** A constraint on a sum over all agents, which only the root can check. */
public interface CoupledLimit {
  /** The shared column in which the agents add up the row's value. */
  int column();

  /** By how much a value of the row breaks the constraint. */
  double excess(double value);

  /** Checks the row's value, whose terms have the given size, and its complementarity. */
  void addValue(KktCheck check, double value, double size);
}
