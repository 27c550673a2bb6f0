package io.saddlemesh.protocol;

import io.saddlemesh.common.StateWriter;
import java.util.HexFormat;
import java.util.List;

/**
 * A site's public X25519 key for one generation of a masked run.
 *
 * @param key in the encoding of X.509
 * @param certificates the site's TLS certificate and any intermediate CAs; empty without TLS
 * @param signature of {@link #statement}; empty without TLS
 */
public record MaskKey(
    String agent, boolean hasRows, byte[] key, List<byte[]> certificates, byte[] signature) {
  /** What the site signs. Its first words keep the signature from serving any other purpose. */
  public static byte[] statement(
      long run, long generation, String agent, boolean hasRows, byte[] key) {
    StateWriter out = new StateWriter();
    out.putString("saddlemesh mask key 1");
    out.putLong(run);
    out.putLong(generation);
    out.putString(agent);
    out.putBoolean(hasRows);
    out.putString(HexFormat.of().formatHex(key));
    return out.toBytes();
  }
}
