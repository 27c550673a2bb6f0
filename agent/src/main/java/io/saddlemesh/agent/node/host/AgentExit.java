package io.saddlemesh.agent.node.host;

import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an agent ended.
 *
 * @param refused whether it and the coordinator would not have each other
 * @param x the point that the run reported; empty if there is none
 * @param layout the names of its variables
 * @param verdict the agents' own conclusion; null if this process saw none
 * @param solvers as the coordinator named them; empty if it did not
 * @param coverage a sentence on the agents that the run left out; empty if there are none
 * @param root the agent that added up the totals; empty if it is not known
 * @param warnings all that this agent knows of, its own included
 */
public record AgentExit(
    Status status,
    boolean refused,
    String explanation,
    double[] x,
    Layout layout,
    Caveats caveats,
    @Nullable Verdict verdict,
    List<SolverAttempt> solvers,
    String coverage,
    String root,
    List<String> warnings) {
  public static AgentExit of(Status status, String explanation) {
    return new AgentExit(
        status,
        false,
        explanation,
        new double[0],
        Layout.numbered(0),
        Caveats.NONE,
        null,
        List.of(),
        "",
        "",
        List.of());
  }

  public static AgentExit refusal(String explanation) {
    return new AgentExit(
        Status.FAILED,
        true,
        explanation,
        new double[0],
        Layout.numbered(0),
        Caveats.NONE,
        null,
        List.of(),
        "",
        "",
        List.of());
  }

  /** The exit code, which is 0 for every run that came to an end of its own. */
  public int code() {
    if (refused) {
      return 2;
    }
    return status.isCutShort() ? status.exitCode() : 0;
  }
}
