package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.List;

/** Refuses before the first round the inference that the variables rule out. */
final class InferenceRules {
  private static final int SHOWN = 8;

  private InferenceRules() {}

  /** No choice of metric helps a model that is too wide, so this comes before any advice on one. */
  static void requireFewVariables(Layout layout) {
    if (layout.data() != null
        && layout.data().inference().isPresent()
        && layout.dimension() > Limits.FULL_METRIC) {
      throw new BadInputException(
          "`inference` needs the pooled Hessian, a d x d matrix, so its limit is %s variables, but this model has %s; use fewer columns or levels, or remove `inference`"
              .formatted(Text.grouped(Limits.FULL_METRIC), Text.grouped(layout.dimension())));
    }
  }

  /**
   * A full set of levels adds up to a constant, and a full set of classes fixes only differences.
   */
  static void requireBaselines(Layout layout) {
    Layout.Data data = layout.data();
    if (data == null || data.inference().isEmpty()) {
      return;
    }
    Design design = data.design();
    if (!design.classes().isEmpty()
        && design.baselineClass().isEmpty()
        && (data.hasIntercept() || !data.hasRidge())) {
      throw new BadInputException(
          "with variables for every class (%s) the model is collinear, so it has no standard errors; set `baseline: first` under `data`, or name a class as `baseline: {TARGET: %s}`"
              .formatted(Text.list(design.classes(), SHOWN), design.classes().get(0)));
    }
    List<Offer.Column> full =
        data.columns().stream()
            .filter(column -> column.categorical() && column.baseline().isEmpty())
            .toList();
    boolean constant = data.hasIntercept() || data.loss().equals("cox");
    if (!data.hasRidge() && full.size() > (constant ? 0 : 1)) {
      List<String> variables = ColumnAgreement.variables(full, List.of());
      List<String> example =
          full.stream().map(column -> column.name() + ": " + column.levels().get(0)).toList();
      throw new BadInputException(
          "the variables %s are collinear, since each column's levels add up to a constant, so they have no standard errors; set `baseline: first` under `data`, or choose the levels as in `baseline: {%s}`"
              .formatted(Text.list(variables, SHOWN), Text.list(example, SHOWN)));
    }
  }
}
