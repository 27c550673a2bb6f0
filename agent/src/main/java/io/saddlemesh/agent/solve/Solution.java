package io.saddlemesh.agent.solve;

import io.saddlemesh.agent.problem.ProxStep;

/**
 * A certified solve, as in {@link ProxStep}.
 *
 * @param blackBoxes the sum of the black boxes' values at x
 * @param shares for each coordinate on a kink, how far the bends' slope lies from its left value
 *     (0) towards its right one (1)
 */
public record Solution(
    double[] x, double blackBoxes, double[] slope, double epsilon, double[] shares) {}
