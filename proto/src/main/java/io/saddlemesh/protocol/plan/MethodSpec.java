package io.saddlemesh.protocol.plan;

import static io.saddlemesh.config.Parameter.optional;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.Values;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A method and its settings. Every party reads these declarations; only an agent has the code. */
public record MethodSpec(Spec<Traits> spec) {
  /**
   * What others need to know of a method.
   *
   * @param implicit whether its steps solve a local problem
   * @param normalised whether it divides its steps by the size of the direction
   * @param onInterface whether it is written on the public interface, and so has no stop rule
   * @param phases the exchanges in each round, from the graph's diameter
   */
  public record Traits(
      boolean implicit, boolean normalised, boolean onInterface, IntUnaryOperator phases) {}

  /** {@code check} judges this and {@link #EPSILON} together, by the paper's conditions. */
  public static final Parameter<Schedule> STEP =
      optional("step", Schedule.type(ValueType.POSITIVE), Schedule.PAPER, "The step α.")
          .summarisedBy(step -> "");

  public static final Parameter<Schedule> EPSILON =
      optional(
              "epsilon",
              Schedule.type(ValueType.NONNEGATIVE),
              Schedule.PAPER,
              "The error allowed to each oracle call.")
          .summarisedBy(epsilon -> "");
  public static final Parameter<Schedule> BUDGET =
      optional(
              "epsilon",
              EPSILON.type(),
              null,
              "The error allowed to each local solve; by default it follows the method's progress.")
          .summarisedBy(epsilon -> "epsilon " + epsilon.formula());

  /**
   * These methods need a step below about 1/L, so the default suits a curvature L up to 10 or so.
   */
  private static final Parameter<Schedule> CONSTANT_STEP =
      optional("step", STEP.type(), new Schedule(0.1, 0), "The step α, which should be a constant.")
          .summarisedBy(step -> "");

  private static final Parameter<Schedule> EXACT =
      optional("epsilon", EPSILON.type(), new Schedule(0, 0), EPSILON.description())
          .summarisedBy(epsilon -> "");

  public static final Parameter<Double> FLOOR =
      optional("floor", ValueType.POSITIVE, 0.1, "c in the paper's (16).");
  public static final Parameter<MetricKind> METRIC =
      optional(
          "metric",
          ValueType.choice(MetricKind.values()),
          null,
          "How much curvature is pooled; by default the most that is affordable and that all agents accept.");

  public static final Kind<Traits> PROX =
      Kind.of(
          "prox",
          "The default, which needs no tuning. It chooses among Newton's method, Newton-CG, an interior-point method and ADMM.",
          (values, d) -> new Traits(true, false, false, diameter -> 1),
          METRIC,
          BUDGET);
  public static final Kind<Traits> PD =
      Kind.of(
          "pd",
          "The primal-dual ε-subgradient method, the paper's (4).",
          (values, d) -> new Traits(false, false, false, diameter -> 1),
          STEP,
          EPSILON);
  public static final Kind<Traits> NPD =
      Kind.of(
          "npd",
          "Its normalised form, the paper's (16).",
          (values, d) -> new Traits(false, true, false, diameter -> diameter + 1),
          STEP,
          EPSILON,
          FLOOR);

  public static final Kind<Traits> SUBGRADIENT =
      onInterface("subgradient", "The projected subgradient method with mixing.", STEP, EPSILON);
  public static final Kind<Traits> GRADIENT_TRACKING =
      onInterface(
          "gradient-tracking",
          "Gradient tracking, for smooth objectives without sets.",
          CONSTANT_STEP,
          EXACT);
  public static final Kind<Traits> PG_EXTRA =
      onInterface("pg-extra", "The proximal gradient form of EXTRA.", CONSTANT_STEP, EXACT);

  public static final Kind<Traits> PUSH_PULL =
      onInterface(
          "push-pull",
          "Gradient tracking for directed graphs, for smooth objectives without sets.",
          CONSTANT_STEP,
          EXACT);
  public static final Kind<Traits> SUBGRADIENT_PUSH =
      onInterface(
          "subgradient-push",
          "The subgradient method for directed graphs, for problems without sets.",
          STEP,
          EPSILON);
  public static final Kind<Traits> PD_DIRECTED =
      onInterface(
          "pd-directed", "An experimental form of pd for a fixed directed graph.", STEP, EPSILON);

  /** The built-in methods. {@link ExternalMethods} declares any other. */
  public static final Kinds<Traits> KINDS =
      new Kinds<>(
          "name",
          List.of(
              PROX,
              PD,
              NPD,
              SUBGRADIENT,
              GRADIENT_TRACKING,
              PG_EXTRA,
              PUSH_PULL,
              SUBGRADIENT_PUSH,
              PD_DIRECTED),
          PROX);

