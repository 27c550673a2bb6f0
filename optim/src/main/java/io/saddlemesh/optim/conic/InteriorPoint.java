package io.saddlemesh.optim.conic;

/** The interior-point method on one program, with no other agents. */
public final class InteriorPoint {
  private InteriorPoint() {}

  /** Whether a point is found that meets the constraints of a program without an objective. */
  public static boolean isFeasible(ConicProgram program) {
    LocalIterate local = new LocalIterate(program, x -> 0);
    InteriorPointSearch search = new InteriorPointSearch(local, 1e-7, false);
    double[][] question = InteriorPointSearch.feasibilityRequest().parts();
    while (question.length > 0) {
      question = search.next(question, local.answer(question));
    }
    return search.hasFeasiblePoint();
  }
}
