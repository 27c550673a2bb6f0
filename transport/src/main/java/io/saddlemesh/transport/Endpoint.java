package io.saddlemesh.transport;

import org.jspecify.annotations.Nullable;

/**
 * Where and how a party is reached.
 *
 * @param listen null for an agent that opens no port
 * @param advertise what others dial; null for the address listened on
 * @param plaintextAnywhere whether links without TLS may go beyond loopback
 */
public record Endpoint(
    @Nullable Address listen,
    @Nullable Address advertise,
    LinkSecurity security,
    boolean plaintextAnywhere) {
  public static final Endpoint LOOPBACK =
      new Endpoint(Address.ANY_LOOPBACK_PORT, null, LinkSecurity.PLAINTEXT, false);
}
