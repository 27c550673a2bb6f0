package io.saddlemesh.optim.sites;

import io.saddlemesh.common.RecordCodec;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The interface through which an algorithm at the root of the spanning tree asks all agents for
 * totals. The algorithm is written as an ordinary sequential function.
 *
 * <p>Every total is recorded in a journal. When the algorithm needs a total that has not arrived,
 * its call is abandoned. Once the total is there, the algorithm is run again from its beginning,
 * and reads the earlier totals from the journal. The journal therefore also serves as its
 * checkpoint. For this replay to work, an algorithm must keep three rules:
 *
 * <ol>
 *   <li>It does the same on the same totals, and changes no array that it did not just make.
 *   <li>A loop that asks questions goes through {@link #iterate}, which keeps only the latest
 *       state, so that only the current iteration is run again. An iteration may change the root's
 *       own {@link Site.Workspace} once it has all its totals.
 *   <li>Its first questions depend on the plan alone. Every agent works them out for itself, which
 *       saves sending them.
 * </ol>
 */
public final class Sites implements Stateful {
  /** A question on its way to the agents, as the arrays of {@link RecordCodec}. */
  public record Question(Query<?, ?> query, double[][] content) {}

  private record Reports(List<SolverProgress> solvers, String diagnosis) {}

  private final Site own;
  private final boolean masked;
  private final JournalEntry journal = new JournalEntry();
  private final Map<String, SolverProgress> solvers = new LinkedHashMap<>();
  private Supplier<String> diagnosis = () -> "";

  // Of the current replay.
  private JournalEntry current = journal;
  private List<double[][]> totals = List.of();
  private List<Question> questions = new ArrayList<>();

  public Sites(Site own, boolean masked) {
    this.own = own;
    this.masked = masked;
  }

  /** The root's own site. */
  public Site own() {
    return own;
  }

  /** Whether only a {@link Query#sum} can be asked. */
  public boolean isMasked() {
    return masked;
  }

  /** Asks all agents, and waits for the total. */
  public <Q extends Record, A extends Record> A ask(Query<Q, A> query, Q question) {
    return send(query, question).get();
  }

  /** Asks without waiting. All that is sent before the next wait shares one all-reduce. */
  public <Q extends Record, A extends Record> Pending<A> send(Query<Q, A> query, Q question) {
    JournalEntry entry = current.next();
    if (entry.slot == JournalEntry.NOT_ASKED) {
      entry.slot = questions.size();
      questions.add(new Question(query, RecordCodec.toArrays(question)));
    } else if (entry.value(query.answerType()) == null) {
      entry.set(RecordCodec.fromArrays(query.answerType(), totals.get(entry.slot)));
    }
    return new Pending<>(entry.value(query.answerType()));
  }

  /** Sends a {@link Query#notice} ahead of the next question, at no cost in time. */
  public <Q extends Record> void tell(Query<Q, Query.Nothing> notice, Q content) {
    send(notice, content);
  }

  /** Takes steps from a state until it is final, and returns that. */
  public <S extends Record> S iterate(S start, Predicate<S> isFinal, UnaryOperator<S> step) {
    JournalEntry entry = current.next();
    @SuppressWarnings("unchecked") // A record's class is final.
    S latest = entry.value((Class<S>) start.getClass());
    S state = latest == null ? start : latest;
    while (!isFinal.test(state)) {
      S before = state;
      state = within(entry, () -> step.apply(before));
      entry.set(state);
    }
    return state;
  }

  /** Runs a part of an algorithm, and keeps only its result, so that it is not run again. */
  public <R extends Record> R once(Class<R> type, Supplier<R> part) {
    JournalEntry entry = current.next();
    R result = entry.value(type);
    if (result == null) {
      result = within(entry, part);
      entry.set(result);
    }
    return result;
  }

  /** Runs a part of an algorithm beside what follows, so that both share their all-reduces. */
  public <R> Pending<R> fork(Supplier<R> part) {
    JournalEntry entry = current.next();
    try {
      return new Pending<>(within(entry, part));
    } catch (Pending.Suspension waiting) {
      return new Pending<>(null);
    }
  }

  private <R> R within(JournalEntry entry, Supplier<R> part) {
    JournalEntry outer = current;
    current = entry;
    entry.rewind();
    Supplier<String> explained = diagnosis;
    try {
      R result = part.get();
      // What a part says about itself holds only while it waits.
      diagnosis = explained;
      return result;
    } finally {
      current = outer;
    }
  }

  /** Tells the user how far a solver has come. */
  public void report(SolverProgress progress) {
    solvers.put(progress.solver(), progress);
  }

  /** Tells the user why a solver gave up or does not apply. An empty reason takes that back. */
  public void reportGivingUp(String solver, String reason) {
    SolverProgress none = SolverProgress.of(solver, 0, Double.NaN, Double.NaN);
    report(solvers.getOrDefault(solver, none).because(reason));
  }

  /** Adds a sentence to what the user is told if the run is cut short at the next wait. */
  public void explain(Supplier<String> sentence) {
    Supplier<String> before = diagnosis;
    diagnosis = () -> (before.get() + " " + sentence.get()).strip();
  }

  /** The latest report of each solver, in the order of their first. */
  public List<SolverProgress> solvers() {
    return List.copyOf(solvers.values());
  }

  /** What still stands between the algorithm and a result. */
  public String diagnosis() {
    return diagnosis.get();
  }

  /**
   * Runs an algorithm as far as the totals allow. This is for whoever carries the messages.
   *
   * @param arrived the totals for the latest {@link #questions}, in their order
   * @return null if the algorithm has to wait
   */
  public <R> @Nullable R advance(Function<Sites, R> algorithm, List<double[][]> arrived) {
    totals = arrived;
    questions = new ArrayList<>();
    diagnosis = () -> "";
    try {
      return within(journal, () -> algorithm.apply(this));
    } catch (Pending.Suspension waiting) {
      return null;
    } finally {
      totals = List.of();
    }
  }

  /** What the latest {@link #advance} has asked. */
  public List<Question> questions() {
    return questions;
  }

  @Override
  public void save(StateWriter out) {
    journal.save(out);
    out.putRecord(new Reports(solvers(), diagnosis()));
  }

  @Override
  public void restore(StateReader in) {
    journal.restore(in);
    Reports reports = in.getRecord(Reports.class);
    reports.solvers().forEach(this::report);
    diagnosis = reports::diagnosis;
  }
}
