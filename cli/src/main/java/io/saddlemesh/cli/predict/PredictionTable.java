package io.saddlemesh.cli.predict;

import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.loss.ModelLoss;
import io.saddlemesh.protocol.layout.Layout;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** Writes predictions as CSV: a header, then one line for each row of the data, in its order. */
public final class PredictionTable {
  private static final int BUFFER = 1 << 16;

  private final boolean classes;
  private final ModelLoss.Prediction prediction;
  private final String positive;
  private final String negative;
  private final int blocks;
  private final @Nullable ClassProbabilities multinomial;

  public PredictionTable(FittedModel model) {
    Layout.Data layout = model.layout();
    ModelLoss loss = model.spec().loss();
    this.blocks = layout.design().blocks();
    this.multinomial =
        layout.design().classes().isEmpty() ? null : new ClassProbabilities(layout.design());
    this.classes = loss.hasTwoClasses();
    this.prediction = loss.prediction();
    String name = layout.coding().positiveName();
    String rest = "not " + (layout.coding().positives().size() > 1 ? "(" + name + ")" : name);
    this.positive = cell(name);
    this.negative = cell(layout.negative().isEmpty() ? rest : layout.negative());
  }

  static String cell(String label) {
    return Spelling.isNumber(label) ? label : Csv.cell(Text.printable(label));
  }

  /** Writes the line for each row's scores, and stops early if the writer has failed. */
  public void write(double[] scores, PrintWriter out) {
    StringBuilder lines =
        new StringBuilder(multinomial == null ? header() : multinomial.header()).append('\n');
    for (int at = 0; at < scores.length; at += blocks) {
      lines
          .append(multinomial == null ? line(scores[at]) : multinomial.line(scores, at))
          .append('\n');
      if (lines.length() > BUFFER) {
        if (out.append(lines).checkError()) {
          return;
        }
        lines.setLength(0);
      }
    }
    out.append(lines).flush();
  }

  private String header() {
    return (classes ? "label," : "") + prediction.column();
  }

  private String line(double score) {
    if (Double.isNaN(score)) {
      // Quotes keep a line with one empty cell from being passed over as blank.
      return classes ? "," : "\"\"";
    }
    String label = classes ? (score > 0 ? positive : negative) + "," : "";
    return label + prediction.ofScore().applyAsDouble(score);
  }
}
