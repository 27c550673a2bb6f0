package io.saddlemesh.coordinator.result;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Version;
import io.saddlemesh.config.Values;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.RunResult.Answer;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.storage.DiskFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes and reads result.json, whose content is a {@link ResultJson}. */
public final class ResultFile {
  public static final String NAME = "result.json";

  /** The page that is made from a result, and is stale without it. */
  public static final String REPORT_NAME = "report.html";

  static final int VERSION = 1;
  private static final double[] NONE = new double[0];

  /** The part of a file that was kept, and the full length of each list by its path. */
  public record Excerpt<T>(T content, Map<String, Long> lengths) {}

  private ResultFile() {}

  /**
   * Reads a result in bounded memory.
   *
   * @param limits for a path such as {@code agents.x}, how many items of its lists to keep; 0 skips
   *     the key, whatever it holds
   * @throws BadInputException if it is no result of a known version; the parser's error is the
   *     cause
   */
  public static Excerpt<ResultJson> read(Path file, ToIntFunction<String> limits) {
    ResultJson.Header header = header(file);
    if (header.version() > VERSION) {
      throw new BadInputException(
          "%s: has version %s, and this program reads up to version %s; use a newer Saddlemesh"
              .formatted(file, header.version(), VERSION));
    }
    Excerpt<ResultJson> excerpt = parse(file, ResultJson.class, limits, true);
    if (header.version() < 1 || header.status().isEmpty()) {
      throw new BadInputException(file + ": not a result file: it has no version or no status");
    }
    return excerpt;
  }

  /** Reads no further than the version and the status, which are 0 and empty if it has none. */
  public static ResultJson.Header header(Path file) {
    return opening(file, ResultJson.Header.class);
  }

  /** Reads a JSON file of any kind no further than the keys of a record. */
  public static <T extends Record> T opening(Path file, Class<T> keys) {
    return parse(file, keys, path -> 1, false).content();
  }

  static <T extends Record> Excerpt<T> parse(
      Path file, Class<T> type, ToIntFunction<String> limits, boolean whole) {
    try (InputStream stream = Files.newInputStream(file);
        JsonParser in = Json.FACTORY.createParser(stream)) {
      JsonReader reader = new JsonReader(in, limits);
      return new Excerpt<>(reader.read(type, whole), reader.lengths());
    } catch (JsonProcessingException e) {
      JsonLocation where = e.getLocation();
      String cause = e.getOriginalMessage().replaceAll("\\s*\\([^()]*\\[Source.*", "");
      int line = where == null ? 1 : where.getLineNr();
      throw new BadInputException(file + ":" + line + ": not a result file: " + cause, e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + DiskFolder.cause(e), e);
    }
  }

  /** Writes a result with the SHA-256 of each input, by its name. */
  public static void write(RunResult result, Map<String, String> inputs, OutputStream out)
      throws IOException {
    Layout layout = Objects.requireNonNullElse(result.layout(), Layout.numbered(0));
    Optional<Answer> answer = Optional.ofNullable(result.answer());
    RunResult.Timing timing = result.timing();
    Optional<SolverAttempt> solver = result.solvers().current();
    ResultJson content =
        new ResultJson(
            VERSION,
            result.status().label(),
            result.explanation(),
            Optional.of(result.coverage()).filter(sentence -> !sentence.isEmpty()),
            Optional.of(result.warnings()),
            result.settings().method().name(),
            parameters(result),
            solver.map(SolverAttempt::solver),
            solver.map(SolverAttempt::iterations),
            solver.map(known -> result.solvers().gaveUp()),
            result.rounds(),
            result.exchanges(),
            IntStream.range(0, layout.dimension()).mapToObj(layout::name).toList(),
            reference(result.settings().reference(), layout.dimension()),
            layout.data() == null ? null : model(layout.data()),
            ProgramJson.of(result),
            answer.map(Answer::x).orElse(NONE),
            answer.map(found -> (long) found.digits()).filter(digits -> digits > 0),
            result.coefficients(),
            StudyFiles.entries(layout, result.analyses()),
            answer.map(Answer::objective).orElse(Double.NaN),
            answer.map(Answer::bound).orElse(Double.NaN),
            answer.map(Answer::violation).orElse(Double.NaN),
            answer.map(Answer::disagreement).orElse(Double.NaN),
            answer.map(found -> new ResultJson.Epsilon(found.stepEpsilon(), found.overruns())),
            result.suboptimality(),
            answer.filter(found -> !result.settings().isMasked()).map(Answer::work),
            new ResultJson.Seconds(timing.total(), timing.rounds()),
            timing.timeline(),
            timing.recoveries(),
            Optional.of(result.changes()),
            new ResultJson.Network(
                result.graph().diameter(),
                Optional.of(result.root()),
                edges(result.settings().graph()),
                Optional.of(result.named()).filter(all -> all.size() > result.activities().size()),
                Optional.of(true).filter(yes -> result.settings().graph().sequence().directed()),
                Optional.of((long) result.settings().graph().sequence().graphs().size())
                    .filter(length -> length > 1)),
            agents(result),
            provenance(inputs));
    Json.writeIndented(content, out);
  }

