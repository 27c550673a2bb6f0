package io.saddlemesh.data;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.parse.ChunkReader;
import io.saddlemesh.data.parse.DataReader;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.loss.Losses;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import java.util.List;

/** Reads the rows that a model is fitted to. */
public final class Tables {
  private static final int SHOWN = 8;

  private Tables() {}

  /**
   * Reads a table or a LIBSVM file, working out its dialect where the settings leave that open.
   *
   * @throws BadInputException naming the file, the line, the cause and any setting that settles it
   */
  public static Table read(DataSpec spec, ModelSpec model) {
    return read(spec, model, ChunkReader.USUAL_SIZE);
  }

  static Table read(DataSpec spec, ModelSpec model, int chunkSize) {
    if (!spec.coding().positives().isEmpty() && !model.loss().hasTwoClasses()) {
      throw new BadInputException(
          spec.file()
              + ": `positive` names a class, but the "
              + model.name()
              + " loss has no classes; remove it, or use `loss: "
              + String.join("` or `loss: ", Losses.twoClassNames())
              + "`");
    }
    DataFile file = DataReader.read(spec, TargetKind.of(model), chunkSize);
    Table table = new Table(spec, model, file);
    if (!table.offer().design().baselineClass().isEmpty()
        && model.loss() != CoupledLoss.MULTINOMIAL) {
      throw new BadInputException(
          spec.file()
              + ": `baseline` names the target, but only the multinomial loss has a baseline class"
              + (model.loss().hasTwoClasses() ? "; name the other class under `positive`" : ""));
    }
    List<String> labels = table.offer().labels();
    if (model.loss().hasTwoClasses() && labels.size() > 2 && spec.coding().positives().isEmpty()) {
      if (labels.stream()
          .allMatch(label -> label.matches("0?[.]\\d+|0|1([.]0*)?|\\d([.]\\d+)?[eE]-\\d+"))) {
        throw new BadInputException(
            "%s: the target holds proportions (%s), but the %s loss takes one of two classes in each row; write each row twice, with the target 1 and the number of successes, and with 0 and the number of failures, and name the column of those numbers under `frequency`"
                .formatted(spec.file(), Text.list(labels, SHOWN), model.name()));
      }
      throw new BadInputException(
          "%s: the %s loss takes two classes, but the target has %s labels (%s); set `positive` to one or several of them to fit these against the rest, use `loss: multinomial`, or list a code for no answer under `missing-values`"
              .formatted(
                  spec.file(),
                  model.name(),
                  Text.grouped(labels.size()),
                  Text.list(labels, SHOWN)));
    }
    return table;
  }

  /** The table of an agent that shares the model but has no data. It suits any columns. */
  public static Table empty(ModelSpec model) {
    return new Table(null, model, DataFile.NONE);
  }
}
