package io.saddlemesh.agent.tree;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries all-reduces round the spanning tree, one level a round, without an exchange of its own.
 *
 * <p>All agents answer in the same round. The answers climb for as many rounds as the tree is high,
 * and are merged on the way. The root decides, and its next questions descend for as long again.
 */
public final class TreeAllReduce implements AllReduce, RecordState<TreeAllReduce.State> {
  /** All that a checkpoint holds of an all-reduce under way. */
  public record State(
      long rounds, long clock, List<double[][]> questions, List<double[][]> answers) {}

  private final Place place;
  private final QueryRunner runner;
  private final int height;
  private final int restDivisor;
  private long rounds;

  /** The rounds since the last answer; −1 before the first. */
  private long clock = -1;

  // Their parts may be as long as x, so they are copied only into messages.
  private List<double[][]> questions = List.of();
  private List<double[][]> answers = List.of();

  /** All-reduces follow each other at once. */
  public TreeAllReduce(Place place, QueryRunner runner) {
    this(place, runner, 0);
  }

  /** After k rounds an all-reduce lasts at least k/restDivisor rounds, unless the divisor is 0. */
  public TreeAllReduce(Place place, QueryRunner runner, int restDivisor) {
    this.place = place;
    this.runner = runner;
    this.restDivisor = restDivisor;
    height = place.graph().height();
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public double[] message(int neighbour, double[] body) {
    List<double[][]> load = dueTo(neighbour);
    return load.isEmpty() ? body : PackedArrays.append(body, load);
  }

  @Override
  public List<Payload> contents(int neighbour) {
    boolean up = place.neighbours().get(neighbour).relation() == TreeRelation.PARENT;
    List<Payload> contents = new ArrayList<>();
    List<double[][]> load = dueTo(neighbour);
    for (int k = 0; k < load.size(); k++) {
      String kind = runner.subject(questions.get(k)) + (up ? ".sums" : ".question");
      contents.add(Payload.packed(kind, load.get(k)));
    }
    if (!load.isEmpty()) {
      contents.add(Payload.GROUP_COUNT);
    }
    return contents;
  }

  private List<double[][]> dueTo(int neighbour) {
    TreeRelation relation = place.neighbours().get(neighbour).relation();
    if (relation == TreeRelation.PARENT && clock == height - place.depth()) {
      return answers;
    }
    return relation == TreeRelation.CHILD && clock == height + place.depth()
        ? questions
        : List.of();
  }

  @Override
  public boolean fits(int neighbour, double[] message, int bodyLength) {
    if (!isDueFrom(neighbour)) {
      return message.length == bodyLength;
    }
    int count = PackedArrays.groupCount(message, bodyLength);
    boolean fromChild = place.neighbours().get(neighbour).relation() == TreeRelation.CHILD;
    return fromChild ? count == questions.size() : count > 0;
  }

  private boolean isDueFrom(int neighbour) {
    return switch (place.neighbours().get(neighbour).relation()) {
      case CHILD -> clock == height - place.depth() - 1;
      case PARENT -> clock == height + place.depth() - 1;
      case NONE -> false;
    };
  }

  @Override
  public boolean isIdle() {
    return restDivisor == 0
        && clock >= 0
        && clock != height - place.depth() - 1
        && clock + 1 < 2L * height;
  }

  @Override
  public void receive(double[][] messages, int bodyLength) {
    for (int n = 0; n < messages.length; n++) {
      if (isDueFrom(n)) {
        double[][][] load = PackedArrays.groups(messages[n], bodyLength);
        if (place.neighbours().get(n).relation() == TreeRelation.PARENT) {
          questions = List.of(load);
        } else {
          answers = runner.merge(questions, answers, load);
        }
      }
    }
    rounds++;
    if (clock < 0) {
      questions = runner.opening();
    } else if (++clock == Math.max(height, 1) && place.depth() == 0) {
      questions = runner.decide(answers);
    }
    long length = Math.max(2L * height, restDivisor == 0 ? 1 : Math.max(1, rounds / restDivisor));
    if (clock < 0 || clock >= length) {
      clock = 0;
      answers = runner.answer(questions);
    }
  }

  @Override
  public State state() {
    return new State(rounds, clock, questions, answers);
  }

  @Override
  public void resume(State state) {
    rounds = state.rounds();
    clock = state.clock();
    questions = state.questions();
    answers = state.answers();
  }
}
