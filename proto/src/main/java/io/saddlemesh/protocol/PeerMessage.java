package io.saddlemesh.protocol;

/** What neighbours send each other. */
public sealed interface PeerMessage {
  /** Opens a link, from each end. */
  record Hello(String agent, long run, long generation) implements PeerMessage {
    public boolean isOfSameGeneration(Hello other) {
      return run == other.run && generation == other.generation;
    }
  }

  /** One agent's part of one exchange, after {@code round} updates. */
  record Frame(long run, long generation, long round, int phase, double[] values)
      implements PeerMessage {}

  /** Leading values of the next frame. Only a transport that splits long frames sees these. */
  record Part(double[] values) implements PeerMessage {}

  /** Shows that an idle link lives. */
  record Heartbeat() implements PeerMessage {}
}
