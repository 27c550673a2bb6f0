package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.common.RecordCodec;

/** Turns requests and answers into the arrays of a message, and back. */
public final class TreeSum {
  private record Down(Request request) {}

  private record Up(Answer answer) {}

  private TreeSum() {}

  /** Joins the answers of two groups of agents. */
  public static double[][] merge(double[][] first, double[][] second) {
    return pack(answer(first).plus(answer(second)));
  }

  static double[][] pack(Request request) {
    return RecordCodec.toArrays(new Down(request));
  }

  static double[][] pack(Answer answer) {
    return RecordCodec.toArrays(new Up(answer));
  }

  static Request request(double[][] parts) {
    return RecordCodec.fromArrays(Down.class, parts).request();
  }

  static Answer answer(double[][] parts) {
    return RecordCodec.fromArrays(Up.class, parts).answer();
  }
}