  /**
   * The built-in methods whose names a jar could have in release 0.2.0. Such a jar's method takes
   * the place of the built-in one, and may have keys of its own.
   */
  public static final Set<String> REPLACEABLE =
      Set.of(PUSH_PULL.name(), SUBGRADIENT_PUSH.name(), PD_DIRECTED.name());

  public static final MethodSpec DEFAULT = new MethodSpec(PROX.defaults());
  public static final ValueType<MethodSpec> TYPE =
      ValueType.of(
          MethodSpec::read,
          "'title': 'method', 'anyOf': [{"
              + ValueType.word(KINDS.names()).schema()
              + "}, {"
              + KINDS.schema()
              + "}, {"
              + ExternalMethods.schema(KINDS.names())
              + "}]");

  /** Release 0.1.0 chose {@code full} up to here, and its checkpoints name no metric. */
  private static final int LARGEST_FULL = 300;

  public static MethodSpec prox(@Nullable MetricKind metric, @Nullable Schedule epsilon) {
    return new MethodSpec(PROX.defaults().with(METRIC, metric).with(BUDGET, epsilon));
  }

  public static MethodSpec pd(Schedule step, Schedule epsilon) {
    return new MethodSpec(PD.defaults().with(STEP, step).with(EPSILON, epsilon));
  }

  public static MethodSpec npd(Schedule step, Schedule epsilon, double floor) {
    return new MethodSpec(
        NPD.defaults().with(STEP, step).with(EPSILON, epsilon).with(FLOOR, floor));
  }

  static Kind<Traits> onInterface(
      String name, String description, Parameter<Schedule> step, Parameter<Schedule> epsilon) {
    return Kind.of(
        name,
        description,
        (values, d) -> new Traits(false, false, true, diameter -> 1),
        step,
        epsilon);
  }

  /** A bare name stands for the method with its defaults. */
  private static MethodSpec read(ConfigValue value) {
    boolean bare = value.isScalar() && !value.items().isEmpty();
    ConfigSection section = bare ? new ConfigSection(value, Map.of()) : value.section();
    Optional<ConfigValue> named = bare ? Optional.of(value) : section.find(KINDS.selector());
    String name = named.map(word -> word.text().toLowerCase(Locale.ROOT)).orElse(PROX.name());
    List<String> keys = section.keys().stream().filter(key -> !key.equals("name")).toList();
    if (name.matches(ExternalMethods.NAME) && isFromJar(name, keys)) {
      return new MethodSpec(ExternalMethods.read(name, section));
    }
    return new MethodSpec(
        bare ? KINDS.named(value.word(KINDS.names())).read(section) : KINDS.read(value));
  }

  /** Whether a method of this name, with these parameters, can only be a jar's. */
  public static boolean isFromJar(String name, Collection<String> keys) {
    return !KINDS.names().contains(name)
        || (REPLACEABLE.contains(name) && !KINDS.named(name).parameters().keys().containsAll(keys));
  }

  /** The word used in files. */
  public String name() {
    return spec.kind().name();
  }

  public Values values() {
    return spec.values();
  }

  public Traits traits() {
    return spec.build(0);
  }

  public boolean isDefaultKind() {
    return spec.kind().equals(KINDS.fallback());
  }

  public boolean takes(Parameter<?> parameter) {
    return spec.kind().parameters().has(parameter);
  }

  public boolean isBuiltIn() {
    return !isFromJar(name(), spec.kind().parameters().keys());
  }

  /** Whether the method has a metric, and it is left to the coordinator to choose. */
  public boolean leavesMetricOpen() {
    return takes(METRIC) && values().isDefault(METRIC);
  }

  /** Names the metric, if that is left open. */
  public MethodSpec orMetric(MetricKind metric) {
    return leavesMetricOpen() ? new MethodSpec(spec.with(METRIC, metric)) : this;
  }

  /**
   * The most curvature that the run pools. Without a metric, termination still pools a scalar. A
   * coordinator's plan names its metric; one that is left open follows the dimension alone.
   */
  public MetricKind metricFor(int dimension) {
    if (!takes(METRIC)) {
      return MetricKind.SCALAR;
    }
    MetricKind usual = dimension <= LARGEST_FULL ? MetricKind.FULL : MetricKind.DIAGONAL;
    return Objects.requireNonNullElse(values().find(METRIC), usual);
  }
}
