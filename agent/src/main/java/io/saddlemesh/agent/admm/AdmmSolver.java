package io.saddlemesh.agent.admm;

import io.saddlemesh.agent.termination.Termination;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets the root run {@link Admm} like any other solver. The root tells the agents to begin, tests
 * their iterates with {@link Termination}, and tells them to stop. A second call on the same rows
 * continues from where the first one ended.
 */
public final class AdmmSolver {
  public static final String NAME = "admm";

  record Switch(boolean on) {}

  final Site.Workspace<Admm> workspace;
  private final Query<Switch, Query.Nothing> turn;
  private final Termination termination;

  /** Takes this agent's own start, in the given variables. */
  public AdmmSolver(Plan plan, double[] start) {
    Site.Workspace<Admm> own =
        new Site.Workspace<>(
            NAME, Admm.class, site -> new Admm(plan, site.problem(), site.shift().centred(start)));
    workspace = own;
    turn =
        Query.notice(
            NAME,
            Switch.class,
            (site, told) ->
                site.open(own).phase = told.on() ? Admm.Phase.RUNNING : Admm.Phase.ENDED);
    termination =
        new Termination(plan, NAME, List.of("metric", "acceleration"), site -> site.open(own));
  }

  public List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(termination.queries());
    queries.add(turn);
    return queries;
  }

  /** An agent's side of ADMM; null until it has been told to begin. */
  public @Nullable Admm at(Site site) {
    Admm admm = site.find(workspace);
    return admm == null || admm.phase == Admm.Phase.WAITING ? null : admm;
  }

  public SolverResult solve(Sites sites, Termination.Sets known) {
    sites.tell(turn, new Switch(true));
    SolverResult result = termination.run(sites, known);
    sites.tell(turn, new Switch(false));
    return result;
  }
}
