package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.ConicProgram;
import java.util.List;

/** The interior-point method on one program, with no other agents. */
public final class InteriorPoint {
  private InteriorPoint() {}

  /** Whether a point is found that meets the constraints of a program without an objective. */
  public static boolean isFeasible(ConicProgram program) {
    LocalIterate local = new LocalIterate(program, x -> 0, 0);
    InteriorPointSearch search = new InteriorPointSearch(local, 1e-7, false);
    Request request = new Request.Scale(true, List.of());
    while (request != null) {
      request = search.next(request, local.answer(request));
    }
    return search.hasFeasiblePoint();
  }
}
