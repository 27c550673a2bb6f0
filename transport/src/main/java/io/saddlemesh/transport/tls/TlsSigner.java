package io.saddlemesh.transport.tls;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.transport.LinkSecurity;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Signs with a party's TLS key, and trusts the signers whom its links would trust. */
record TlsSigner(CertificateValidator trust, Credential own) implements Signer {
  static PartyCertificate describe(X509Certificate certificate) {
    return new PartyCertificate(
        certificate.getSubjectX500Principal().getName(),
        certificate.getIssuerX500Principal().getName(),
        Hashes.of(encoded(certificate)));
  }

  private static byte[] encoded(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new AssertionError("a certificate that was parsed has an encoding", e);
    }
  }

  @Override
  public List<byte[]> certificates() {
    return own.chain().stream().map(TlsSigner::encoded).toList();
  }

  @Override
  public byte[] sign(byte[] statement) {
    try {
      Signature signature = Signature.getInstance(own.signatureAlgorithm());
      signature.initSign(own.key());
      signature.update(statement);
      return signature.sign();
    } catch (GeneralSecurityException e) {
      throw new RunFailedException("cannot sign with the TLS key: " + e.getMessage(), e);
    }
  }

  @Override
  public PartyCertificate verify(
      String party, List<byte[]> certificates, byte[] statement, byte[] signed) {
    if (certificates.isEmpty() || party.equals(LinkSecurity.COORDINATOR)) {
      throw new RunFailedException("it comes with no agent's certificate");
    }
    try {
      List<X509Certificate> chain = new ArrayList<>();
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] each : certificates) {
        chain.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(each)));
      }
      X509Certificate leaf = chain.get(0);
      Optional<String> fault =
          trust
              .chainFault(chain, CertificateValidator.Role.CLIENT)
              .or(() -> CertificateValidator.nameFault(leaf, party));
      if (fault.isPresent()) {
        throw new RunFailedException("its certificate " + fault.get());
      }
      if (CertificateIdentity.of(leaf).is(LinkSecurity.COORDINATOR)) {
        throw new RunFailedException("its certificate also stands for the coordinator");
      }
      Signature signature =
          Signature.getInstance(Credential.signatureAlgorithm(leaf.getPublicKey()));
      signature.initVerify(leaf.getPublicKey());
      signature.update(statement);
      if (!signature.verify(signed)) {
        throw new RunFailedException("its signature does not match");
      }
      return describe(leaf);
    } catch (GeneralSecurityException e) {
      throw new RunFailedException("its certificate or signature is malformed", e);
    }
  }
}
