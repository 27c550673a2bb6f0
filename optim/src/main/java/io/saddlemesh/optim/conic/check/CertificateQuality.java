package io.saddlemesh.optim.conic.check;

/**
 * How well a certificate of infeasibility or unboundedness holds.
 *
 * @param error the largest relative defect of its equations and weak inequalities
 * @param margin the relative amount by which its strict inequality holds
 */
public record CertificateQuality(double error, double margin) {
  public boolean isProof() {
    return error <= Tolerances.CERTIFICATE_ERROR
        && margin >= Math.max(Tolerances.CERTIFICATE_MARGIN, Tolerances.MARGIN_OVER_ERROR * error);
  }
}
