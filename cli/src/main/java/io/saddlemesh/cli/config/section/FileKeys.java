package io.saddlemesh.cli.config.section;

import static io.saddlemesh.config.Parameter.optional;
import static io.saddlemesh.config.Parameter.required;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.study.kind.Analyses;
import io.saddlemesh.common.Limits;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.file.GraphFile;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.RowSplit;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.transport.AddressTypes;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The keys of the three kinds of file, apart from those that kinds, data and run settings declare.
 */
public final class FileKeys {
  private static final String NAME_SCHEMA = ValueType.NAME.schema();
  private static final String NAME_LIST = "'type': 'array', 'items': {" + NAME_SCHEMA + "}";

  static final Parameter<String> SHAPE =
      required(
          "kind",
          ValueType.word(List.of("ring", "path", "star", "complete", "grid", "random")),
          "The shape.");

  /** Whole numbers beyond 2^53 would be rounded as they are read. */
  static final Parameter<Long> SEED =
      optional("seed", ValueType.whole(0, 1L << 53), 1L, "The seed of a random graph.");

  static final ValueType<Long> AGENT_COUNT = ValueType.whole(1, Graph.MOST_AGENTS);
  static final Parameter<Boolean> HEADER =
      optional("header", ValueType.FLAG, null, "Whether an edge list or a matrix has a header.");
  static final Parameter<GraphFile.Format> GRAPH_FORMAT =
      optional(
          "format",
          ValueType.choice(GraphFile.Format.values()),
          null,
          "What the lines are, if that is ambiguous.");

  /** As many as a data file may have. */
  static final Parameter<Long> GRAPH_SKIP =
      optional("skip", ValueType.whole(0, 10_000), 0L, "Lines to leave out at the top.");

  static final Parameter<Charset> GRAPH_ENCODING =
      optional(
          "encoding",
          ValueType.of(FileKeys::encoding, "'type': 'string'"),
          null,
          "The text encoding.");
  static final Parameter<String> WEIGHTS =
      optional(
          "weights", ValueType.word(List.of("use", "ignore")), "use", "What to do with weights.");
  static final Parameter<String> DIRECTION =
      optional(
          "direction",
          ValueType.word(List.of("refuse", "ignore", "keep")),
          "refuse",
          "What to do with directed edges. Under keep, the edge [a, b] carries messages from a to b only.");

  static final Parameter<String> ROOT =
      optional("root", ValueType.NAME, null, "The agent that adds up the totals.");

  public static final Parameters GENERATED_GRAPH =
      Parameters.of(
          SHAPE,
          key(
              "agents",
              "'anyOf': [{" + AGENT_COUNT.schema() + "}, {" + NAME_LIST + "}]",
              "A count, or the agents' names."),
          SEED,
          DIRECTION,
          ROOT);
  static final Parameters LISTED_GRAPH =
      Parameters.of(
          required(
              "edges",
              unread(
                  "'type': 'array', 'items': {'type': 'array', 'minItems': 2, 'maxItems': 3, 'items': [{%1$s}, {%1$s}, {%2$s}]}"
                      .formatted(NAME_SCHEMA, ValueType.POSITIVE.schema())),
              "Each is [a, b] or [a, b, weight]."),
          key("agents", NAME_LIST, "The agents' names, in order."),
          DIRECTION,
          ROOT);
  static final Parameters GRAPH_FILE =
      Parameters.of(
          required("file", ValueType.FILE, "A graph file, such as an edge list."),
          GRAPH_FORMAT,
          HEADER,
          GRAPH_SKIP,
          GRAPH_ENCODING,
          WEIGHTS,
          DIRECTION,
          ROOT);
  private static final String FIXED_GRAPH_FORMS =
      "{%s}, {%s}, {%s}"
          .formatted(GENERATED_GRAPH.schema(), LISTED_GRAPH.schema(), GRAPH_FILE.schema());
  static final Parameters GRAPH_SEQUENCE =
      Parameters.of(
          required(
              "sequence",
              unread(
                  "'type': 'array', 'minItems': 1, 'items': {'anyOf': ["
                      + FIXED_GRAPH_FORMS
                      + "]}"),
              "Graphs that the rounds use in turn."),
          key("agents", NAME_LIST, "The agents' names, in order."),
          DIRECTION,
          ROOT);
  static final Parameters GRAPH =
      GENERATED_GRAPH.plus(LISTED_GRAPH).plus(GRAPH_FILE).plus(GRAPH_SEQUENCE);

