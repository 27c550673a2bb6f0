package io.saddlemesh.agent.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TreeAllReduceTest {
  private static final double[] BODY = {7, 8};

  record Amount(double value) {}

  /** An agent that adds its own number to each question, until the total passes 20. */
  private static final class Agent {
    final List<Double> told = new ArrayList<>();
    final QueryRunner runner;
    final TreeAllReduce allReduce;
    private final Query<Amount, Amount> census;
    private final double first;

    Agent(int depth, double first, String subject) {
      this.first = first;
      census =
          Query.sum(
              subject,
              Amount.class,
              Amount.class,
              (site, asked) -> {
                told.add(asked.value());
                return new Amount(1 + depth + asked.value());
              });
      TreeRelation other = depth == 0 ? TreeRelation.CHILD : TreeRelation.PARENT;
      List<Place.Neighbour> neighbours = List.of(new Place.Neighbour("other", 1 - depth, 1, other));
      Place place = new Place(depth, neighbours, depth, new Place.GraphStats(2, 1, 1, 1, 2, 2));
      Plan plan = new Plan(MethodSpec.DEFAULT, 1e-7, Layout.numbered(1), place);
      runner = new QueryRunner(plan, new Site(null, new double[1]), List.of(census), this::count);
      allReduce = new TreeAllReduce(place, runner);
    }

    private Verdict count(Sites sites) {
      Amount total =
          sites.iterate(new Amount(first), n -> n.value() > 20, n -> sites.ask(census, n));
      return new Verdict(Status.CONVERGED, "", new double[] {total.value()}, 0, 1);
    }
  }

  private final Agent root = new Agent(0, 0, "census");
  private Agent leaf = new Agent(1, 0, "census");

  private void round() {
    double[][] up = {leaf.allReduce.message(0, BODY)};
    double[][] down = {root.allReduce.message(0, BODY)};
    root.allReduce.receive(up, BODY.length);
    leaf.allReduce.receive(down, BODY.length);
  }

  @Test
  void allAgentsHearEachTotalAndTheVerdictInTheSameRound() {
    for (int round = 0; round < 7; round++) {
      assertThat(leaf.runner.verdict()).isNull();
      round();
      assertThat(leaf.told).isEqualTo(root.told);
    }
    assertThat(root.told).containsExactly(0.0, 3.0, 9.0);
    assertThat(leaf.runner.verdict().x()).containsExactly(21);
    assertThat(root.runner.verdict().x()).containsExactly(21);
  }

  @Test
  void aMessageOfTheWrongShapeDoesNotFit() {
    assertThat(root.allReduce.fits(0, new double[] {7, 8, 0}, 2)).isFalse();
    round();
    double[] due = leaf.allReduce.message(0, BODY);
    assertThat(root.allReduce.fits(0, due, 2)).isTrue();
    assertThat(root.allReduce.fits(0, BODY, 2)).isFalse();
    assertThat(root.allReduce.fits(0, Arrays.copyOf(due, due.length - 1), 2)).isFalse();
    assertThat(root.allReduce.fits(0, new double[] {7, 8, Double.NaN}, 2)).isFalse();
    round();
    double[] down = root.allReduce.message(0, BODY);
    assertThat(leaf.allReduce.fits(0, down, 2)).isTrue();
    assertThat(leaf.allReduce.fits(0, Arrays.copyOf(down, down.length + 1), 2)).isFalse();
  }

  @Test
  void agentsThatOpenWithDifferentQuestionsAreNotAddedUp() {
    leaf = new Agent(1, 5, "census");
    round();
    assertThatThrownBy(this::round).isInstanceOf(RunFailedException.class);
  }

  @Test
  void anAgentAnswersOnlyTheQueriesOfItsPlan() {
    round();
    round();
    double[][] down = {root.allReduce.message(0, BODY)};
    Agent stranger = new Agent(1, 0, "other");
    stranger.allReduce.receive(new double[][] {BODY}, BODY.length);
    stranger.allReduce.receive(new double[][] {BODY}, BODY.length);
    assertThatThrownBy(() -> stranger.allReduce.receive(down, BODY.length))
        .hasMessageContaining("does not allow");
  }
}
