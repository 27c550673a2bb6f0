package io.saddlemesh.agent.method.paper;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Agents that run one of the paper's methods in lockstep. */
final class PaperNetwork {
  final List<PaperMethod> agents = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private final double[][][] inboxes;

  /** Takes the symmetric matrix of the edges' weights. */
  PaperNetwork(
      double[][] weights,
      int diameter,
      MethodSpec spec,
      IntFunction<LocalProblem> problems,
      IntFunction<double[]> starts) {
    int n = weights.length;
    inboxes = new double[n][][];
    for (int i = 0; i < n; i++) {
      List<Place.Neighbour> neighbours = new ArrayList<>();
      for (int j = 0; j < n; j++) {
        if (weights[i][j] > 0) {
          neighbours.add(
              new Place.Neighbour("agent-" + j, j, weights[i][j], Place.TreeRelation.NONE));
        }
      }
      places.add(new Place(i, neighbours, 0, new Place.GraphStats(n, 0, diameter, 0, 0, 0)));
      LocalProblem problem = problems.apply(i);
      agents.add(
          (PaperMethod)
              Methods.create(
                  new Plan(spec, 0, Layout.numbered(problem.dimension()), places.get(i)),
                  problem,
                  starts.apply(i)));
      inboxes[i] = new double[neighbours.size()][];
    }
  }

  static double[][] path(int n) {
    double[][] weights = new double[n][n];
    for (int i = 0; i + 1 < n; i++) {
      weights[i][i + 1] = 1;
      weights[i + 1][i] = 1;
    }
    return weights;
  }

  /** The paper's example, on a ring of ten with its five diameters. Its solution is 5. */
  static PaperNetwork example(MethodSpec spec) {
    double[][] weights = new double[10][10];
    for (int i = 0; i < 10; i++) {
      for (int offset : new int[] {1, 5, 9}) {
        weights[i][(i + offset) % 10] = 1;
      }
    }
    double[] starts = {1, 0, 5, -1, 3, 2, 6, -2, -3, -4};
    return new PaperNetwork(
        weights, 3, spec, i -> exampleProblem(i), i -> new double[] {starts[i]});
  }

  private static LocalProblem exampleProblem(int i) {
    List<Spec<Term>> terms =
        List.of(
            Specs.term("squared-distance", Coordinates.all(2 * (i + 1)), 1), Specs.term("l1", 0.1));
    Spec<Region> box = Specs.set("box", Coordinates.all(i - 19), Coordinates.all(14 - i));
    return LocalProblems.of(1, terms, List.of(box), null);
  }

  void exchange() {
    for (int i = 0; i < inboxes.length; i++) {
      for (int k = 0; k < inboxes[i].length; k++) {
        inboxes[i][k] = agents.get(places.get(i).neighbours().get(k).index()).message(0);
      }
    }
    for (int i = 0; i < inboxes.length; i++) {
      agents.get(i).receive(inboxes[i]);
    }
  }

  PaperNetwork run(int rounds) {
    for (long left = (long) rounds * agents.get(0).phases(); left > 0; left--) {
      exchange();
    }
    return this;
  }

  /** Every agent's estimate of the first variable. */
  double[] estimates() {
    return agents.stream().mapToDouble(agent -> agent.x()[0]).toArray();
  }
}
