package io.saddlemesh.api.method;

/**
 * The agent at the other end of an edge, in the graph of one round.
 *
 * @param name its name
 * @param edgeWeight the weight of the edge
 * @param outDegree the number of agents that hear it, which in an undirected graph is its degree
 */
public record Neighbour(String name, double edgeWeight, int outDegree) {}
