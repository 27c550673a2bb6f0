package io.saddlemesh.cli.config;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.kind.Analyses;
import io.saddlemesh.cli.config.section.CoupledRows;
import io.saddlemesh.cli.config.section.FileParty;
import io.saddlemesh.cli.config.section.ModelFileSummary;
import io.saddlemesh.cli.config.section.ProgramSpec;
import io.saddlemesh.cli.config.section.SharedVariables;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.Values;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.Topology;
import io.saddlemesh.coordinator.settings.DefaultMetric;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.program.ProgramFiles;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.CostEstimate;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was understood of a file, as labelled lines that are safe to print on a terminal. */
public final class ConfigSummary {
  private static final int LABEL_WIDTH = 13;
  private static final int MOST_NAMES = 12;
  private static final int MOST_VARIABLES = 40;

  private final List<String> lines = new ArrayList<>();

  private ConfigSummary() {}

  /** Reads a file for the built-in methods. */
  public static List<String> of(Path file, Map<String, String> environment) {
    return of(file, environment, MethodJars.NONE);
  }

  /**
   * Reads a file of any of the three kinds, or an LP or MPS file.
   *
   * @throws BadInputException if the command that takes the file would refuse it
   */
  public static List<String> of(Path file, Map<String, String> environment, MethodJars jars) {
    ConfigSummary summary = new ConfigSummary();
    FileKind kind = ProgramFiles.isProgram(file) ? null : FileKind.of(file);
    summary.lines.add(
        file + " is valid as " + (kind == null ? "an LP or MPS file" : kind.description()) + ".");
    summary.lines.add("");
    List<String> notes =
        kind == null
            ? ModelFileSummary.describe(file, summary::add)
            : switch (kind) {
              case PROBLEM -> summary.problem(ProblemFile.read(file, jars));
              case AGENT -> summary.agent(AgentFile.read(file, environment, jars.methods()));
              case COORDINATOR -> summary.coordinator(CoordinatorFile.read(file, environment));
            };
    if (!jars.paths().isEmpty()) {
      List<String> own = jars.methods().ownNames();
      summary.add(
          "jars", String.join(", ", jars.hashes().keySet()) + ": " + String.join(", ", own));
    }
    notes.forEach(
        note -> summary.add(Notes.isWarning(note) ? "warning" : "note", Notes.body(note)));
    return summary.printable();
  }

  /**
   * Describes only the study of a coordinator file, which needs none of the organiser's other
   * files. It gives no lines if the file has no valid study.
   */
  public static List<String> ofStudy(Path file) {
    ConfigSummary summary = new ConfigSummary();
    try {
      if (!ProgramFiles.isProgram(file) && FileKind.of(file) == FileKind.COORDINATOR) {
        Values values = RunSettings.PARAMETERS.read(FileKind.COORDINATOR.read(file).top());
        Optional.ofNullable(values.find(RunSettings.ANALYSES)).ifPresent(summary::study);
      }
      return summary.printable();
    } catch (BadInputException e) {
      return List.of();
    }
  }

  private List<String> printable() {
    return lines.stream().map(line -> Text.printable(line.replace('\n', '?'))).toList();
  }

  private List<String> problem(ProblemFile problem) {
    Layout layout = problem.layout();
    List<FileParty> parties =
        problem.parties().values().stream().map(FileParty.class::cast).toList();
    graph(problem.settings().graph());
    if (layout.study() != null) {
      problem
          .parties()
          .forEach(
              (name, party) ->
                  add(
                      "data",
                      name + ": " + Objects.requireNonNull(party.studyTable()).frame().describe()));
      run(problem.settings(), layout);
      return problem.notes();
    }
    Sharing sharing = layout.program();
    add(sharing == null ? "variables" : "shared", counted(layout.dimension(), layout.names()));
    if (sharing != null) {
      rows(SharedVariables::describe, problem.settings().graph().names(), parties);
      add("coupled", counted(sharing.rows().size(), List.copyOf(sharing.rows().keySet())));
      rows(CoupledRows::describe, problem.settings().graph().names(), parties);
      programs(problem.settings().graph().names(), parties);
      cost(problem.settings().graph().names(), parties, sharing);
    }
    termsAndSets(parties);
    if (layout.data() != null) {
      model(Objects.requireNonNull(parties.get(0).rows()).model());
      data(problem.data());
      shares(parties);
      if (!problem.agreement().classes().isEmpty()) {
        add("classes", problem.agreement().classes());
      }
      if (!layout.data().baselines().isEmpty()) {
        add("baselines", Text.list(layout.data().baselines(), MOST_VARIABLES));
      }
    }
    run(problem.settings(), layout);
    return Stream.concat(problem.notes().stream(), problem.agreement().notes().stream()).toList();
  }

