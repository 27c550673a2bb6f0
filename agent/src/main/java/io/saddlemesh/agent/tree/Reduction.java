package io.saddlemesh.agent.tree;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;

/**
 * Something that the agents settle together, one all-reduce at a time. Every agent has an instance;
 * only the root's is asked to decide. No array is changed once it has been handed over.
 */
public interface Reduction extends Stateful {
  /** The question that asks nothing, and is never answered. */
  double[][] NOTHING = {};

  /** What is settled, in a word or two for the audit log. */
  String subject();

  /** The first question, which every agent knows without being told. */
  default double[][] opening() {
    return NOTHING;
  }

  /** Acts on a question, in the same round as every other agent, and returns this agent's part. */
  double[][] answer(double[][] question);

  /** Joins the parts of two groups of agents. */
  double[][] merge(double[][] first, double[][] second);

  /** Returns the next question, given all agents' answer to the last; both may be empty. */
  double[][] decide(double[][] question, double[][] total);

  /** Whether a checkpoint of format 1 holds this state as it is now. Such reductions come first. */
  default boolean isInFormatOne() {
    return false;
  }

  @Override
  default void save(StateWriter out) {}

  @Override
  default void restore(StateReader in) {}
}
