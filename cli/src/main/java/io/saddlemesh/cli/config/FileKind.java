package io.saddlemesh.cli.config;

import java.nio.file.Path;
import java.util.List;

/** The three kinds of YAML file. */
enum FileKind {
  COORDINATOR("a coordinator file", "coordinator", Keys.COORDINATOR),
  PROBLEM("a problem file", "run", Keys.PROBLEM),
  AGENT("an agent file", "agent", Keys.AGENT);

  private final String description;
  private final String command;
  private final List<String> keys;

  FileKind(String description, String command, List<String> keys) {
    this.description = description;
    this.command = command;
    this.keys = keys;
  }

  String description() {
    return description;
  }

  /** Tells a file's kind by its keys, allowing for slips in their spelling. */
  static FileKind of(Path file) {
    return COORDINATOR.orCloser(Document.read(file).top());
  }

  /** Reads a file of this kind, and checks its top-level keys. */
  Document read(Path file) {
    Document document = Document.read(file);
    Section top = document.top();
    FileKind actual = orCloser(top);
    if (actual != this && actual.keys.containsAll(top.keys())) {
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
    top.allow(keys);
    return document;
  }

  private FileKind orCloser(Section top) {
    FileKind best = this;
    if (!keys.containsAll(top.keys())) {
      for (FileKind other : values()) {
        best = other.matches(top) > best.matches(top) ? other : best;
      }
    }
    return best;
  }

  private long matches(Section top) {
    return top.keys().stream().filter(key -> Spelling.nearest(key, keys).isPresent()).count();
  }
}
