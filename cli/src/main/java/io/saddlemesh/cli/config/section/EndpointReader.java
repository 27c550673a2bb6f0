package io.saddlemesh.cli.config.section;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.AddressTypes;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.tls.MutualTls;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads where a party listens and how it protects its links. */
public final class EndpointReader {
  private final ConfigSection top;
  private final Map<String, String> environment;

  public EndpointReader(ConfigSection top, Map<String, String> environment) {
    this.top = top;
    this.environment = environment;
  }

  /** The variable SADDLEMESH_KEY, unless it is unset or blank. */
  public Optional<String> override(String key) {
    return Optional.ofNullable(environment.get(variable(key)))
        .map(String::strip)
        .filter(text -> !text.isEmpty());
  }

  private static String variable(String key) {
    return "SADDLEMESH_" + key.toUpperCase(Locale.ROOT);
  }

  private Optional<ConfigValue> setting(String key) {
    int line = top.find(key).orElse(top.value()).line();
    String label = key + " (set by " + variable(key) + ")";
    return override(key)
        .map(
            text ->
                new ConfigValue(top.value().file(), line, label, new YamlNode.Scalar(line, text)))
        .or(() -> top.find(key));
  }

  /** The address at which an agent reaches its coordinator. */
  public Address coordinator() {
    ConfigValue value = setting("coordinator").orElseGet(() -> top.get("coordinator"));
    return guarded(value, AddressTypes.DIALABLE.read(value));
  }

  public Endpoint agent(String name) {
    Address fallback =
        coordinator().isLoopback() ? Address.ANY_LOOPBACK_PORT : new Address("0.0.0.0", 7001);
    boolean closed =
        setting("listen").map(AddressTypes.ANY_OR_NONE::read).filter(Optional::isEmpty).isPresent();
    Address listen = closed ? null : listen(fallback);
    ConfigValue advertise = setting("advertise").orElse(null);
    if (advertise == null) {
      return endpoint(name, listen, null);
    }
    if (listen == null) {
      throw advertise.error("under 'listen: none' nobody dials this agent; remove 'advertise'");
    }
    Address advertised = guarded(advertise, AddressTypes.DIALABLE.read(advertise));
    if (listen.port() == 0) {
      throw advertise.error(
          "the agent would listen on any free port, which is not the one advertised; set 'listen' to a fixed port");
    }
    return endpoint(name, listen, advertised);
  }

  /** An endpoint that only dials, with whatever certificate the party has. */
  public Endpoint unchecked() {
    if (!top.has("tls")) {
      return new Endpoint(Address.ANY_LOOPBACK_PORT, null, LinkSecurity.PLAINTEXT, plaintext());
    }
    ConfigSection tls = top.section("tls");
    LinkSecurity security =
        MutualTls.loadUnchecked(
            tls.get("ca").existingFile(),
            tls.get("certificate").existingFile(),
            tls.get("key").existingFile());
    return new Endpoint(Address.ANY_LOOPBACK_PORT, null, security, false);
  }

  public Endpoint ofCoordinator() {
    Address fallback = new Address(mayLeaveLoopback() ? "0.0.0.0" : "127.0.0.1", 7000);
    return endpoint(LinkSecurity.COORDINATOR, listen(fallback), null);
  }

  private Address listen(Address fallback) {
    return setting("listen")
        .map(value -> guarded(value, AddressTypes.ANY.read(value)))
        .orElse(fallback);
  }

  private Endpoint endpoint(String party, @Nullable Address listen, @Nullable Address advertise) {
    if (!top.has("tls")) {
      return new Endpoint(listen, advertise, LinkSecurity.PLAINTEXT, plaintext());
    }
    if (plaintext()) {
      throw top.get("plaintext").error("'plaintext: true' contradicts 'tls'; remove one of them");
    }
    ConfigSection tls = FileKeys.TLS.allow(top.section("tls"));
    Path ca = tls.get("ca").existingFile();
    Path certificate = tls.get("certificate").existingFile();
    Path key = tls.get("key").existingFile();
    LinkSecurity security = tls.value().blamed(() -> MutualTls.load(ca, certificate, key, party));
    return new Endpoint(listen, advertise, security, false);
  }

  private Address guarded(ConfigValue value, Address address) {
    if (!address.isLoopback() && !mayLeaveLoopback()) {
      throw value.error(
          address
              + " is beyond loopback, where links without TLS can be read and forged. Add 'tls: {ca, certificate, key}' ('saddlemesh certs' makes the files), or 'plaintext: true' on a network that you trust");
    }
    return address;
  }

  private boolean mayLeaveLoopback() {
    return plaintext() || top.has("tls");
  }

  private boolean plaintext() {
    return FileKeys.PLAINTEXT.read(top);
  }
}
