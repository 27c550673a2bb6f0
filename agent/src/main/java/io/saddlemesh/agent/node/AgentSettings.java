package io.saddlemesh.agent.node;

import io.saddlemesh.protocol.MetricKind;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An agent, apart from where it runs.
 *
 * @param patience how long it goes on without a coordinator
 * @param neighbours the only neighbours that it accepts in a plan; null for any
 * @param metric the most revealing metric that it accepts; null for any
 */
public record AgentSettings(
    String name,
    Party party,
    Duration patience,
    @Nullable Set<String> neighbours,
    @Nullable MetricKind metric) {
  public static final Duration DEFAULT_PATIENCE = Duration.ofMinutes(5);

  public static AgentSettings of(String name, Party party) {
    return new AgentSettings(name, party, DEFAULT_PATIENCE, null, null);
  }
}
