package io.saddlemesh.agent.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.agent.mask.FixedPoint;
import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an agent makes of the keys that the coordinator hands it. */
class MaskKeyExchangeTest {
  /**
   * Signs by prefixing its name, which only the tests' own parties do. NAME-too has the certificate
   * of NAME.
   */
  private record NameSigner(String name) implements Signer {
    @Override
    public List<byte[]> certificates() {
      return List.of();
    }

    @Override
    public byte[] sign(byte[] statement) {
      return (name + Hashes.of(statement)).getBytes(UTF_8);
    }

    @Override
    public PartyCertificate verify(
        String party, List<byte[]> certificates, byte[] statement, byte[] signature) {
      if (!Arrays.equals(signature, new NameSigner(party).sign(statement))) {
        throw new RunFailedException("its signature does not match");
      }
      return new PartyCertificate(party.replace("-too", ""), "", "");
    }
  }

  private final MaskKeyExchange own = exchange("a", 1, true);
  private String root = "a";
  private final MaskKey b = exchange("b", 1, true).own();
  private final MaskKey c = exchange("c", 1, true).own();

  private static MaskKeyExchange exchange(String name, long generation, boolean hasRows) {
    return new MaskKeyExchange(
        new PeerMessage.Hello(name, 7, generation), hasRows, new NameSigner(name));
  }

  private List<AuditLog.Linked> verify(MaskKey... keys) {
    Place place =
        new Place(
            0,
            List.of(new Place.Neighbour("b", 1, 1, Place.TreeRelation.CHILD)),
            0,
            new Place.GraphStats(3, 2, 2, 2, 1, 3));
    return own.verify(
        new Plan(MethodSpec.DEFAULT, 1e-7, Layout.numbered(2), place, Privacy.MASKED),
        root,
        List.of(keys));
  }

  @Test
  void takesSignedKeysOfThreeSitesWithRows() {
    assertThat(verify(own.own(), b, c))
        .map(site -> site.certificate().subject())
        .containsExactly("a", "b", "c");
    assertThatThrownBy(() -> verify(own.own(), b, exchange("c", 1, false).own()))
        .hasMessageContaining("three sites with rows");
  }

  @Test
  void refusesAKeyThatIsSwappedStaleOrSaidToHaveRows() {
    MaskKey empty = exchange("c", 1, false).own();
    for (MaskKey third :
        List.of(
            new MaskKey("c", true, b.key(), List.of(), c.signature()),
            exchange("c", 0, true).own(),
            new MaskKey("c", true, empty.key(), List.of(), empty.signature()))) {
      assertThatThrownBy(() -> verify(own.own(), b, third))
          .hasMessageContaining("said to be c's is refused");
    }
  }

  @Test
  void refusesATreeWhoseRootIsNotTheNamedOne() {
    root = "b";
    assertThatThrownBy(() -> verify(own.own(), b, c))
        .hasMessageContaining("does not have the root");
  }

  @ParameterizedTest
  @CsvSource({"2, a, true", "3, a, false", "2, b, false"})
  void masksCancelOnlyAmongAgentsWithTheSameVariablesAndRoot(
      int dimension, String lastRoot, boolean cancel) {
    List<MaskKeyExchange> sites =
        Stream.of("a", "b", "c").map(name -> exchange(name, 1, true)).toList();
    List<MaskKey> keys = sites.stream().map(MaskKeyExchange::own).toList();
    FixedPoint[] format = {FixedPoint.NARROW};
    long[] sum = new long[FixedPoint.NARROW.words()];
    for (int i = 0; i < sites.size(); i++) {
      Place place = new Place(i, List.of(), 0, new Place.GraphStats(3, 2, 2, 2, 1, 3));
      Plan plan =
          new Plan(
              MethodSpec.DEFAULT,
              1e-7,
              Layout.numbered(i == 2 ? dimension : 2),
              place,
              Privacy.MASKED);
      PairwiseMasks.add(
          sum,
          sites
              .get(i)
              .masks(plan, i == 2 ? lastRoot : "a", keys)
              .mask(new double[] {i}, format, 0, new byte[0]),
          format,
          false);
    }
    assertThat(FixedPoint.NARROW.read(sum, 0) == 3).isEqualTo(cancel);
  }

  @Test
  void refusesAListThatIsNotThePlans() {
    MaskKey otherOwn = exchange("a", 1, true).own();
    for (MaskKey[] keys :
        new MaskKey[][] {{own.own(), b, b}, {own.own(), c, b}, {otherOwn, b, c}}) {
      assertThatThrownBy(() -> verify(keys)).hasMessageContaining("not those of the plan's agents");
    }
  }

  @Test
  void refusesOneCertificateUnderTwoNames() {
    assertThatThrownBy(() -> verify(own.own(), b, exchange("b-too", 1, true).own()))
        .hasMessageContaining("b and b-too have the same certificate");
  }
}
