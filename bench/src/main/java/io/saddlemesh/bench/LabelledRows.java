package io.saddlemesh.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Sparse rows with labels of ±1. */
record LabelledRows(int[][] columns, double[][] values, int[] labels) {
  /**
   * Labels follow a logistic model. Entries are standard normal to four decimals, one in each of as
   * many bands of columns.
   */
  static LabelledRows generate(int rows, int features, int entries) {
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = new double[features];
    Arrays.setAll(truth, j -> 2 * random.nextGaussian() / Math.sqrt(entries));
    LabelledRows data =
        new LabelledRows(new int[rows][entries], new double[rows][entries], new int[rows]);
    int band = features / entries;
    for (int r = 0; r < rows; r++) {
      Arrays.setAll(data.columns[r], k -> k * band + random.nextInt(band));
      Arrays.setAll(data.values[r], k -> Math.rint(1e4 * random.nextGaussian()) / 1e4);
      data.labels[r] = random.nextDouble() < 1 / (1 + Math.exp(-data.score(r, truth))) ? 1 : -1;
    }
    return data;
  }

  static LabelledRows read(Path libsvm) throws IOException {
    List<String> lines = Files.readAllLines(libsvm);
    int rows = lines.size();
    LabelledRows data = new LabelledRows(new int[rows][], new double[rows][], new int[rows]);
    for (int r = 0; r < rows; r++) {
      String[] words = lines.get(r).split("[ :]", -1);
      data.labels[r] = Integer.parseInt(words[0]);
      data.columns[r] = new int[words.length / 2];
      data.values[r] = new double[words.length / 2];
      Arrays.setAll(data.columns[r], k -> Integer.parseInt(words[2 * k + 1]) - 1);
      Arrays.setAll(data.values[r], k -> Double.parseDouble(words[2 * k + 2]));
    }
    return data;
  }

  Path write(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int r = 0; r < labels.length; r++) {
        StringBuilder line = new StringBuilder().append(labels[r]);
        for (int k = 0; k < columns[r].length; k++) {
          line.append(' ').append(columns[r][k] + 1).append(':').append(values[r][k]);
        }
        out.append(line).append('\n');
      }
    }
    return file;
  }

  /** The logistic loss over all rows, plus ‖w‖₁ or ½‖w‖². */
  double objective(double[] w, boolean l1) {
    return IntStream.range(0, labels.length)
            .mapToDouble(r -> Math.log1p(Math.exp(-labels[r] * score(r, w))))
            .sum()
        + Arrays.stream(w).map(weight -> l1 ? Math.abs(weight) : weight * weight / 2).sum();
  }

  private double score(int row, double[] w) {
    double score = 0;
    for (int k = 0; k < columns[row].length; k++) {
      score += values[row][k] * w[columns[row][k]];
    }
    return score;
  }
}
