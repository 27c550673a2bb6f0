package io.saddlemesh.protocol.result;

/**
 * One agent's state after some round. A vector that is not to be shared is empty.
 *
 * @param figures the round's statistics; audit logs list them under this component's name
 */
public record Sample(long round, RoundStatistics figures, double[] x, double[] v) {}
