package io.saddlemesh.cli.config;

import io.saddlemesh.cli.config.section.FileKeys;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.data.program.ProgramFiles;
import java.nio.file.Path;
import java.util.List;

/** The three kinds of YAML file. */
enum FileKind {
  COORDINATOR("a coordinator file", "coordinator"),
  PROBLEM("a problem file", "run"),
  AGENT("an agent file", "agent");

  private final String description;
  private final String command;

  FileKind(String description, String command) {
    this.description = description;
    this.command = command;
  }

  String description() {
    return description;
  }

  /** Tells a file's kind by its keys, allowing for slips in their spelling. */
  static FileKind of(Path file) {
    return COORDINATOR.orCloser(ConfigDocument.read(file).top());
  }

  /** Reads a file of this kind, and checks its top-level keys. */
  ConfigDocument read(Path file) {
    if (ProgramFiles.isProgram(file)) {
      throw new BadInputException(
          file
              + ": this is an LP or MPS file, but "
              + description
              + " in YAML is needed here; name the model in one, as in 'program: {file: "
              + file.getFileName()
              + "}'");
    }
    ConfigDocument document = ConfigDocument.read(file);
    ConfigSection top = document.top();
    FileKind actual = orCloser(top);
    if (actual != this && actual.keys().containsAll(top.keys())) {
      throw top.value()
          .error(
              "this is "
                  + actual.description
                  + ", for 'saddlemesh "
                  + actual.command
                  + "'; "
                  + description
                  + " is needed here");
    }
    parameters().allow(top);
    return document;
  }

  private List<String> keys() {
    return parameters().keys();
  }

  Parameters parameters() {
    return switch (this) {
      case COORDINATOR -> FileKeys.COORDINATOR;
      case PROBLEM -> FileKeys.PROBLEM;
      case AGENT -> FileKeys.AGENT;
    };
  }

  private FileKind orCloser(ConfigSection top) {
    FileKind best = this;
    if (!keys().containsAll(top.keys())) {
      for (FileKind other : values()) {
        best = other.matches(top) > best.matches(top) ? other : best;
      }
    }
    return best;
  }

  private long matches(ConfigSection top) {
    return top.keys().stream().filter(key -> Suggestions.nearest(key, keys()).isPresent()).count();
  }
}
