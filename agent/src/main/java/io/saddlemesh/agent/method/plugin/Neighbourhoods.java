package io.saddlemesh.agent.method.plugin;

import io.saddlemesh.api.method.Neighbour;
import io.saddlemesh.protocol.plan.Arcs;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Whom an agent hears, and who hears it, in each round. The keys of the maps are positions in
 * {@link Place#neighbours}, which has the neighbours of all rounds and both directions.
 */
final class Neighbourhoods {
  private record Ends(SortedMap<Integer, Neighbour> in, SortedMap<Integer, Neighbour> out) {}

  private final List<Ends> graphs = new ArrayList<>();
  private final boolean directed;

  Neighbourhoods(Plan plan) {
    Arcs arcs = plan.place().arcs();
    List<Place.Neighbour> all = plan.place().neighbours();
    directed = arcs.directed();
    for (int t = 0; t < arcs.graphs(); t++) {
      graphs.add(new Ends(new TreeMap<>(), new TreeMap<>()));
    }
    for (int n = 0; arcs.equals(Arcs.NONE) && n < all.size(); n++) {
      Neighbour both = new Neighbour(all.get(n).name(), all.get(n).weight(), plan.degrees().get(n));
      in(1).put(n, both);
      out(1).put(n, both);
    }
    for (Arcs.Arc arc : arcs.list()) {
      Ends ends = graphs.get(arc.graph());
      Neighbour end = new Neighbour(all.get(arc.neighbour()).name(), arc.weight(), arc.outDegree());
      (arc.incoming() ? ends.in() : ends.out()).put(arc.neighbour(), end);
    }
  }

  /** Those that the agent hears in a round, counted from 1. */
  SortedMap<Integer, Neighbour> in(long round) {
    return ends(round).in();
  }

  /** Those that hear the agent in a round. */
  SortedMap<Integer, Neighbour> out(long round) {
    return ends(round).out();
  }

  private Ends ends(long round) {
    return graphs.get((int) ((round - 1) % graphs.size()));
  }

  /** The Metropolis weight of a sender, or on a directed graph the weight of an equal average. */
  double mixingWeight(long round, Neighbour sender) {
    return 1.0 / (1 + Math.max(in(round).size(), directed ? 0 : sender.outDegree()));
  }
}
