package io.saddlemesh.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which proxy the settings choose. Nothing here is looked up or dialled. */
class HttpProxyTest {
  private static final Address HUB = new Address("hub.example.org", 7000);

  private final Properties java = new Properties();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hub.example.org:7000 | ''                    | true
          localhost:7000       | ''                    | false
          127.0.0.2:7000       | ''                    | false
          [::1]:7000           | ''                    | false
          hub.example.org:7000 | *                     | false
          hub.example.org:7000 | a.test, .Example.org  | false
          hub.example.org:7000 | *.example.org         | false
          hub.example.org:7000 | ample.org             | true
          hub.example.org:7000 | hub.example.org:7000  | false
          hub.example.org:7000 | hub.example.org:443   | true
          192.0.2.130:7000     | 192.0.2.128/25        | false
          192.0.2.127:7000     | 192.0.2.128/25        | true
          [2001:db8::1]:7000   | 2001:db8::/32         | false
          """)
  void skipsLoopbackAndWhatNoProxyLists(String to, String list, boolean proxied) {
    Map<String, String> environment = Map.of("HTTPS_PROXY", "proxy.test:3128", "NO_PROXY", list);

    assertThat(HttpProxy.of(Address.parse(to), environment, java) != null).isEqualTo(proxied);
  }

  @Test
  void javasPropertiesComeFirst() {
    Map<String, String> environment = Map.of("https_proxy", "http://second.test/");
    assertThat(HttpProxy.of(HUB, environment, java).address).hasToString("second.test:80");

    java.putAll(Map.of("https.proxyHost", "first.test", "https.proxyPort", "8080"));
    assertThat(HttpProxy.of(HUB, environment, java).address).hasToString("first.test:8080");

    java.put("http.nonProxyHosts", "a.test|*.example.org");
    assertThat(HttpProxy.of(HUB, environment, java)).isNull();
  }

  @Test
  void decodesAPasswordAndNeverShowsIt() {
    HttpProxy proxy = HttpProxy.of(HUB, Map.of("HTTPS_PROXY", "http://me:a%40+b@p.test:1"), java);
    assertThat(
            proxy
                .tunnel(new InetSocketAddress(InetAddress.getLoopbackAddress(), 1), HUB)
                .getPassword())
        .isEqualTo("a@+b");

    assertThatThrownBy(
            () -> HttpProxy.of(HUB, Map.of("HTTPS_PROXY", "socks5://me:secret@p.test:1"), java))
        .hasMessageContaining("must have the form http://")
        .hasMessageNotContaining("secret");
  }
}
