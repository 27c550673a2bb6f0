package io.saddlemesh.coordinator.clock.members;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.coordinator.result.GraphChange;
import io.saddlemesh.protocol.layout.Layout;
import java.util.List;
import java.util.stream.Stream;

/**
 * A stretch of a run in which the graph stays the same. Multipliers, sums over the tree and
 * certificates hold for one graph only, so in each view the method begins again from the agents'
 * latest estimates, and checkpoints of different views are never mixed.
 *
 * <p>Released checkpoints hold exactly these components, in this order.
 *
 * @param id 0 for the first, whose iterates follow from the problem alone; otherwise random
 * @param round the last round before it
 * @param exchangesBefore those of the rounds up to there
 * @param phases the exchanges in each of its rounds
 * @param variables a hash of the variables' names; empty if they are not known
 * @param changes all that lead from the given graph to its own
 */
public record View(
    long id,
    long round,
    long exchangesBefore,
    long phases,
    String variables,
    List<GraphChange> changes) {
  public static final View FIRST = new View(0, 0, 0, 0, "", List.of());

  /** The exchanges up to one of its rounds. */
  public long exchanges(long upTo) {
    return exchangesBefore + Math.max(0, upTo - round) * phases;
  }

  /** The view that follows, from one of this one's rounds or from round 0. */
  public View next(long newId, long from, List<GraphChange> more) {
    List<GraphChange> all =
        Stream.concat(
                changes.stream().map(change -> change.at(Math.min(change.round(), from))),
                more.stream().map(change -> change.at(from)))
            .toList();
    return new View(newId, from, from == 0 ? 0 : exchanges(from), phases, variables, all);
  }

  public View with(long newPhases, Layout layout) {
    return new View(id, round, exchangesBefore, newPhases, hash(layout), changes);
  }

  /** Whether its trace and estimates are in these variables. */
  public boolean isIn(Layout layout) {
    return variables.equals(hash(layout));
  }

  private static String hash(Layout layout) {
    StateWriter out = new StateWriter();
    out.putInt(layout.dimension());
    layout.names().forEach(out::putString);
    return Hashes.of(out.toBytes());
  }
}
