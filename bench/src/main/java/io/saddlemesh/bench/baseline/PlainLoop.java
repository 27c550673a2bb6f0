package io.saddlemesh.bench.baseline;

import java.util.Arrays;

/**
 * Method (4) on a ring with the paper's objectives, as one loop over plain arrays. It prints the
 * seconds that the rounds took, and the first coordinate of the first agent's x.
 */
public final class PlainLoop {
  private static final double LAMBDA = 0.1;

  private PlainLoop() {}

  /** Takes the number of agents, the dimension and the number of rounds. */
  public static void main(String[] args) {
    int agents = Integer.parseInt(args[0]);
    int dimension = Integer.parseInt(args[1]);
    int rounds = Integer.parseInt(args[2]);
    double[][][] x = new double[2][agents][dimension];
    double[][][] v = new double[2][agents][dimension];
    double[][] centre = new double[agents][dimension];
    double[][] lower = new double[agents][dimension];
    double[][] upper = new double[agents][dimension];
    for (int i = 0; i < agents; i++) {
      Arrays.fill(centre[i], 2 * (i % 10 + 1));
      Arrays.fill(lower[i], -20 + (i % 10 + 1));
      Arrays.fill(upper[i], 15 - (i % 10 + 1));
    }
    long began = System.nanoTime();
    for (int k = 1; k <= rounds; k++) {
      int next = k % 2;
      for (int i = 0; i < agents; i++) {
        update(
            x[1 - next],
            v[1 - next],
            i,
            3.0 / (k + 1),
            centre[i],
            lower[i],
            upper[i],
            x[next][i],
            v[next][i]);
      }
    }
    System.out.println((System.nanoTime() - began) / 1e9 + " " + x[rounds % 2][0][0]);
  }

  private static void update(
      double[][] x,
      double[][] v,
      int i,
      double step,
      double[] centre,
      double[] lower,
      double[] upper,
      double[] nextX,
      double[] nextV) {
    int left = (i + x.length - 1) % x.length;
    int right = (i + 1) % x.length;
    double e = step / centre.length;
    for (int j = 0; j < centre.length; j++) {
      double own = x[i][j];
      double xHat = (own - x[left][j]) + (own - x[right][j]);
      double vHat = (v[i][j] - v[left][j]) + (v[i][j] - v[right][j]);
      double sign = own < -e / 2 ? -1 - e / own : own > e / 2 ? 1 - e / own : 1;
      double moved = own - step * (own - centre[j] + LAMBDA * sign + xHat + vHat);
      nextX[j] = moved < lower[j] ? lower[j] : moved > upper[j] ? upper[j] : moved;
      nextV[j] = v[i][j] + step * xHat;
    }
  }
}
