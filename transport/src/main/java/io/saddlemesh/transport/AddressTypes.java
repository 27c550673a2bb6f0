package io.saddlemesh.transport;

import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.ValueType;
import java.util.Optional;

/** Addresses as the values of parameters. No hash holds one, since a service may move. */
public final class AddressTypes {
  private static final String SCHEMA =
      "'title': 'address', 'type': 'string', 'pattern': '^.+:[0-9]{1,5}$'";

  /** An address to listen on. */
  public static final ValueType<Address> ANY =
      ValueType.of(AddressTypes::any, SCHEMA).hashedBy((address, out) -> {});

  /** The word for an agent that opens no port. */
  public static final String NONE = "none";

  /** An address to listen on, or {@link #NONE}, which is read as empty. */
  public static final ValueType<Optional<Address>> ANY_OR_NONE =
      ValueType.of(
          value ->
              value.isScalar() && value.text().equals(NONE)
                  ? Optional.empty()
                  : Optional.of(any(value)),
          "'anyOf': [{" + SCHEMA + "}, {'const': '" + NONE + "'}]");

  /** An address that others can dial. */
  public static final ValueType<Address> DIALABLE =
      ValueType.of(AddressTypes::dialable, SCHEMA).hashedBy(ANY::hash);

  private AddressTypes() {}

  private static Address any(ConfigValue value) {
    if (!value.isScalar()) {
      throw value.expected("HOST:PORT (an IPv6 address needs quotes: '[::1]:7000')");
    }
    String text = value.text();
    return value.blamed(() -> Address.parse(text));
  }

  private static Address dialable(ConfigValue value) {
    Address address = any(value);
    if (address.isWildcard() || address.port() == 0) {
      throw value.error(
          "nobody can dial "
              + address
              + "; give the host name or IP address and the port at which it is reached");
    }
    return address;
  }
}
