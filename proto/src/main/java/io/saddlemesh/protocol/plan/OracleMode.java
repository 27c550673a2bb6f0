package io.saddlemesh.protocol.plan;

/** Which of the ε-subgradients that its budget allows an agent gives to a method. */
public enum OracleMode {
  /** The one that the terms give by themselves, which for most is exact. */
  NATURAL,
  /** The farthest along one direction, the same for all agents and rounds, so errors add up. */
  WORST,
  /** The farthest along a direction that is drawn for each agent and round. */
  RANDOM
}
