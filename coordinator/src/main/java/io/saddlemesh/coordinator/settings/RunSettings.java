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
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Features;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.OracleMode;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import java.time.Duration;
import java.util.List;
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

  /** Whole numbers beyond 2^53 would be rounded as they are read. */
  public static final Parameter<Long> SEED =
      optional(
          "seed", ValueType.whole(0, 1L << 53), 0L, "Decides the random numbers of every agent.");

  public static final Parameter<OracleMode> ORACLE =
      optional(
          "oracle",
          ValueType.choice(OracleMode.values()),
          OracleMode.NATURAL,
          "Under worst or random, every subgradient is made inexact by the whole of method.epsilon.");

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

  public static final Parameter<Study> ANALYSES =
      optional("analyses", Study.TYPE, null, "The analyses of a study, by name.")
          .summarisedBy(study -> "");

  public static final Parameters PARAMETERS =
      Parameters.of(
          METHOD,
          STOP,
          PRIVACY,
          LINKS,
          SEED,
          ORACLE,
          TRACE_VECTORS,
          TRACE_EVERY,
          WINDOW,
          PATIENCE,
          OutagePolicy.DEAD_LINK,
          OutagePolicy.ABSENT,
          CHECKPOINT_EVERY,
          REFERENCE,
          ANALYSES);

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

  public long seed() {
    return values.get(SEED);
  }

  /** Whether the subgradients are made inexact on purpose. */
  public boolean isInexact() {
    return values.get(ORACLE) != OracleMode.NATURAL;
  }

  /** Whether the paper's Δ and Nε are defined, which takes its kind of graph and a budget. */
  public boolean hasDelta() {
    return graph.isFixedAndUndirected() && method().takes(MethodSpec.STEP);
  }

  /** The least protocol that an agent must speak under these settings. */
  public int leastProtocol() {
    if (seed() != 0 || isInexact() || !graph.isFixedAndUndirected()) {
      return ProtocolVersions.THIRD;
    }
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
    return new Plan(
        method(),
        stop().tolerance(),
        layout,
        place,
        privacy(),
        links(),
        degrees,
        seed(),
        values.get(ORACLE));
  }

  public Features features() {
    return Features.of(method(), stop().tolerance(), privacy(), links())
        .withIf(dropsAbsent(), Feature.DROP_ABSENT)
        .withIf(isInexact(), Feature.INEXACT_ORACLE)
        .withIf(study() != null, Feature.STUDY);
  }

  /** The features of a run on these variables, with the metric that it takes if none is named. */
  public Features features(Layout layout, MetricKind metric) {
    return with(METHOD, method().orMetric(metric)).features().and(Features.of(layout));
  }

  /** Null unless the run is a study. */
  public @Nullable Study study() {
    return values.find(ANALYSES);
  }

  public boolean isMasked() {
    return privacy() == Privacy.MASKED;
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

  /** Refuses a full metric that would be too large. */
  public void requireMetricFits(int dimension) {
    if (method().metricFor(dimension) == MetricKind.FULL && dimension > Limits.FULL_METRIC) {
      throw new BadInputException(
          "a full metric is a d x d matrix, so its limit is dimension %s, but this problem has %s; use 'diagonal'"
              .formatted(Text.grouped(Limits.FULL_METRIC), Text.grouped(dimension)));
    }
  }

  /** Refuses settings that do not suit the number of variables, which only the agents can tell. */
  public void requireFit(int dimension) {
    requireMetricFits(dimension);
    if (reference().length > 1 && reference().length != dimension) {
      throw new BadInputException(
          "the reference has dimension %s, but the agents' problem has dimension %s"
              .formatted(reference().length, Text.grouped(dimension)));
    }
  }
}
