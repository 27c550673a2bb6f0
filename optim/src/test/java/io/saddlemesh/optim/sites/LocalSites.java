package io.saddlemesh.optim.sites;

import io.saddlemesh.common.RecordCodec;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.problem.LocalProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Runs an algorithm on agents in one process, each of which is killed after every all-reduce. */
public final class LocalSites {
  public int allReduces;
  public Sites sites;

  private final IntFunction<LocalProblem> problems;
  private final boolean masked;
  private final Site[] agents;

  public LocalSites(int count, boolean masked, IntFunction<LocalProblem> problems) {
    this.problems = problems;
    this.masked = masked;
    agents = new Site[count];
    Arrays.setAll(agents, this::fresh);
    sites = new Sites(agents[0], masked);
  }

  private Site fresh(int agent) {
    LocalProblem problem = problems.apply(agent);
    return new Site(problem, new double[problem == null ? 0 : problem.dimension()]);
  }

  public <R> R run(Function<Sites, R> algorithm) {
    R result = sites.advance(algorithm, List.of());
    while (result == null) {
      List<double[][]> totals = new ArrayList<>();
      sites.questions().forEach(asked -> totals.add(total(asked.query(), asked.content())));
      allReduces++;
      Arrays.setAll(agents, i -> restored(agents[i], fresh(i)));
      sites = restored(sites, new Sites(agents[0], masked));
      result = sites.advance(algorithm, totals);
    }
    return result;
  }

  private <Q extends Record, A extends Record> double[][] total(
      Query<Q, A> query, double[][] content) {
    if (masked && !query.isSum()) {
      throw new AssertionError(query.subject() + " cannot be masked");
    }
    A total = null;
    for (Site agent : agents) {
      A own = query.answer().apply(agent, RecordCodec.fromArrays(query.questionType(), content));
      total = total == null ? own : query.merge().apply(agents[0], total, own);
    }
    return RecordCodec.toArrays(total);
  }

  private static <T extends Stateful> T restored(T killed, T fresh) {
    StateWriter out = new StateWriter();
    killed.save(out);
    fresh.restore(new StateReader(out.toBytes()));
    return fresh;
  }
}