  private static String counted(int count, List<String> names) {
    return Text.grouped(count) + (names.isEmpty() ? "" : ": " + Text.list(names, MOST_VARIABLES));
  }

  private void rows(
      Function<Map<String, FileParty>, List<String>> describe,
      List<String> names,
      List<FileParty> parties) {
    Map<String, FileParty> named = new LinkedHashMap<>();
    names.forEach(name -> named.put(name, parties.get(named.size())));
    describe.apply(named).forEach(line -> add("", "  " + line));
  }

  private void programs(List<String> names, List<FileParty> parties) {
    for (int i = 0; i < Math.min(parties.size(), MOST_NAMES); i++) {
      ProgramSpec program = parties.get(i).program();
      add("program", names.get(i) + ": " + (program == null ? "none" : program.describe()));
    }
    if (parties.size() > MOST_NAMES) {
      add("", "and " + Text.count(parties.size() - MOST_NAMES, "more agent"));
    }
  }

  private void cost(List<String> names, List<FileParty> parties, Sharing sharing) {
    List<ConicProgram> programs = new ArrayList<>();
    for (int i = 0; i < parties.size(); i++) {
      ProgramPart part = parties.get(i).programPart();
      programs.add(
          new ConicReformulation(part, sharing.variables(), sharing.rows(), false).conic());
      CostEstimate.requireAtAgent(names.get(i), programs.get(i));
    }
    add("cost", CostEstimate.of(programs).describe());
  }

  private List<String> coordinator(CoordinatorFile coordinator) {
    graph(coordinator.settings().graph());
    run(coordinator.settings(), null);
    endpoint(coordinator.endpoint());
    return coordinator.notes();
  }

  private List<String> agent(AgentFile file) {
    AgentSettings agent = file.settings();
    FileParty party = (FileParty) agent.party();
    int dimension = party.local().dimension();
    add("name", agent.name());
    if (party.program() == null) {
      add(
          "variables",
          dimension == 0
              ? "not known until a run compares the agents' files"
              : Text.grouped(dimension));
    } else {
      ProgramPart part = party.program().part();
      add("program", party.program().describe());
      add("shared", counted(part.shared().size(), part.commonVariables()));
      rows(SharedVariables::describe, List.of(agent.name()), List.of(party));
      add("coupled", counted(part.coupled().size(), List.copyOf(part.senses().keySet())));
      rows(CoupledRows::describe, List.of(agent.name()), List.of(party));
    }
    termsAndSets(List.of(party));
    if (party.rows() != null) {
      model(party.rows().model());
      add("data", party.rows().table().describe());
      columns(party.rows().table());
    }
    add("coordinator", file.coordinator().toString());
    endpoint(file.endpoint());
    add("accepts", agent.accepts().describe());
    if (party.studyTable() != null) {
      party.studyTable().consent().describe().forEach(line -> add("", line));
      add("table", party.studyTable().frame().describe());
      party.studyTable().frame().describeColumns().forEach(line -> add("", "  " + line));
    }
    add("state", file.state().toString());
    return file.notes();
  }

  private void graph(Graph graph) {
    Topology topology = Topology.of(graph);
    Place.GraphStats facts = topology.facts();
    add("agents", Text.grouped(facts.agents()) + ": " + Text.list(graph.names(), MOST_NAMES));
    if (!graph.isFixedAndUndirected()) {
      add("graph", graph.describeEdges());
      return;
    }
    String text =
        graph.describeEdges()
            + (topology.hasExactDiameter() ? ", diameter " : ", diameter at most ")
            + Text.grouped(facts.diameter());
    var weights = graph.edges().stream().mapToDouble(Graph.Edge::weight).summaryStatistics();
    if (facts.edges() > 0) {
      text += ", Laplacian eigenvalues " + range(facts.lambda2(), facts.lambdaMax(), 3);
      text +=
          weights.getMin() == 1 && weights.getMax() == 1
              ? ""
              : ", weights " + range(weights.getMin(), weights.getMax(), 6);
    }
    add("graph", text);
  }

