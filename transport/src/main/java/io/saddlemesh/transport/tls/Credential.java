package io.saddlemesh.transport.tls;

import io.saddlemesh.common.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.KeyStore;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;

/** A certificate, followed by any intermediate CAs, with its private key. */
public record Credential(List<X509Certificate> chain, PrivateKey key) {
  /** Reads both files, and checks that the key is the certificate's. */
  public static Credential read(Path certificate, Path key) {
    Credential credential = new Credential(Pem.certificates(certificate), Pem.key(key));
    if (!credential.matches()) {
      throw new BadInputException(
          key
              + ": the key does not match the first certificate in "
              + certificate
              + "; use the key that the certificate was requested with, or request a new certificate");
    }
    return credential;
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  /** The JDK's name of the signature that this key makes. */
  public String signatureAlgorithm() {
    return signatureAlgorithm(key);
  }

  static String signatureAlgorithm(Key key) {
    return key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA";
  }

  KeyManager[] keyManagers() throws GeneralSecurityException, IOException {
    // The store never leaves memory, and PKCS12 would spend start-up time stretching a password.
    char[] password = new char[0];
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("party", key, password, chain.toArray(X509Certificate[]::new));
    KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
    factory.init(store, password);
    return factory.getKeyManagers();
  }

  private boolean matches() {
    try {
      Signature signature = Signature.getInstance(signatureAlgorithm());
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate().getPublicKey());
      return signature.verify(signed);
    } catch (InvalidKeyException | SignatureException mismatch) {
      return false;
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("a JVM that reads a key can sign with it", e);
    }
  }

  /** Leaves the key out. */
  @Override
  public String toString() {
    return "the credential of " + CertificateIdentity.of(certificate());
  }
}
