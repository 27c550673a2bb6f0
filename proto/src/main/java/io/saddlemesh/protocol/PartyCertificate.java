package io.saddlemesh.protocol;

/**
 * What identifies the certificate that another party has shown.
 *
 * @param sha256 of the certificate in DER, in hexadecimal
 */
public record PartyCertificate(String subject, String issuer, String sha256) {}