  /** What the organiser of a run decides. */
  public static final Parameters RUN =
      Parameters.of(
              required(
                  "graph",
                  unread(
                      "'title': 'graph', 'anyOf': [%s, {%s}]"
                          .formatted(FIXED_GRAPH_FORMS, GRAPH_SEQUENCE.schema())),
                  "Who talks to whom."),
              key(RunSettings.ANALYSES.key(), Analyses.SCHEMA, RunSettings.ANALYSES.description()))
          .plus(RunSettings.PARAMETERS);

  static final Parameter<Long> DIMENSION =
      optional(
          "dimension",
          ValueType.whole(1, Limits.DIMENSION),
          null,
          "The number of variables, where nothing else fixes it.");
  public static final Parameter<ModelSpec> MODEL =
      optional("model", ModelSpec.TYPE, null, "A linear model to fit to all agents' rows.");
  static final Parameter<Coordinates> START =
      optional("start", ValueType.VECTOR, Coordinates.all(0), "The first x.");
  public static final Parameter<RowSplit> SPLIT =
      optional(
          "split",
          ValueType.choice(RowSplit.values()),
          RowSplit.BLOCKS,
          "How the rows are shared out.");
  public static final Parameters SHARED_DATA = DataSpec.KEYS.plus(SPLIT);

  /** What {@link LocalProblemSpec} reads. */
  public static final Parameters LOCAL_PROBLEM =
      Parameters.of(
          key(
              "objective",
              ValueType.oneOrMore("'title': 'term', " + LocalProblemSpec.TERMS.schema()),
              "Terms, which are summed."),
          key(
              "set",
              ValueType.oneOrMore("'title': 'set', " + Sets.KINDS.schema()),
              "Sets, which are intersected."),
          START);

  public static final Parameters PARTY =
      LOCAL_PROBLEM.plus(
          data("data", DataSpec.KEYS, "The agent's own rows."),
          key(
              "program",
              "'title': 'program', " + ProgramSpec.KEYS.schema(),
              "The agent's own linear or quadratic programme."));

  public static final Parameter<Duration> PATIENCE =
      optional(
          "patience",
          ValueType.POSITIVE_DURATION,
          AgentSettings.DEFAULT_PATIENCE,
          "How long the agent goes on without a coordinator.");
  public static final Parameter<Path> STATE =
      optional(
          "state",
          ValueType.of(ConfigValue::path, ValueType.FILE.schema()),
          null,
          "The folder for checkpoints.");
  public static final Parameter<List<String>> ACCEPT_NEIGHBOURS =
      optional("accept.neighbours", ValueType.NAMES, null, "The only neighbours to accept.");
  public static final Parameter<List<String>> ACCEPT_METHODS =
      optional("accept.methods", ValueType.NAMES, null, "The only methods to accept.");
  public static final Parameter<List<String>> ACCEPT_SITES =
      optional(
          "accept.sites", ValueType.NAMES, null, "The sites that must all take part, with rows.");
  public static final Parameter<List<String>> ACCEPT_ROOT =
      optional("accept.root", ValueType.NAMES, null, "The agents that may be the root.");
  public static final Parameter<MetricKind> ACCEPT_METRIC =
      optional(
          "accept.metric", MethodSpec.METRIC.type(), null, "The most revealing metric to accept.");
  public static final Parameter<Privacy> ACCEPT_PRIVACY =
      optional(
          "accept.privacy",
          Privacy.TYPE,
          Privacy.PLAIN,
          "Under masked, only a masked run is accepted.");
  public static final Parameter<Boolean> ACCEPT_VECTORS =
      optional(
          "accept.vectors",
          ValueType.FLAG,
          true,
          "Whether the agent's x and v may go into the trace.");
  static final Parameter<Boolean> PLAINTEXT =
      optional("plaintext", ValueType.FLAG, false, "Allows links without TLS beyond loopback.");
  static final Parameters TLS =
      Parameters.of(
          required("ca", ValueType.FILE, "The authority's certificate."),
          required("certificate", ValueType.FILE, "This party's certificate."),
          required("key", ValueType.FILE, "Its private key."));

