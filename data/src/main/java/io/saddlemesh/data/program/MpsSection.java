package io.saddlemesh.data.program;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The sections of an MPS file, named by their keywords. */
enum MpsSection {
  NAME(true, null),
  OBJSENSE(true, null),
  OBJSENCE(true, null),
  OBJNAME(true, null),
  ROWS(false, null),
  LAZYCONS(false, null),
  COLUMNS(false, null),
  RHS(false, null),
  RANGES(false, null),
  BOUNDS(false, null),
  QUADOBJ(false, null),
  QMATRIX(false, null),
  QSECTION(true, null),
  ENDATA(false, null),
  QCMATRIX(true, Unsupported.QUADRATIC_ROW),
  CSECTION(true, Unsupported.CONE),
  SOS(false, Unsupported.SOS),
  SETS(false, Unsupported.SOS),
  INDICATORS(false, Unsupported.INDICATOR),
  GENCONS(false, Unsupported.GENERAL),
  PWLOBJ(false, Unsupported.PIECEWISE),
  PWLNAM(false, Unsupported.PIECEWISE),
  USERCUTS(false, Unsupported.USER_CUTS),
  SCENARIOS(false, Unsupported.SCENARIOS);

  private static final Map<String, MpsSection> BY_KEYWORD =
      Arrays.stream(values()).collect(Collectors.toMap(MpsSection::name, Function.identity()));

  /** Whether more may follow the keyword on its line. */
  final boolean takesArgument;

  /** Why the section must be empty; null if it is read. */
  final @Nullable Unsupported unsupported;

  MpsSection(boolean takesArgument, @Nullable Unsupported unsupported) {
    this.takesArgument = takesArgument;
    this.unsupported = unsupported;
  }

  static @Nullable MpsSection of(String keyword) {
    return BY_KEYWORD.get(keyword.toUpperCase(Locale.ROOT));
  }
}
