package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.Notes;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Study;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The layout that suits all agents.
 *
 * @param classes which labels count as +1 and -1, for people; empty if the loss has no classes
 * @param notes where the agents' labels and levels differ or leave a doubt, for people
 * @param partyNotes by agent, the notes that it is told in their place
 */
public record Agreement(
    Layout layout, String classes, List<String> notes, Map<String, List<String>> partyNotes) {
  /** An agreement whose notes all agents may hear. */
  public Agreement(Layout layout, String classes, List<String> notes) {
    this(layout, classes, notes, Map.of());
  }

  /** The warnings that an agent is told. */
  public List<String> warningsFor(String agent) {
    return Notes.warningsIn(partyNotes.getOrDefault(agent, notes));
  }

  /** A study needs nothing of the offers: its sites agree on each analysis as it runs. */
  public static Agreement on(Study study) {
    return new Agreement(Layout.of(study), "", List.of());
  }

  /** All that the organiser is told before the first round. */
  public List<String> lines() {
    return classes.isEmpty()
        ? notes
        : Stream.concat(Stream.of("the positive class: " + classes), notes.stream()).toList();
  }
}
