package io.saddlemesh.coordinator.result;

import io.saddlemesh.common.Text;
import java.util.List;

/**
 * A change of the graph during a run.
 *
 * <p>Released checkpoints hold exactly these components, in this order.
 *
 * @param round the last round before the change
 * @param kind one of the constants here
 * @param agents the two ends of a link, or the agents that left or joined
 */
public record GraphChange(long round, String kind, List<String> agents) {
  public static final String LINK_DROPPED = "link-dropped";
  public static final String LEFT = "left";
  public static final String JOINED = "joined";

  public GraphChange at(long other) {
    return new GraphChange(other, kind, agents);
  }

  /** The change as a clause. */
  public String describe() {
    return switch (kind) {
      case LINK_DROPPED -> "the link between " + String.join(" and ", agents) + " was dropped";
      case LEFT -> Text.list(agents, 8) + (agents.size() == 1 ? " was" : " were") + " left out";
      default -> Text.list(agents, 8) + " joined";
    };
  }
}
