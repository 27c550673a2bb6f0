package io.saddlemesh.cli.predict;

import io.saddlemesh.protocol.layout.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The columns of a multinomial prediction: the likeliest class, and the softmax of the scores. */
final class ClassProbabilities {
  /** The baseline class, if there is one, and then those with variables. */
  private final List<String> classes = new ArrayList<>();

  private final int blocks;

  ClassProbabilities(Design design) {
    if (!design.baselineClass().isEmpty()) {
      classes.add(design.baselineClass());
    }
    classes.addAll(design.classes());
    blocks = design.blocks();
  }

  String header() {
    return classes.stream()
        .map(label -> PredictionTable.cell("probability:" + label))
        .collect(Collectors.joining(",", "label,", ""));
  }

  /** The line for the row whose scores start at the given place. */
  String line(double[] scores, int from) {
    if (Double.isNaN(scores[from])) {
      return ",".repeat(classes.size());
    }
    double[] z = new double[classes.size()];
    System.arraycopy(scores, from, z, z.length - blocks, blocks);
    int top = 0;
    for (int k = 1; k < z.length; k++) {
      top = z[k] > z[top] ? k : top;
    }
    double greatest = z[top];
    double[] odds = Arrays.stream(z).map(score -> StrictMath.exp(score - greatest)).toArray();
    double total = Arrays.stream(odds).sum();
    StringBuilder line = new StringBuilder(PredictionTable.cell(classes.get(top)));
    Arrays.stream(odds).forEach(each -> line.append(',').append(each / total));
    return line.toString();
  }
}