  private static Map<String, @Nullable Object> parameters(RunResult result) {
    Map<String, @Nullable Object> parameters = Json.object();
    MethodSpec method = result.settings().method();
    Values values = method.values();
    values
        .present()
        .filter(each -> !each.equals(MethodSpec.METRIC))
        .forEach(each -> parameters.put(each.key(), values.plain(each)));
    MetricKind metric = values.find(MethodSpec.METRIC);
    if (metric != null) {
      parameters.put("metric", metric.label());
    }
    StopRule stop = result.settings().stop();
    parameters.put("tolerance", stop.isExact() ? null : stop.tolerance());
    parameters.put("max_rounds", stop.maxRounds());
    if (!result.settings().links().isReliable()) {
      parameters.put("links", result.settings().links().plain());
    }
    if (result.settings().seed() != 0) {
      parameters.put("seed", result.settings().seed());
    }
    if (result.settings().isInexact()) {
      parameters.put("oracle", Json.label(result.settings().values().get(RunSettings.ORACLE)));
    }
    if (result.settings().isMasked()) {
      parameters.put("privacy", Privacy.MASKED.label());
    }
    return parameters;
  }

  /** One given value stands for the same in every coordinate. */
  private static double[] reference(double[] given, int dimension) {
    if (given.length != 1) {
      return given.length == dimension ? given : NONE;
    }
    double[] reference = new double[dimension];
    Arrays.fill(reference, given[0]);
    return reference;
  }

  static ResultJson.Model model(Layout.Data data) {
    return new ResultJson.Model(
        new TreeMap<>(data.model()),
        Optional.of(data.design().outcome()).filter(keys -> !keys.isEmpty()),
        data.indexed(),
        Optional.of((long) data.firstIndex()),
        data.coding().positiveName(),
        Optional.of(data.coding().positives()).filter(labels -> labels.size() > 1),
        data.negative(),
        Optional.of(data.coding().missingValues()).filter(values -> !values.isEmpty()),
        Optional.of(data.design().codes().missing()).filter(codes -> !codes.isEmpty()),
        Optional.of(data.coding().exactSpelling()).filter(exact -> exact),
        data.columns(),
        Optional.of(data.design().exposure()).filter(column -> !column.isEmpty()),
        Optional.of(data.design().classes()).filter(classes -> !classes.isEmpty()),
        Optional.of(data.design().baselineClass()).filter(label -> !label.isEmpty()));
  }

  private static List<ResultJson.NamedEdge> edges(Graph graph) {
    List<String> names = graph.names();
    return graph.listedEdges().stream()
        .map(e -> new ResultJson.NamedEdge(names.get(e.from()), names.get(e.to()), e.weight()))
        .toList();
  }

  private static Map<String, ResultJson.AgentResult> agents(RunResult result) {
    Map<String, ResultJson.AgentResult> agents = new LinkedHashMap<>();
    for (String name : result.settings().graph().names()) {
      agents.put(name, agent(result, agents.size()));
    }
    return agents;
  }

  private static ResultJson.AgentResult agent(RunResult result, int index) {
    Optional<Answer> answer = Optional.ofNullable(result.answer());
    Optional<Evaluation> evaluation = answer.map(found -> found.evaluations().get(index));
    Map<String, Object> outputs = new TreeMap<>();
    evaluation
        .map(Evaluation::outputs)
        .orElse(Map.of())
        .forEach((name, values) -> outputs.put(name, values.length == 1 ? values[0] : values));
    Activity activity = result.activities().get(index);
    if (result.settings().isMasked()) {
      // The agent has reported nothing of its own, but an equal share of the pooled objective.
      return new ResultJson.AgentResult(
          answer.map(Answer::x).orElse(NONE),
          Double.NaN,
          outputs,
          Optional.empty(),
          Optional.empty(),
          activity.bytesSent(),
          Double.NaN,
          Double.NaN);
    }
    return new ResultJson.AgentResult(
        answer.map(found -> found.last().get(index).x()).orElse(NONE),
        evaluation.map(Evaluation::objective).orElse(Double.NaN),
        outputs,
        answer.map(found -> found.last().get(index).figures().work()),
        evaluation.map(Evaluation::overruns),
        activity.bytesSent(),
        activity.secondsComputing(),
        activity.secondsWaiting());
  }

  private static ResultJson.Provenance provenance(Map<String, String> inputs) {
    String jvm = System.getProperty("java.vm.name") + " " + System.getProperty("java.version");
    return new ResultJson.Provenance(
        "saddlemesh " + Version.number(),
        jvm + " on " + System.getProperty("os.arch"),
        new TreeMap<>(inputs));
  }
}
