package io.saddlemesh.agent.mask;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.RunFailedException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * The masks of Bonawitz et al., "Practical secure aggregation for privacy-preserving machine
 * learning" (CCS 2017), without the part for drop-outs. Agent i sends its values y_i as
 *
 * <pre>
 * y_i + Σ_{j&gt;i} m_ij − Σ_{j&lt;i} m_ij,    m_ij = AES-256-CTR(HKDF(secret_ij, round ‖ question)).
 * </pre>
 *
 * The masks cancel in the sum over all agents, and only if all have answered the same question.
 * HKDF is that of RFC 5869 with SHA-256, salted with the hash of all public keys and the variables.
 * The secret of an agent with itself gives the noise that {@link FixedPoint} asks for.
 */
public final class PairwiseMasks {
  private static final String HMAC = "HmacSHA256";

  /** Every key makes one stream, so the counter can start at 0. */
  private static final IvParameterSpec COUNTER = new IvParameterSpec(new byte[16]);

  /**
   * Many short calls get the JVM to use the processor's AES instructions sooner than a few long.
   */
  private static final byte[] ZEROS = new byte[4096];

  private final Mac hmac;
  private final Cipher cipher;
  private final List<byte[]> keys = new ArrayList<>();
  private final int own;
  private long lastRound = -1;

  PairwiseMasks(List<byte[]> secrets, int own, byte[] salt) throws GeneralSecurityException {
    this.own = own;
    cipher = Cipher.getInstance("AES/CTR/NoPadding");
    hmac = Mac.getInstance(HMAC);
    hmac.init(new SecretKeySpec(salt, HMAC));
    secrets.forEach(secret -> keys.add(hmac.doFinal(secret)));
  }

  /**
   * Returns the values under this agent's masks, one after another in their formats. A round's
   * masks are given once, and never after those of a later round.
   */
  public long[] mask(double[] values, FixedPoint[] formats, long round, byte[] question) {
    if (round <= lastRound) {
      throw new IllegalStateException("the masks of round " + round + " are used up");
    }
    lastRound = round;
    MessageDigest info = Hashes.sha256();
    info.update(ByteBuffer.allocate(Long.BYTES).putLong(round).array());
    byte[] context = info.digest(question);
    int length = 0;
    for (FixedPoint format : formats) {
      length += format.words();
    }
    long[] sum = new long[length];
    long[] stream = new long[sum.length];
    fill(stream, own, context);
    for (int k = 0, at = 0; k < formats.length; at += formats[k++].words()) {
      formats[k].write(values[k], sum, at, stream);
    }
    for (int other = 0; other < keys.size(); other++) {
      if (other != own) {
        fill(stream, other, context);
        add(sum, stream, formats, other < own);
      }
    }
    return sum;
  }

  /** Adds one list of numbers to another, or subtracts it. */
  public static void add(long[] sum, long[] term, FixedPoint[] formats, boolean subtract) {
    for (int k = 0, at = 0; k < formats.length; at += formats[k++].words()) {
      formats[k].add(sum, term, at, subtract);
    }
  }

  private void fill(long[] stream, int other, byte[] context) {
    try {
      hmac.init(new SecretKeySpec(keys.get(other), HMAC));
      hmac.update(context);
      byte[] firstBlock = hmac.doFinal(new byte[] {1});
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(firstBlock, "AES"), COUNTER);
      byte[] bytes = new byte[ZEROS.length];
      LongBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
      for (int at = 0; at < stream.length; at += words.capacity()) {
        int count = Math.min(words.capacity(), stream.length - at);
        if (cipher.update(ZEROS, 0, count * Long.BYTES, bytes) != count * Long.BYTES) {
          throw new GeneralSecurityException("the cipher holds back part of its stream");
        }
        words.get(0, stream, at, count);
      }
    } catch (GeneralSecurityException e) {
      throw new RunFailedException(
          "this Java's AES-256-CTR, which masking needs, does not work", e);
    }
  }
}
