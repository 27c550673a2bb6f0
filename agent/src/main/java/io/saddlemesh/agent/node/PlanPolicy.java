package io.saddlemesh.agent.node;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The plans that an agent's owner accepts. A refusal goes to the organiser, so it names the key and
 * no count of rows.
 *
 * @param neighbours the only neighbours; null for any
 * @param metric the most revealing metric; null for any
 * @param privacy the least privacy
 * @param vectors whether x and v may go into the trace
 * @param variablesPerRow the most variables for each of the agent's rows; infinite for any
 * @param methods the only methods; null for any
 * @param parties who must take part, and who may be the root
 */
public record PlanPolicy(
    @Nullable Set<String> neighbours,
    @Nullable MetricKind metric,
    Privacy privacy,
    boolean vectors,
    double variablesPerRow,
    @Nullable Set<String> methods,
    RequiredParties parties) {
  public static final PlanPolicy ANY =
      new PlanPolicy(null, null, Privacy.PLAIN, true, Double.POSITIVE_INFINITY);

  /** A policy that accepts any method, sites and root. */
  public PlanPolicy(
      @Nullable Set<String> neighbours,
      @Nullable MetricKind metric,
      Privacy privacy,
      boolean vectors,
      double variablesPerRow) {
    this(neighbours, metric, privacy, vectors, variablesPerRow, null, RequiredParties.NONE);
  }

  /** Whether a model has too many variables for so many rows. */
  public boolean isTooWide(int variables, int rows) {
    return (double) variables / rows > variablesPerRow;
  }

  /** The policy in words. */
  public String describe() {
    return (neighbours == null
            ? "any neighbours"
            : "the neighbours [" + Text.list(List.copyOf(neighbours), 12) + "]")
        + (metric == null ? ", any metric" : ", no metric beyond " + metric.label())
        + (methods == null ? "" : ", only the methods [" + String.join(", ", methods) + "]")
        + (privacy == Privacy.MASKED ? ", only masked runs" : "")
        + parties.describe()
        + (vectors ? "" : ", no x or v in the trace")
        + (Double.isFinite(variablesPerRow)
            ? ", at most " + Text.number(variablesPerRow, 6) + " variables a row"
            : "");
  }

  Optional<String> violation(Privacy asked) {
    if (asked == Privacy.MASKED || (privacy != Privacy.MASKED && parties.sites().isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(
        "the run is not masked, but "
            + (privacy == Privacy.MASKED
                ? "accept.privacy is masked"
                : "only a masked run can prove that it meets accept.sites")
            + "; the organiser can set 'privacy: masked'");
  }

  Optional<String> violation(ToAgent.Start start, int rows) {
    Plan plan = start.plan();
    for (Place.Neighbour neighbour : plan.place().neighbours()) {
      if (neighbours != null && !neighbours.contains(neighbour.name())) {
        return Optional.of(
            "the plan makes " + neighbour.name() + " a neighbour, who is not in accept.neighbours");
      }
    }
    if (methods != null && !methods.contains(plan.method().name())) {
      return Optional.of(
          "the plan's method is "
              + plan.method().name()
              + ", but accept.methods has only "
              + String.join(", ", methods));
    }
    int dimension = plan.layout().dimension();
    if (plan.layout().program() != null && metric != null && metric != MetricKind.FULL) {
      return Optional.of(
          "the plan is a programme, which needs the metric full, but accept.metric is "
              + metric.label());
    }
    MetricKind asked = plan.isMasked() ? MetricKind.FULL : plan.method().metricFor(dimension);
    if (metric != null && asked.compareTo(metric) > 0) {
      return Optional.of(
          "the plan's metric is "
              + asked.label()
              + ", but accept.metric is "
              + metric.label()
              + (plan.isMasked()
                  ? "; a masked run needs the Hessian of all rows, though it shows nobody a site's own"
                  : "; the organiser can set method.metric to that"));
    }
    if (start.trace().vectors() && !vectors) {
      return Optional.of(
          "the plan puts x and v in the trace, but accept.vectors is false; the organiser can set 'trace: {vectors: false}'");
    }
    if (isTooWide(dimension, rows)) {
      return Optional.of(
          "the plan's "
              + Text.count(dimension, "variable")
              + " are more than accept.max-variables-per-row allows");
    }
    return violation(plan.privacy()).or(() -> parties.violation(start));
  }
}
