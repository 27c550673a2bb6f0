package io.saddlemesh.agent.node;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.ToAgent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Who must be in a run for an agent to take part: the keys {@code accept.sites} and {@code
 * accept.root}.
 *
 * @param sites the sites that must all take part with rows; empty for no such rule
 * @param roots the agents that may be the root; empty for any
 */
public record RequiredParties(List<String> sites, List<String> roots) {
  public static final RequiredParties NONE = new RequiredParties(List.of(), List.of());

  /** The rules in words, each after a comma. */
  String describe() {
    return (sites.isEmpty() ? "" : ", only with the sites [" + Text.list(sites, 12) + "]")
        + (roots.isEmpty() ? "" : ", a root among [" + Text.list(roots, 12) + "]");
  }

  /** The rule that a run breaks, if any. {@link MaskKeyExchange} checks the keys and the root. */
  Optional<String> violation(ToAgent.Start start) {
    List<String> missing = new ArrayList<>(sites);
    start.keys().stream().filter(MaskKey::hasRows).map(MaskKey::agent).forEach(missing::remove);
    if (!missing.isEmpty()) {
      return Optional.of(
          "accept.sites requires rows from " + Text.list(missing, 12) + ", but the run has none");
    }
    if (roots.isEmpty() || roots.contains(start.root())) {
      return Optional.empty();
    }
    return Optional.of(
        start.root().isEmpty()
            ? "the plan names no root, but accept.root is set; the coordinator must upgrade"
            : "the plan makes "
                + start.root()
                + " the root, who is not in accept.root; the organiser can set graph.root to one of "
                + Text.list(roots, 12));
  }
}
