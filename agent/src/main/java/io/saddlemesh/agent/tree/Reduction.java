package io.saddlemesh.agent.tree;

import io.saddlemesh.common.Stateful;

/**
 * A part of a first-order method that the root steers as the method runs, one all-reduce at a time.
 * Every agent has an instance; only the root's is asked to decide. No array is changed once it has
 * been handed over.
 */
public interface Reduction extends Stateful {
  /** The question that asks nothing, and is never answered. */
  double[][] NOTHING = {};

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
}
