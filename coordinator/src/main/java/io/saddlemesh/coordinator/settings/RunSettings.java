package io.saddlemesh.coordinator.settings;

import static io.saddlemesh.config.Parameter.optional;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.Values;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What the organiser of a run decides: the graph, and the values of {@link #PARAMETERS}. */
public record RunSettings(Graph graph, Values values) {
  public static final Parameter<MethodSpec> METHOD =
      optional("method", MethodSpec.TYPE, MethodSpec.DEFAULT, "The method and its parameters.");
  public static final Parameter<StopRule> STOP =
      optional("stop", StopRule.TYPE, StopRule.DEFAULT, "When the run ends.");
  public static final Parameter<Privacy> PRIVACY =
      optional(
          "privacy",
          Privacy.TYPE,
          Privacy.PLAIN,
          "Under masked, no party sees a figure from a single site's rows, only sums over all sites.");
  public static final Parameter<SimulatedLinks> LINKS =
      optional(
          "links",
          SimulatedLinks.TYPE,
          SimulatedLinks.NONE,
          "Simulated loss and delay of the messages between neighbours.");
  public static final Parameter<Boolean> TRACE_VECTORS =
      optional(
          "trace.vectors",
          ValueType.FLAG,
          null,
          "Whether x and v go to the coordinator; by default it follows the dimension.");
  public static final Parameter<Long> TRACE_EVERY =
      optional(
          "trace.every",
          StopRule.ROUND_COUNT,
          0L,
          "The rounds between traced rounds; by default the trace thins out.");
  public static final Parameter<Long> WINDOW =
      optional(
              "clock.window",
              ValueType.whole(1, 1_000_000),
              0L,
              "How far agents may run ahead; 1 is lockstep. By default it follows their pace.")
          .operational();
  public static final Parameter<Duration> PATIENCE =
      optional(
              "clock.patience",
              ValueType.POSITIVE_DURATION,
              Duration.ofMinutes(5),
              "How long to wait for an agent that is absent, cut off or frozen.")
          .operational();
  public static final Parameter<Duration> CHECKPOINT_EVERY =
      optional(
              "clock.checkpoint-every",
              ValueType.DURATION,
              Duration.ofSeconds(1),
              "The least time between checkpoints; 0 for none.")
          .operational();
  public static final Parameter<Coordinates> REFERENCE =
      optional(
              "reference",
              ValueType.VECTOR,
              Coordinates.of(),
              "A known solution to plot the error against.")
          .operational();

  public static final Parameters PARAMETERS =
      Parameters.of(
          METHOD,
          STOP,
          PRIVACY,
          LINKS,
          TRACE_VECTORS,
          TRACE_EVERY,
          WINDOW,
          PATIENCE,
          OutagePolicy.DEAD_LINK,
          OutagePolicy.ABSENT,
          CHECKPOINT_EVERY,
          REFERENCE);

  /** What {@link SettingsHash} always holds. Checkpoints depend on it: add nothing. */
  public static final Parameters FIXED = Parameters.of(METHOD, STOP, TRACE_VECTORS, TRACE_EVERY);

  public static RunSettings of(Graph graph, MethodSpec method, StopRule stop) {
    return new RunSettings(graph, PARAMETERS.defaults().with(METHOD, method).with(STOP, stop));
  }

  public <T> RunSettings with(Parameter<T> parameter, T value) {
    return new RunSettings(graph, values.with(parameter, value));
  }

  public MethodSpec method() {
    return values.get(METHOD);
  }

  public StopRule stop() {
    return values.get(STOP);
  }

  public Privacy privacy() {
    return values.get(PRIVACY);
  }

  public SimulatedLinks links() {
    return values.get(LINKS);
  }

  /** The least protocol that an agent must speak under these settings. */
  public int leastProtocol() {
    return Math.max(
        ProtocolVersions.needed(method(), stop()),
        dropsAbsent() || dropsDeadLinks()
            ? ProtocolVersions.SECOND
            : ProtocolVersions.needed(links()));
  }

  /** The plan of one agent, given the place of any agent by its index. */
  public Plan plan(Layout layout, Place place, IntFunction<Place> places) {
    List<Integer> degrees =
        method().traits().onInterface()
            ? place.neighbours().stream()
                .map(other -> places.apply(other.index()).neighbours().size())
                .toList()
            : List.of();
    return new Plan(method(), stop().tolerance(), layout, place, privacy(), links(), degrees);
  }

  /** Why the other settings rule out the simulated links. */
  public Optional<String> linksObstacle() {
    return links().obstacle(method(), stop().tolerance(), privacy());
  }

  public boolean isMasked() {
    return privacy() == Privacy.MASKED;
  }

  /** Why these settings cannot be masked; empty if they can, or are not meant to be. */
  public Optional<String> maskingObstacle() {
    if (isMasked() && dropsAbsent()) {
      return Optional.of(
          "under 'clock.absent: drop', the totals with and without a site would give away that site's own figures");
    }
    return isMasked()
        ? MaskingRules.obstacle(method(), stop().tolerance(), graph.names().size())
        : Optional.empty();
  }

  /** Null to choose from the dimension. */
  public @Nullable Boolean traceVectors() {
    return values.find(TRACE_VECTORS);
  }

  /** 0 to thin out. */
  public long traceEvery() {
    return values.get(TRACE_EVERY);
  }

  /** 0 to follow the agents' pace. */
  public int window() {
    return values.get(WINDOW).intValue();
  }

  public Duration patience() {
    return values.get(PATIENCE);
  }

  public boolean dropsDeadLinks() {
    return values.get(OutagePolicy.DEAD_LINK) == OutagePolicy.DROP;
  }

  public boolean dropsAbsent() {
    return values.get(OutagePolicy.ABSENT) == OutagePolicy.DROP;
  }

  public Duration checkpointEvery() {
    return values.get(CHECKPOINT_EVERY);
  }

  /** Empty for none, and one value for the same in every coordinate. */
  public double[] reference() {
    return values.get(REFERENCE).values();
  }

  /** Refuses settings under which no programme can be solved. */
  public void requireFitForProgram() {
    if (dropsAbsent()) {
      throw new BadInputException(
          "a programme cannot have 'clock.absent: drop': without a party's share of the coupled rows and shared variables, the others' plans would not fit together");
    }
    MetricKind metric = method().values().find(MethodSpec.METRIC);
    if (!links().isReliable()) {
      throw new BadInputException(
          "the interior-point method needs every message in its round, so a programme cannot have 'links'");
    }
    if (!method().isDefaultKind()) {
      throw new BadInputException(
          method().name()
              + " is a first-order method, for which every agent must hold all variables; a programme needs the interior-point method of the default, so leave 'method' out");
    }
    if (metric != null && metric != MetricKind.FULL) {
      throw new BadInputException(
          "metric: "
              + metric.label()
              + " withholds the matrices that the interior-point method adds up, so it cannot solve a programme; leave 'metric' out");
    }
    if (stop().isExact()) {
      throw new BadInputException(
          "the interior-point method has no answer before it stops by itself, so a programme takes stop.max-rounds, not stop.rounds");
    }
  }

  /** Refuses settings that do not suit the variables, which only the agents can tell. */
  public void requireFit(Layout layout) {
    if (layout.program() != null) {
      requireFitForProgram();
    }
    int dimension = layout.dimension();
    String actual = ", but the agents' problem has dimension " + Text.grouped(dimension);
    if (method().metricFor(dimension) == MetricKind.FULL && dimension > Limits.FULL_METRIC) {
      throw new BadInputException("metric: full is limited to " + Limits.FULL_METRIC + actual);
    }
    if (reference().length > 1 && reference().length != dimension) {
      throw new BadInputException("the reference has dimension " + reference().length + actual);
    }
  }
}