  private static final Parameter<?> VERSION = key("version", "'const': 1", "The format's version.");
  private static final Parameter<?> LISTEN =
      optional("listen", AddressTypes.ANY, null, "Where to listen, as HOST:PORT.");
  private static final Parameter<?> TLS_FILES =
      key("tls", "'title': 'tls', " + TLS.schema(), "The PEM files for mutual TLS.");

  public static final Parameters PROBLEM =
      Parameters.of(
              VERSION,
              key(
                  "agents",
                  "'type': ['object', 'null'], 'propertyNames': {'not': {'const': 'coordinator'}}, 'additionalProperties': {"
                      + PARTY.schema()
                      + "}",
                  "Each agent's settings, by its name."),
              MODEL,
              data(
                  "shared-data",
                  SHARED_DATA,
                  "Rows to share out, or settings for each agent's own."),
              key(
                  "program",
                  "'title': 'pooled-program', " + ProgramSpec.POOLED_KEYS.schema(),
                  "One linear or quadratic programme, whose rows are shared out."),
              DIMENSION)
          .plus(RUN);
  public static final Parameters COORDINATOR =
      Parameters.of(VERSION, LISTEN, TLS_FILES, PLAINTEXT).plus(RUN);
  public static final Parameters AGENT =
      Parameters.of(
              VERSION,
              required("name", ValueType.NAME, "The agent's name in the graph."),
              optional("coordinator", AddressTypes.DIALABLE, null, "The coordinator's HOST:PORT."),
              optional(
                  "listen",
                  AddressTypes.ANY_OR_NONE,
                  null,
                  "Where to listen, as HOST:PORT; none to open no port, and dial all neighbours."),
              optional("advertise", AddressTypes.DIALABLE, null, "What neighbours dial."),
              TLS_FILES,
              PLAINTEXT,
              STATE,
              PATIENCE,
              ACCEPT_NEIGHBOURS,
              ACCEPT_METHODS,
              ACCEPT_SITES,
              ACCEPT_ROOT,
              ACCEPT_METRIC,
              ACCEPT_PRIVACY,
              ACCEPT_VECTORS,
              RowLimits.MIN_ROWS,
              RowLimits.MIN_COUNT,
              RowLimits.VARIABLES_PER_ROW,
              DIMENSION,
              MODEL)
          .plus(StudyReader.CONSENT)
          .plus(PARTY);

  private FileKeys() {}

  /** The type of a value that a reader of its own takes apart. */
  private static ValueType<ConfigValue> unread(String schema) {
    return ValueType.of(value -> value, schema);
  }

  private static Parameter<ConfigValue> key(String key, String schema, String description) {
    return optional(key, unread(schema), null, description);
  }

  private static Parameter<ConfigValue> data(String title, Parameters keys, String description) {
    return key(
        "data",
        "'title': '%s', 'anyOf': [{'type': 'string'}, {%s}]".formatted(title, keys.schema()),
        description);
  }

  private static Charset encoding(ConfigValue value) {
    String name = value.text();
    return value.blamed(() -> TextFiles.encoding(name));
  }
}
