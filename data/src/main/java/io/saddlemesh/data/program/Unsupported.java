package io.saddlemesh.data.program;

/** What LP and MPS files can state beyond continuous variables, linear rows and one objective. */
enum Unsupported {
  INTEGER(
      "integer variables",
      "every variable must be continuous, or be taken so by 'integers: relax'"),
  BINARY(
      "binary variables",
      "no variable may be integer, unless 'integers: relax' takes it as continuous"),
  SEMI_CONTINUOUS("semi-continuous and semi-integer variables", "they are not convex"),
  SOS("special ordered sets (SOS)", "they are not convex"),
  INDICATOR("indicator constraints", "every row must be linear"),
  GENERAL("general constraints", "every row must be linear"),
  QUADRATIC_ROW("quadratic constraints", "only the objective may be quadratic"),
  CONE("conic quadratic constraints", "every row must be linear"),
  PIECEWISE("piecewise-linear functions", "state a convex one by linear rows"),
  USER_CUTS("user cuts", "they belong to integer programmes"),
  OBJECTIVES("several objectives", "weigh those of a multi-objective model into one"),
  SCENARIOS("scenario sections", "write one file for each scenario");

  private final String cause;

  Unsupported(String what, String why) {
    this.cause = what + " are not supported; " + why;
  }

  String cause() {
    return cause;
  }

  /** The cause, after the name of the variable that has the feature. */
  String cause(String variable) {
    return SourceLines.quote(variable) + ": " + cause;
  }
}
