package io.saddlemesh.cli.config;

import io.saddlemesh.cli.config.section.DataSettingsReader;
import io.saddlemesh.cli.config.section.Dimension;
import io.saddlemesh.cli.config.section.FileKeys;
import io.saddlemesh.cli.config.section.FileParty;
import io.saddlemesh.cli.config.section.FileParty.Rows;
import io.saddlemesh.cli.config.section.LocalProblemSpec;
import io.saddlemesh.cli.config.section.ProgramLimits;
import io.saddlemesh.cli.config.section.ProgramSpec;
import io.saddlemesh.cli.config.section.StudyReader;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.coordinator.layout.Agreement;
import io.saddlemesh.coordinator.layout.Layouts;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.RowSplit;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.Tables;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.layout.Study;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the parties of a problem file. A shared data file is read once. */
final class PartiesReader {
  private final ConfigDocument document;
  private final ConfigSection top;
  private final List<String> names;
  private final ConfigSection agents;
  private final @Nullable ModelSpec model;
  private final @Nullable Study study;
  private final ConfigSection commonData;
  private final Dimension dimension;
  private final int stated;
  private final Map<String, ProblemFile.Source> sources = new LinkedHashMap<>();
  private final List<Table> commonlyIgnoring = new ArrayList<>();
  private final List<ProgramSpec> pooled;
  private final List<String> pooledNotes;
  private List<Table> shards = List.of();

  PartiesReader(ConfigDocument document, List<String> names) {
    this.document = document;
    this.names = names;
    top = document.top();
    if (top.has("agents") && top.get("agents").isList()) {
      throw top.get("agents").expected("a mapping from each agent's name to its settings");
    }
    agents = top.section("agents");
    study = RunSettings.ANALYSES.find(top);
    if (study != null) {
      StudyReader.refuseOtherProblems(top);
    }
    model = FileKeys.MODEL.find(top);
    commonData =
        top.has("data")
            ? DataSettingsReader.settings(top.get("data"), FileKeys.SHARED_DATA)
            : top.section("data");
    dimension = new Dimension(top);
    stated = dimension.size();
    int earlier = document.notes().size();
    pooled = top.has("program") ? ProgramSpec.readPooled(document, names.size()) : List.of();
    pooledNotes = List.copyOf(document.notes().subList(earlier, document.notes().size()));
    checkAgents();
  }

  /** Reads the party at a position in the graph. */
  FileParty party(int index) {
    int earlier = document.notes().size();
    FileParty party = read(index);
    return party.noting(
        pooled.isEmpty()
            ? document.notes().subList(earlier, document.notes().size())
            : pooledNotes);
  }

  private FileParty read(int index) {
    ConfigSection own = agents.section(names.get(index));
    ProgramSpec program = pooled.isEmpty() ? ProgramSpec.read(document, own) : pooledPart(index);
    LocalProblemSpec local = LocalProblemSpec.read(own, stated, dimension);
    if (study != null) {
      ConfigSection data = own.has("data") ? dataOf(own) : null;
      return new FileParty(local, null, null)
          .with(StudyReader.ofProblem(document, names.get(index), data));
    }
    return new FileParty(
        local, model == null ? null : new Rows(model, table(index, model)), program);
  }

  /** Null for an agent that got nothing of the pooled file, and so only relays. */
  private @Nullable ProgramSpec pooledPart(int index) {
    QuadraticProgram own = pooled.get(index).part().program();
    return index > 0 && own.rows().isEmpty() ? null : pooled.get(index);
  }

  /** Each data file read so far, by whose it is. */
  Map<String, ProblemFile.Source> sources() {
    return sources;
  }

  /** Agrees on the variables as a run would, and checks every party in their dimension. */
  Agreement agree(Map<String, FileParty> parties) {
    if (study != null) {
      StudyReader.requireColumns(
          top,
          parties.values().stream()
              .map(party -> Objects.requireNonNull(party.studyTable()))
              .toList());
      return Agreement.on(study);
    }
    Map<String, Offer> offers = new LinkedHashMap<>();
    parties.forEach((name, party) -> offers.put(name, party.offer()));
    requireIgnoredSomewhere();
    Agreement agreement;
    try {
      agreement = Layouts.agree(offers);
    } catch (BadInputException e) {
      List<String> notes =
          sources.values().stream()
              .map(ProblemFile.Source::table)
              .filter(table -> table.offer().droppedRows())
              .flatMap(table -> table.notes().stream())
              .toList();
      throw top.find("data")
          .or(() -> top.find("agents"))
          .orElse(top.value())
          .error(e.getMessage() + Notes.below(notes));
    }
    Layout layout = agreement.layout();
    parties.forEach((name, party) -> party.local().check(agents.section(name), layout.dimension()));
    if (model != null) {
      checkBounds(model, layout);
    } else {
      noteIdle(parties);
    }
    if (layout.program() != null && pooled.isEmpty()) {
      ProgramLimits.compare(parties, document.notes());
    }
    return agreement;
  }

  /** A name that no file has is misspelt, and the column that was meant would be a feature. */
  private void requireIgnoredSomewhere() {
    for (ConfigValue column :
        commonlyIgnoring.isEmpty() ? List.<ConfigValue>of() : commonData.items("ignore")) {
      if (commonlyIgnoring.stream()
          .allMatch(table -> table.absentColumns().contains(column.text()))) {
        List<String> columns =
            commonlyIgnoring.get(0).offer().columns().stream().map(Offer.Column::name).toList();
        throw column.error(
            "no agent's data has the column '"
                + column.text()
                + "'"
                + Suggestions.advice(column.text(), columns));
      }
    }
  }

