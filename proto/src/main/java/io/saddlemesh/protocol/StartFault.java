package io.saddlemesh.protocol;

import java.util.Arrays;
import java.util.Locale;

/** The kind of cause that keeps an agent from starting. It holds no value of the agent's data. */
public enum StartFault {
  INPUT("it refused its own input, the agent file or the data; its own output says why"),
  MEMORY("it ran out of memory while reading its data"),
  STATE("it cannot write in its state folder"),
  LISTEN("it cannot listen at its address"),
  CERTIFICATE_EXPIRED("a caller showed its certificate, which has expired"),
  CERTIFICATE_NOT_YET_VALID("a caller showed its certificate, which is not yet valid"),
  MIN_ROWS("it refuses to take part under its accept.min-rows"),
  MIN_COUNT("it refuses to take part under its accept.min-count"),
  MAX_VARIABLES_PER_ROW("it refuses to take part under its accept.max-variables-per-row"),
  OTHER("it could not start; its own output says why");

  private final String description;

  StartFault(String description) {
    this.description = description;
  }

  /** Takes the label of a later release for {@link #OTHER}. */
  public static StartFault of(String label) {
    return Arrays.stream(values())
        .filter(each -> each.label().equals(label))
        .findAny()
        .orElse(OTHER);
  }

  /** Whether the agent could start, but for a limit of its own, whose key is {@link #label}. */
  public boolean isRefusal() {
    return this == MIN_ROWS || this == MIN_COUNT || this == MAX_VARIABLES_PER_ROW;
  }

  /** The word on the wire. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A clause about the agent, for the organiser. */
  public String description() {
    return description;
  }
}
