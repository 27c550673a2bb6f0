package io.saddlemesh.optim.sites;

import io.saddlemesh.common.RecordCodec;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/**
 * A kind of question that the root can put to all agents. It defines how an agent computes its
 * answer, and how two answers are combined. An array must not be changed once it is part of a
 * question or an answer.
 *
 * @param subject a word or two for the audit log. With the question's type, it identifies the query
 * @param isSum whether answers are only added up, which is what masks allow
 */
public record Query<Q extends Record, A extends Record>(
    String subject,
    Class<Q> questionType,
    Class<A> answerType,
    BiFunction<Site, Q, A> answer,
    Merge<A> merge,
    boolean isSum) {

  /** Joins the answers of two groups of agents, at the given agent. */
  public interface Merge<A> {
    A apply(Site site, A first, A second);
  }

  /** A question or an answer without content. */
  public record Nothing() {}

  /** A question or an answer that is one array. */
  public record Vector(double[] values) {}

  /** A query whose answers have the same shape at every agent, and are added entry by entry. */
  public static <Q extends Record, A extends Record> Query<Q, A> sum(
      String subject, Class<Q> questionType, Class<A> answerType, BiFunction<Site, Q, A> answer) {
    Merge<A> sum = (site, first, second) -> RecordCodec.sum(first, second);
    return new Query<>(subject, questionType, answerType, answer, sum, true);
  }

  /** A query whose answers are joined in another way, so that it cannot be masked. */
  public static <Q extends Record, A extends Record> Query<Q, A> merged(
      String subject,
      Class<Q> questionType,
      Class<A> answerType,
      BiFunction<Site, Q, A> answer,
      Merge<A> merge) {
    return new Query<>(subject, questionType, answerType, answer, merge, false);
  }

  /** A query that only tells the agents something. All of them act on it in the same round. */
  public static <Q extends Record> Query<Q, Nothing> notice(
      String subject, Class<Q> type, BiConsumer<Site, Q> action) {
    return sum(
        subject,
        type,
        Nothing.class,
        (site, content) -> {
          action.accept(site, content);
          return new Nothing();
        });
  }

  /** The number that stands for this query in messages and checkpoints. */
  public int id() {
    return 31 * subject.hashCode() + questionType.getSimpleName().hashCode();
  }
}
