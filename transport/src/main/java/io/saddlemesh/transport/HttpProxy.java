package io.saddlemesh.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.HttpConnectProxiedSocketAddress;
import io.grpc.netty.shaded.io.netty.util.NetUtil;
import io.saddlemesh.common.BadInputException;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP proxy, through which a link is tunnelled by CONNECT. The proxy looks the host up, and TLS
 * runs from end to end inside the tunnel.
 */
final class HttpProxy {
  private static final int HTTP_PORT = 80;

  /** Java's default for {@code https.proxyPort}. */
  private static final String HTTPS_PORT = "443";

  private static final Pattern URL =
      Pattern.compile(
          "(?i)(?:http://)?(?:(?<user>[^:/]*)(?::(?<password>(?!//).*))?@)?(?<host>[\\w.-]+|\\[[^]]+])(?::(?<port>\\d+))?/?");

  final Address address;
  private final @Nullable String user;
  private final @Nullable String password;

  private HttpProxy(Address address, @Nullable String user, @Nullable String password) {
    this.address = address;
    this.user = user;
    this.password = password;
  }

  /**
   * The proxy for a host: that of Java's properties, or else that of the environment. Null if the
   * host is dialled directly, as loopback always is. No name is looked up.
   *
   * @throws BadInputException if the setting cannot be used; the message never holds a password
   */
  static @Nullable HttpProxy of(Address to, Map<String, String> environment, Properties java) {
    String host = to.host().toLowerCase(Locale.ROOT);
    if (to.isLoopback()
        || to.isWildcard()
        || host.endsWith(".localhost")
        || Stream.of(variable(environment, "no_proxy").split("[,\\s]+"))
            .anyMatch(entry -> excludes(entry.toLowerCase(Locale.ROOT), host, to.port()))
        || Stream.of(java.getProperty("http.nonProxyHosts", "").split("\\|"))
            .map(glob -> "(?i)" + Pattern.quote(glob.strip()).replace("*", "\\E.*\\Q"))
            .anyMatch(host::matches)) {
      return null;
    }
    String named = java.getProperty("https.proxyHost", "");
    if (!named.isEmpty()) {
      return new HttpProxy(
          Address.parse(named + ":" + java.getProperty("https.proxyPort", HTTPS_PORT)),
          java.getProperty("https.proxyUser"),
          java.getProperty("https.proxyPassword"));
    }
    String url = variable(environment, "https_proxy");
    return url.isEmpty() ? null : parse(url);
  }

  /** The tunnel to a host, through one of the proxy's addresses. */
  HttpConnectProxiedSocketAddress tunnel(InetSocketAddress proxy, Address to) {
    return HttpConnectProxiedSocketAddress.newBuilder()
        .setProxyAddress(proxy)
        .setTargetAddress(InetSocketAddress.createUnresolved(to.host(), to.port()))
        .setUsername(user)
        .setPassword(user != null && password == null ? "" : password)
        .build();
  }

  /** As in curl, the name in lower case comes first. */
  private static String variable(Map<String, String> environment, String name) {
    String lower = environment.getOrDefault(name, "").strip();
    return lower.isEmpty()
        ? environment.getOrDefault(name.toUpperCase(Locale.ROOT), "").strip()
        : lower;
  }

  private static HttpProxy parse(String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw new BadInputException(
          "HTTPS_PROXY must have the form http://[USER:PASSWORD@]HOST:PORT");
    }
    String port = parts.group("port");
    return new HttpProxy(
        Address.parse(parts.group("host") + ":" + (port == null ? HTTP_PORT : port)),
        decoded(parts.group("user")),
        decoded(parts.group("password")));
  }

  /**
   * Decodes percent escapes. A plus sign, or a percent sign that begins none, stands for itself.
   */
  private static @Nullable String decoded(@Nullable String text) {
    return text == null
        ? null
        : URLDecoder.decode(
            text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  /** Whether an entry of NO_PROXY covers a host: *, a domain, an address or a CIDR block. */
  private static boolean excludes(String entry, String host, int port) {
    if (entry.matches("[^/]+/\\d{1,3}")) {
      String[] block = entry.split("/", 2);
      byte[] network = NetUtil.createByteArrayFromIpAddressString(block[0]);
      byte[] own = NetUtil.createByteArrayFromIpAddressString(host);
      return network != null
          && own != null
          && network.length == own.length
          && new BigInteger(1, network).xor(new BigInteger(1, own)).bitLength()
              <= Byte.SIZE * own.length - Integer.parseInt(block[1]);
    }
    String domain = entry.replaceFirst(":" + port + "$", "").replaceAll("^\\*?\\.|[\\[\\]]", "");
    return entry.equals("*")
        || host.equals(domain)
        || (!domain.isEmpty() && host.endsWith("." + domain));
  }
}
