package io.saddlemesh.agent.set;

/** x ≥ 0 with entries that sum to a positive total. */
record Simplex(double total) implements Region {
  /** Michelot's algorithm: raises a threshold until the parts above it sum to the total. */
  @Override
  public void project(double[] x) {
    double top = Double.NEGATIVE_INFINITY;
    for (double entry : x) {
      top = Math.max(top, entry);
    }
    // Measured from the top, the entries that matter are no larger than the total.
    double threshold = -total;
    for (int before = Integer.MAX_VALUE; ; ) {
      double sum = 0;
      int above = 0;
      for (double entry : x) {
        if (entry - top >= threshold) {
          sum += entry - top;
          above++;
        }
      }
      if (above >= before) {
        break;
      }
      before = above;
      threshold = (sum - total) / above;
    }
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(0, x[j] - top - threshold);
    }
  }
}
