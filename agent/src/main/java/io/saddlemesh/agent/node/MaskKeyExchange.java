package io.saddlemesh.agent.node;

import io.saddlemesh.agent.mask.MaskKeyPair;
import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part in agreeing the keys of a masked generation. The coordinator hands the public
 * keys round, so each is signed with its site's TLS key, and the agent checks the list for itself.
 */
final class MaskKeyExchange {
  private final PeerMessage.Hello hello;
  private final @Nullable Signer signer;
  private final MaskKeyPair pair = new MaskKeyPair();
  private final MaskKey own;

  MaskKeyExchange(PeerMessage.Hello hello, boolean hasRows, @Nullable Signer signer) {
    this.hello = hello;
    this.signer = signer;
    byte[] key = pair.publicKey();
    own =
        new MaskKey(
            hello.agent(),
            hasRows,
            key,
            signer == null ? List.of() : signer.certificates(),
            signer == null ? new byte[0] : signer.sign(statement(hello.agent(), hasRows, key)));
  }

  MaskKey own() {
    return own;
  }

  private byte[] statement(String agent, boolean hasRows, byte[] key) {
    return MaskKey.statement(hello.run(), hello.generation(), agent, hasRows, key);
  }

  /**
   * Checks a masked plan and its keys, and returns who has signed each.
   *
   * @throws BadInputException with a cause that the organiser may hear
   */
  List<AuditLog.Linked> verify(Plan plan, String root, List<MaskKey> keys) {
    Place place = plan.place();
    long withRows = keys.stream().filter(MaskKey::hasRows).count();
    Optional<String> obstacle =
        MaskingRules.obstacle(keys.size())
            .or(() -> MaskingRules.obstacle(plan.layout().dimension(), withRows));
    if (obstacle.isPresent()) {
      throw new BadInputException(obstacle.get());
    }
    List<String> names = keys.stream().map(MaskKey::agent).toList();
    if (Set.copyOf(names).size() != keys.size()
        || keys.size() != place.graph().agents()
        || names.indexOf(own.agent()) != place.index()
        || !names.contains(own.agent())
        || !Arrays.equals(keys.get(place.index()).key(), own.key())
        || place.neighbours().stream()
            .anyMatch(each -> names.indexOf(each.name()) != each.index())) {
      throw new BadInputException("the keys for masks are not those of the plan's agents");
    }
    boolean hasParent =
        place.neighbours().stream().anyMatch(each -> each.relation() == Place.TreeRelation.PARENT);
    boolean isRoot = root.equals(own.agent());
    if (!names.contains(root) || isRoot == hasParent || isRoot != (place.depth() == 0)) {
      throw new BadInputException("the plan's spanning tree does not have the root that it names");
    }
    List<AuditLog.Linked> sites =
        keys.stream().map(key -> new AuditLog.Linked(key.agent(), signedBy(key))).toList();
    requireDistinctCertificates(sites);
    return sites;
  }

  /** A certificate may hold several names, but its holder is one party. */
  private static void requireDistinctCertificates(List<AuditLog.Linked> sites) {
    Map<PartyCertificate, String> holders = new HashMap<>();
    for (AuditLog.Linked site : sites) {
      String first =
          site.certificate() == null ? null : holders.put(site.certificate(), site.peer());
      if (first != null) {
        throw new BadInputException(
            MaskingRules.refusal(
                first
                    + " and "
                    + site.peer()
                    + " have the same certificate, so they are one party; give each site its own"));
      }
    }
  }

  private @Nullable PartyCertificate signedBy(MaskKey key) {
    try {
      return signer == null
          ? null
          : signer.verify(
              key.agent(),
              key.certificates(),
              statement(key.agent(), key.hasRows(), key.key()),
              key.signature());
    } catch (RunFailedException e) {
      throw new BadInputException(
          "the key for masks that is said to be "
              + key.agent()
              + "'s is refused: "
              + e.getMessage(),
          e);
    }
  }

  /**
   * The masks of a plan that has been verified. They can be had only once. They cancel only if all
   * agents were told the same root, and that agent has checked that it has no parent.
   */
  PairwiseMasks masks(Plan plan, String root, List<MaskKey> keys) {
    return pair.agree(
        keys.stream().map(MaskKey::key).toList(),
        plan.place().index(),
        meaning(plan.layout(), root));
  }

  /** The root, and what the variables and targets stand for, which are part of every question. */
  private static byte[] meaning(Layout layout, String root) {
    StateWriter out = new StateWriter();
    out.putString(root);
    out.putInt(layout.dimension());
    Layout.Data data = layout.data();
    if (data != null) {
      out.putInt(data.firstIndex());
      List<List<String>> lists =
          new ArrayList<>(List.of(data.coding().positives(), data.design().classes()));
      for (Offer.Column column : data.columns()) {
        lists.add(List.of(column.name()));
        lists.add(column.levels());
      }
      for (List<String> list : lists) {
        out.putInt(list.size());
        list.forEach(out::putString);
      }
    }
    return out.toBytes();
  }
}
