package io.saddlemesh.agent.node;

import java.time.Duration;

/**
 * An agent, apart from where it runs.
 *
 * @param patience how long it goes on without a coordinator
 */
public record AgentSettings(String name, Party party, Duration patience, PlanPolicy accepts) {
  public static final Duration DEFAULT_PATIENCE = Duration.ofMinutes(5);

  public AgentSettings with(Party other) {
    return new AgentSettings(name, other, patience, accepts);
  }

  public static AgentSettings of(String name, Party party) {
    return new AgentSettings(name, party, DEFAULT_PATIENCE, PlanPolicy.ANY);
  }
}
