package io.saddlemesh.protocol;

import java.util.List;

/** Signs with a party's TLS key, and checks what others have signed with theirs. */
public interface Signer {
  /** The party's certificate and any intermediate CAs, in DER. */
  List<byte[]> certificates();

  byte[] sign(byte[] statement);

  /**
   * Returns the certificate with which the party has signed the statement.
   *
   * @throws io.saddlemesh.common.RunFailedException if it has not, with the cause
   */
  PartyCertificate verify(
      String party, List<byte[]> certificates, byte[] statement, byte[] signature);
}
