package io.saddlemesh.coordinator.layout;

import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Study;
import java.util.List;
import java.util.stream.Stream;

/**
 * The layout that suits all agents.
 *
 * @param classes which labels count as +1 and -1, for people; empty if the loss has no classes
 * @param notes where the agents' labels and levels differ or leave a doubt, for people
 */
public record Agreement(Layout layout, String classes, List<String> notes) {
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
