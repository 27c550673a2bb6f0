package io.saddlemesh.data.program;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The sections of an LP file, with the spellings of their keywords. A longer keyword is first. */
enum LpSection {
  MINIMIZE("minimi[sz]e|minimum|min", null),
  MAXIMIZE("maximi[sz]e|maximum|max", null),
  ROWS("subject\\s*to:?|such\\s+that:?|s\\.t\\.?|st\\.?", null),
  LAZY_ROWS("lazy\\s+constraints(?:\\s+[123]\\s*$)?", null),
  BOUNDS("bounds?(?::\\s*$)?", null),
  END("end", null),
  GENERAL_CONSTRAINTS("gen(?:eral)?\\s*(?:constraints?|constrs?|cons)", Unsupported.GENERAL),
  INTEGERS("generals?|gens?|(?:partial\\s+)?integers?|ints?", Unsupported.INTEGER),
  BINARIES("binary|binaries|bins?", Unsupported.BINARY),
  SEMIS("semi[- ]?(?:continuous|integers?)|semis?", Unsupported.SEMI_CONTINUOUS),
  SOS("sos[12]?", Unsupported.SOS),
  PIECEWISE("pwl(?:obj)?", Unsupported.PIECEWISE),
  USER_CUTS("user\\s+cuts", Unsupported.USER_CUTS),
  SCENARIO("scenario", Unsupported.SCENARIOS);

  /** Matches the keyword of any section, as a whole word. */
  static final Pattern KEYWORD =
      Pattern.compile(
          Arrays.stream(values())
              .map(section -> section.spellings)
              .collect(Collectors.joining("|", "(?i)(?:", ")(?=\\s|$)")));

  private final String spellings;

  /** Why the section must be empty; null if it is read. */
  final @Nullable Unsupported unsupported;

  LpSection(String spellings, @Nullable Unsupported unsupported) {
    this.spellings = spellings;
    this.unsupported = unsupported;
  }

  /** The section of a match of {@link #KEYWORD}. */
  static LpSection of(String keyword) {
    return Arrays.stream(values())
        .filter(section -> keyword.matches("(?i)" + section.spellings))
        .findFirst()
        .orElseThrow();
  }
}