  private void termsAndSets(List<FileParty> parties) {
    countKinds("terms", parties.stream().flatMap(party -> party.local().terms().stream()));
    countKinds("sets", parties.stream().flatMap(party -> party.local().sets().stream()));
  }

  private void countKinds(String label, Stream<Spec<?>> specs) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    specs.forEach(spec -> counts.merge(spec.kind().name(), 1, Integer::sum));
    List<String> parts = new ArrayList<>();
    counts.forEach((kind, count) -> parts.add(Text.grouped(count) + " " + kind));
    if (!parts.isEmpty()) {
      add(label, String.join(", ", parts));
    }
  }

  private void model(ModelSpec model) {
    Stream<String> parts = model.spec().values().summary(parameter -> true);
    add("model", parts.collect(Collectors.joining(", ", model.name() + " loss, ", "")));
  }

  private void data(Map<String, ProblemFile.Source> files) {
    files.forEach(
        (owner, source) -> {
          add("data", owner + ": " + source.description());
          columns(source.table());
        });
  }

  private void columns(Table table) {
    table.columnSummary().forEach(line -> add("", "  " + line));
  }

  private void shares(List<FileParty> parties) {
    var rows =
        parties.stream()
            .mapToLong(party -> Objects.requireNonNull(party.rows()).table().rows())
            .summaryStatistics();
    add(
        "rows",
        Text.grouped(rows.getSum())
            + " in all, "
            + range((double) rows.getMin(), (double) rows.getMax(), 12)
            + " at each agent");
  }

  private void study(Study study) {
    Set<String> columns = new LinkedHashSet<>();
    for (Analysis.Named each : Analyses.read(study.asConfig())) {
      add("analysis", each.name() + ": " + each.analysis().describe());
      each.analysis().expressions().forEach(expression -> columns.addAll(expression.columns()));
    }
    add("columns", String.join(", ", columns));
    add("study", study.hash() + ", for accept.studies");
  }

  /** The layout is null while it is not known. */
  private void run(RunSettings settings, @Nullable Layout layout) {

    Study study = settings.study();
    if (study != null) {
      study(study);
    }
    MethodSpec method = settings.method();
    List<String> parts = new ArrayList<>(List.of(method.name()));
    if (method.takes(MethodSpec.METRIC)) {
      MetricKind metric =
          layout == null
              ? method.values().find(MethodSpec.METRIC)
              : DefaultMetric.of(settings, layout);
      parts.add(
          metric == null
              ? "metric chosen by its cost, within what the agents accept"
              : metric.label() + " metric");
    }
    method.values().summary(each -> !each.equals(MethodSpec.METRIC)).forEach(parts::add);
    add("method", String.join(", ", parts));
    ScheduleAdvice.of(settings).ifPresent(verdict -> add("schedule", verdict));
    StopRule stop = settings.stop();
    String rounds = Text.count(stop.maxRounds(), "round");
    add(
        "stop",
        stop.isExact()
            ? "after exactly " + rounds
            : "at a relative gap of " + number(stop.tolerance()) + ", or after " + rounds);
    if (stop.isTimed()) {
      add("time limit", Ticks.text(Ticks.in(stop.time())));
    }
    Values values = settings.values();
    values
        .summary(each -> !RunSettings.FIXED.has(each) && !values.isDefault(each))
        .forEach(text -> add("setting", text));
  }

  private void endpoint(Endpoint endpoint) {
    Address listen = endpoint.listen();
    add(
        "listen",
        listen == null
            ? "on no port: this agent dials all its neighbours"
            : (listen.port() == 0 ? "any free port of " + listen.host() : listen.toString())
                + (endpoint.advertise() == null ? "" : ", advertised as " + endpoint.advertise()));
    if (endpoint.security().equals(LinkSecurity.PLAINTEXT)) {
      add(
          "links",
          endpoint.plaintextAnywhere()
              ? "plaintext, also beyond loopback"
              : "plaintext, on loopback only");
    } else {
      add("links", "mutual TLS");
      endpoint.security().warnings().forEach(line -> add("warning", line));
    }
  }

  private static String range(double low, double high, int digits) {
    String from = Text.number(low, digits);
    String to = Text.number(high, digits);
    return from.equals(to) ? from : from + " to " + to;
  }

  private static String number(double value) {
    return Text.number(value, 6);
  }

  private void add(String label, String text) {
    lines.add(label + " ".repeat(LABEL_WIDTH - label.length()) + text);
  }
}
