package io.saddlemesh.protocol.result;

import java.util.List;

/**
 * The standard errors and summary statistics of a fit, which the agents derive from sums over all
 * of them. A statistic that the model does not have is NaN.
 *
 * @param refusal why standard errors would mislead, so that there are none; otherwise empty
 * @param ratio what e^coefficient is called; empty if it means nothing
 * @param dispersion NaN unless it is estimated, in which case the tests are t tests
 * @param rowsDropped for a missing value or a weight of 0
 * @param notes what the rows say about how to read the errors; some may be marked as warnings
 */
public record Inference(
    String refusal,
    double[] standardErrors,
    String ratio,
    long rowsUsed,
    long rowsDropped,
    double events,
    double deviance,
    double residualDf,
    double dispersion,
    double logLikelihood,
    double aic,
    List<String> notes) {}
