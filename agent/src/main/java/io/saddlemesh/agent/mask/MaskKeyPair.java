package io.saddlemesh.agent.mask;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.RunFailedException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import javax.crypto.KeyAgreement;
import org.jspecify.annotations.Nullable;

/** One agent's X25519 key pair (RFC 7748) for one generation. It is never stored. */
public final class MaskKeyPair {
  private static final String CURVE = "X25519";

  private final byte[] publicKey;
  private @Nullable PrivateKey privateKey;

  public MaskKeyPair() {
    try {
      KeyPair pair = KeyPairGenerator.getInstance(CURVE).generateKeyPair();
      publicKey = pair.getPublic().getEncoded();
      privateKey = pair.getPrivate();
    } catch (GeneralSecurityException e) {
      throw new RunFailedException("this Java has no X25519, which masking needs", e);
    }
  }

  /** In the encoding of X.509. */
  public byte[] publicKey() {
    return publicKey.clone();
  }

  /**
   * Agrees a secret with every other agent, and forgets the private key, so that no second series
   * of rounds can have the same masks.
   *
   * @param keys all agents' public keys, of which this pair's is at {@code own}
   * @param terms what else all agents must agree on for the masks to cancel
   */
  public PairwiseMasks agree(List<byte[]> keys, int own, byte[] terms) {
    PrivateKey key = privateKey;
    privateKey = null;
    if (key == null) {
      throw new RunFailedException("the coordinator asks to use a key for masks a second time");
    }
    try {
      MessageDigest salt = Hashes.sha256();
      keys.forEach(salt::update);
      salt.update(terms);
      KeyFactory factory = KeyFactory.getInstance(CURVE);
      KeyAgreement agreement = KeyAgreement.getInstance(CURVE);
      List<byte[]> secrets = new ArrayList<>();
      for (int other = 0; other < keys.size(); other++) {
        agreement.init(key);
        agreement.doPhase(factory.generatePublic(new X509EncodedKeySpec(keys.get(other))), true);
        secrets.add(agreement.generateSecret());
      }
      return new PairwiseMasks(secrets, own, salt.digest());
    } catch (GeneralSecurityException e) {
      throw new RunFailedException("cannot agree on masks: " + e.getMessage(), e);
    }
  }
}
