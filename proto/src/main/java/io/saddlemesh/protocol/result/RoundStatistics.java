package io.saddlemesh.protocol.result;

/**
 * What the trace keeps of one agent's round, beside x and v. A statistic that does not apply is
 * NaN.
 *
 * @param objective f_i(x_i)
 * @param disagreement the largest |x_i - x_j| over neighbours and coordinates, as last exchanged
 * @param step the step length of the last update
 * @param epsilonAsked the budget of the last oracle call or local solve
 * @param epsilon the ε that it achieved
 * @param work the inner iterations done since round 0
 * @param gap the stop rule's latest relative gap
 */
public record RoundStatistics(
    double objective,
    double disagreement,
    double step,
    double epsilonAsked,
    double epsilon,
    long work,
    double gap) {}
