package io.saddlemesh.common;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Lines for people. A doubt about the input that does not stop a run starts with "warning". */
public final class Notes {
  private static final String WARNING = "warning: ";

  private Notes() {}

  public static String warning(String doubt) {
    return WARNING + doubt;
  }

  public static boolean isWarning(String note) {
    return note.startsWith(WARNING);
  }

  /** The note without the word that makes it a warning. */
  public static String body(String note) {
    return isWarning(note) ? note.substring(WARNING.length()) : note;
  }

  /** Says what a note is about. A warning still starts with its word. */
  public static String about(String subject, String note) {
    return (isWarning(note) ? WARNING : "") + subject + ": " + body(note);
  }

  /** The notes as indented lines to put below a refusal that they may explain. */
  public static String below(Collection<String> notes) {
    return notes.stream().map(note -> "\n  Note: " + body(note)).collect(Collectors.joining());
  }

  /** The warnings among the notes, each once, without the word that marks them. */
  public static List<String> warningsIn(Collection<String> notes) {
    return notes.stream().filter(Notes::isWarning).map(Notes::body).distinct().toList();
  }

  /** The sentences of all the lists in their order, each once, and without empty ones. */
  public static List<String> union(List<List<String>> lists) {
    return lists.stream().flatMap(List::stream).filter(line -> !line.isEmpty()).distinct().toList();
  }
}
