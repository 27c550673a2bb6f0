package io.saddlemesh.agent.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TreeAllReduceTest {
  private static final double[] BODY = {7, 8};

  /** Adds up the agents' numbers, and notes every total that it is told. */
  private record Census(double own, List<Double> told) implements Reduction {
    @Override
    public String subject() {
      return "census";
    }

    @Override
    public double[][] opening() {
      return new double[][] {{0}};
    }

    @Override
    public double[][] answer(double[][] question) {
      told.add(question[0][0]);
      return new double[][] {{own + question[0][0]}};
    }

    @Override
    public double[][] merge(double[][] first, double[][] second) {
      return new double[][] {{first[0][0] + second[0][0]}};
    }

    @Override
    public double[][] decide(double[][] question, double[][] total) {
      return total;
    }
  }

  private final Census atRoot = new Census(1, new ArrayList<>());
  private final Census atLeaf = new Census(2, new ArrayList<>());
  private final TreeAllReduce root = allReduce(0, TreeRelation.CHILD, atRoot);
  private final TreeAllReduce leaf = allReduce(1, TreeRelation.PARENT, atLeaf);

  private static TreeAllReduce allReduce(int depth, TreeRelation other, Reduction reduction) {
    List<Place.Neighbour> neighbours = List.of(new Place.Neighbour("other", 1 - depth, 1, other));
    return new TreeAllReduce(
        new Place(depth, neighbours, depth, new Place.GraphStats(2, 1, 1, 1, 2, 2)),
        List.of(reduction));
  }

  private void round() {
    double[][] up = {leaf.message(0, BODY)};
    double[][] down = {root.message(0, BODY)};
    root.receive(up, BODY.length);
    leaf.receive(down, BODY.length);
  }

  @Test
  void allAgentsHearEachTotalInTheSameRound() {
    for (int round = 0; round < 5; round++) {
      round();
      assertThat(atLeaf.told()).isEqualTo(atRoot.told());
    }
    assertThat(atRoot.told()).containsExactly(0.0, 3.0, 9.0);
  }

  @Test
  void aMessageOfTheWrongShapeDoesNotFit() {
    assertThat(root.fits(0, new double[] {7, 8, 0}, 2)).isFalse();
    round();
    double[] due = leaf.message(0, BODY);
    assertThat(root.fits(0, due, 2)).isTrue();
    assertThat(root.fits(0, BODY, 2)).isFalse();
    assertThat(root.fits(0, Arrays.copyOf(due, due.length - 1), 2)).isFalse();
    assertThat(root.fits(0, new double[] {7, 8, Double.NaN}, 2)).isFalse();
  }
}
