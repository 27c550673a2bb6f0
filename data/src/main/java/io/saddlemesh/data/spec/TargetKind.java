package io.saddlemesh.data.spec;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.optim.loss.ModelLoss;
import io.saddlemesh.optim.model.penalty.ModelSpec;

/** What is done with the rows, which decides how their targets are read. */
public final class TargetKind {
  public static final TargetKind CLASSES = new TargetKind("", ModelLoss.Targets.REALS, false);

  /** There is no target: the columns are read for formulas, and rows keep their missing values. */
  public static final TargetKind COLUMNS = new TargetKind("", ModelLoss.Targets.REALS, true);

  /** Targets are not read, and a row with a missing value keeps its place with a NaN target. */
  public static final TargetKind PREDICTION = new TargetKind("", ModelLoss.Targets.REALS, true);

  private final boolean predicts;
  private final String loss;
  private final ModelLoss.Targets targets;

  private TargetKind(String loss, ModelLoss.Targets targets, boolean predicts) {
    this.predicts = predicts;
    this.loss = loss;
    this.targets = targets;
  }

  public static TargetKind of(ModelSpec model) {
    ModelLoss loss = model.loss();
    return loss.hasTwoClasses() || loss.targets().equals(ModelLoss.Targets.CATEGORIES)
        ? CLASSES
        : new TargetKind(model.name(), loss.targets(), false);
  }

  public boolean predicts() {
    return predicts;
  }

  /** Throws unless the loss can take this number as a target. NaN stands for a missing one. */
  public void check(double target, int line) {
    if (!targets.accepts().test(target) && !Double.isNaN(target)) {
      throw new LineFault(
          line,
          "the target is %s, but the %s loss takes %s"
              .formatted(Text.number(target, 6), loss, targets.description()));
    }
  }
}