  private void checkAgents() {
    Set<String> known = new HashSet<>(names);
    boolean programs =
        agents.keys().stream()
            .anyMatch(name -> known.contains(name) && agents.section(name).has("program"));
    for (String name : agents.keys()) {
      ConfigValue agent = agents.get(name);
      agent.check(() -> GraphBuilder.checkName(name));
      if (!known.contains(name) && FileKeys.PARTY.keys().contains(name)) {
        throw agent.error(
            "'" + name + "' belongs to an agent: indent it further, below the agent's name");
      }
      if (!known.contains(name)) {
        throw agent.error(
            "'"
                + name
                + "' is not in the graph, whose agents are "
                + Text.list(names, 8)
                + Suggestions.nearest(name, names)
                    .map(near -> "; did you mean '" + near + "'?")
                    .orElse(
                        ". To name them, write 'graph: {kind: ring, agents: [a, b, c]}' or list the edges"));
      }
      if (top.has("program") && agent.section().has("program")) {
        throw agent
            .section()
            .get("program")
            .error(
                "the programme on line "
                    + top.get("program").line()
                    + " is shared out already; use either one pooled file or one for each agent");
      }
      if (programs || top.has("program")) {
        ProgramSpec.refuseOtherKinds(agent.section());
      }
      FileKeys.PARTY.allow(agent.section()).find("data").ifPresent(this::checkOwnData);
    }
    if (model == null && study == null && top.has("data")) {
      throw withoutModel(top.get("data"), "'analyses'");
    }
    if (commonData.has("split") && !commonData.has("file")) {
      throw commonData
          .get("split")
          .error("'split' shares out one file, so it needs 'file' beside it");
    }
    if (model != null && !commonData.has("file") && withoutData().size() == names.size()) {
      throw top.get("model")
          .error("a model needs rows: add 'data: {file, target}' here, or 'data' under each agent");
    }
  }

  private void checkOwnData(ConfigValue data) {
    if (model == null && study == null) {
      throw withoutModel(data, "'analyses'");
    }
    if (commonData.has("file")) {
      throw data.error(
          "the file on line "
              + commonData.get("file").line()
              + " is shared out already; use either one shared file or one for each agent");
    }
  }

  static BadInputException withoutModel(ConfigValue data, String keysOfStudies) {
    return data.error(
        "rows need a model to fit, such as 'model: {loss: squared}'; or, for a study, "
            + keysOfStudies);
  }

  private List<String> withoutData() {
    return names.stream().filter(name -> !agents.section(name).has("data")).toList();
  }

  private Table table(int index, ModelSpec model) {
    if (commonData.has("file")) {
      if (shards.isEmpty()) {
        RowSplit split = FileKeys.SPLIT.read(commonData);
        Table all = DataSettingsReader.table(document, commonData, model, false);
        sources.put(
            "shared", new ProblemFile.Source(all, all.describe() + "; split: " + split.label()));
        shards = all.split(split, names.size());
        if (model.loss() == CoupledLoss.COX && names.size() > 1) {
          document
              .notes()
              .add(
                  Notes.warning(
                      "each agent is a stratum under cox, so the "
                          + names.size()
                          + " shards of the shared file are strata, and the fit depends on how it is split; give each site's rows to its own agent"));
        }
      }
      return shards.get(index);
    }
    ConfigSection agent = agents.section(names.get(index));
    if (!agent.has("data")) {
      return Tables.empty(model);
    }
    boolean ignoreIsCommon =
        !DataSettingsReader.settings(agent.get("data"), DataSpec.KEYS).has("ignore");
    Table table = DataSettingsReader.table(document, dataOf(agent), model, ignoreIsCommon);
    sources.put(names.get(index), new ProblemFile.Source(table, table.describe()));
    if (ignoreIsCommon) {
      commonlyIgnoring.add(table);
    }
    return table;
  }

  /** An agent's own settings of its data, over the common ones. */
  private ConfigSection dataOf(ConfigSection agent) {
    ConfigSection own = DataSettingsReader.settings(agent.get("data"), DataSpec.KEYS);
    Map<String, YamlNode.Entry> settings = new LinkedHashMap<>(commonData.entries());
    settings.putAll(own.entries());
    return new ConfigSection(own.value(), settings);
  }

  private void checkBounds(ModelSpec model, Layout layout) {
    int features = Objects.requireNonNull(layout.data()).features(layout.dimension());
    for (String key : List.of("lower", "upper")) {
      int given = (key.equals("lower") ? model.lower() : model.upper()).dimension();
      if (given != 0 && given != features) {
        throw top.section("model")
            .get(key)
            .error(
                "this has dimension "
                    + given
                    + ", but the data has "
                    + Text.count(features, "feature")
                    + " (the intercept takes no bound)");
      }
    }
    if (!commonData.has("file") && !withoutData().isEmpty()) {
      document.notes().add("agents without data: " + Text.list(withoutData(), 8));
    }
  }

  private void noteIdle(Map<String, FileParty> parties) {
    List<String> idle = new ArrayList<>();
    parties.forEach(
        (name, party) -> {
          if (party.local().isEmpty() && party.program() == null) {
            idle.add(name);
          }
        });
    if (idle.size() == names.size()) {
      throw top.value()
          .error(
              "there is nothing to solve: give the agents an 'objective', a 'set' or a 'program' under 'agents', or add 'model' and 'data' (a file with a graph alone is for 'saddlemesh coordinator')");
    }
    if (!idle.isEmpty()) {
      document
          .notes()
          .add("agents with no objective and no set, which only relay: " + Text.list(idle, 8));
    }
  }
}
