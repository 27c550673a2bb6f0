package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.protocol.layout.Sharing;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgramFileTest extends Fixture {
  private static final String BOTH =
      PAIR + "agents:\n  a: {program: {file: a.lp, %s}}\n  b: {program: {file: b.lp, %s}}\n";

  private void lp(String name, String text) {
    write(name + ".lp", text.replace(';', '\n') + "\nend\n");
  }

  @BeforeEach
  void writeParties() {
    lp("a", "min;flow_1 + flow_2 + own;st;balance: flow_1 + own >= 1;cap: flow_2 <= 4");
    lp("b", "min;flow_1 + flow2 + own;st;balance: flow_1 - own >= 1;cap: flow2 = 4");
  }

  @Test
  void aNameAtOnePartyIsAWarningAndStaysPrivate() {
    ProblemFile problem =
        problem(BOTH.formatted("shared: [flow*], coupled: '*'", "shared: flow*, coupled: balance"));
    assertThat(problem.layout().names()).containsExactly("flow_1");
    assertThat(problem.layout().program().rows()).containsOnlyKeys("balance");
    assertThat(problem.agreement().notes())
        .containsExactly(
            "warning: only a shares the variable flow_2, so it stays its own; is 'flow_2' another party's 'flow2'?",
            "warning: only b shares the variable flow2, so it stays its own; is 'flow2' another party's 'flow_2'?",
            "warning: only a couples the row cap, so it stays its own");
  }

  @Test
  void aPatternWithoutAMatchGetsTheNearestNames() {
    refused(
        BOTH.formatted("shared: [own]", "shared: [own, Flwo*]"),
        4,
        "'Flwo*' matches no variable",
        "b.lp",
        "names are flow_1, flow2");
    refused(BOTH.formatted("shared: [balance]", "shared: [own]"), 3, "'coupled' lists rows");
    lp("a", "min;own;st;own >= 1");
    refused(BOTH.formatted("coupled: '*'", "shared: [own]"), 3, "no name");
  }

  @Test
  void aPartyThatNothingJoinsAndAForgottenFreeBoundAreWarnings() {
    assertThat(problem(BOTH.formatted("shared: []", "shared: []")).agreement().notes())
        .singleElement()
        .asString()
        .startsWith("warning: no variable or row joins a, b");
    lp("a", "min;own;bounds;own free");
    assertThat(problem(BOTH.formatted("shared: own", "shared: own")).notes())
        .singleElement()
        .asString()
        .startsWith("warning: the default lower bound")
        .endsWith("own at b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bounds;-5 <= t <= 5                | bounds;t <= 5                     | default lower bound
          lo: t >= -5;bounds;t free          | lo: -2 t <= 0;bounds;t free       | default lower bound
          bounds;t free                      | bounds;t <= 5                     |
          bounds;-5 <= t <= 5                | bounds;t = 0                      |
          n: g + t = 9;bounds;-5 <= t <= 5   | s: g + t = 7;bounds;-5 <= t <= 5  | same sign
          n: g + t = 9;bounds;-5 <= t <= 5   | s: -g - t = -7;bounds;-5 <= t <= 5 | same sign
          n: g - t = 9;bounds;-5 <= t <= 5   | s: g + t = 7;bounds;-5 <= t <= 5  |
          n: g + t = 9;bounds;-5 <= t <= 5   | s: t - g = -7;bounds;-5 <= t <= 5 |
          n: g + t = 9;bounds;-5 <= t <= 5   | n: g + t = 7;bounds;-5 <= t <= 5  |
          n: g + t = 9;bounds;t <= 5         | s: g + t = 7;bounds;t <= 5        |
          """)
  void onlyALikelyMistakeInASharedVariablesSignIsAWarning(
      String a, String b, @Nullable String warning) {
    lp("a", "min;g + 0 t;st;cap: g <= 99;" + a);
    lp("b", "min;g + 0 t;st;cap: g <= 99;" + b);
    ProblemFile problem = problem(BOTH.formatted("shared: t", "shared: t"));
    if (warning == null) {
      assertThat(problem.notes()).isEmpty();
    } else {
      assertThat(problem.notes()).singleElement().asString().contains(warning);
    }
    assertThat(problem.parties().values())
        .allSatisfy(party -> assertThat(party.warnings()).hasSameSizeAs(problem.notes()));
  }

  @Test
  void aCoupledRowNeedsLimitsThatCanBeAddedUp() {
    for (String row : List.of("3 <= own <= 1", "own <= 1e30")) {
      lp("a", "min;own;st;balance: " + row);
      assertThatThrownBy(() -> problem(BOTH.formatted("coupled: balance", "coupled: balance")))
          .hasMessageContaining("a.lp:4: the coupled row 'balance' has");
    }
    refused(BOTH.formatted("coupled: [*]", "shared: own"), 3, "put quotes round");
  }

  @Test
  void sensesMustAgree() {
    refused(BOTH.formatted("coupled: cap", "coupled: cap"), 2, "'cap' is = at b, but <= at a");
    lp("b", "max;own;st;own <= 1");
    refused(BOTH.formatted("shared: own", "shared: own"), 2, "a minimises, but b maximises");
    lp("a", "min;__dummy;st;own >= 0;bounds;__dummy = 0");
    assertThat(problem(BOTH.formatted("shared: own", "shared: own")).layout().program().goal())
        .isEqualTo(Sharing.Goal.MAXIMISE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          method: pd                 | first-order
          method: {metric: diagonal} | withholds
          stop: {rounds: 9}          | max-rounds
          privacy: masked            | mask
          'clock: {absent: drop}'    | cannot have 'clock.absent: drop'
          dimension: 3               | cannot go with 'program'
          """)
  void settingsThatCannotSolveAProgrammeAreRefused(String setting, String reason) {
    refused(BOTH.formatted("shared: own", "shared: own") + setting + "\n", 5, reason);
  }

  @Test
  void anotherKindOfProblemIsRefusedBesideAProgramme() {
    refused(
        PAIR + "agents:\n  a: {program: {file: a.lp}}\n  b: {objective: {kind: l1}}\n",
        4,
        "cannot go with 'program'");
    String agent = "name: a\ncoordinator: localhost:1\nprogram: {file: a.lp}\n";
    refused(() -> agent(agent + "accept: {metric: scalar}\n"), 4, "withholds");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          min;[ x^2;+ 2 x*y;+ y^2 ]/2            | 0
          max;[ -1e-9 x^2;+ 2 x*y;- 1e9 y^2 ]/2  | 0
          min;[ x^2;+ 2.001 x*y;+ y^2 ]/2        | 3
          min;[ 1e12 x^2;+ y^2;- 1e-12 z^2 ]/2   | 4
          min;[ x^2;+ x*y ]/2                    | 3
          max;[ x^2 ]/2                          | 2
          """)
  void onlyAConvexObjectivePasses(String objective, int faultyLine) {
    lp("a", objective);
    String yaml = PAIR + "agents: {a: {program: {file: a.lp}}}\n";
    if (faultyLine == 0) {
      assertThat(problem(yaml).layout().program()).isNotNull();
    } else {
      assertThatThrownBy(() -> problem(yaml))
          .hasMessageContainingAll("a.lp:" + faultyLine + ": ", "convex");
    }
  }
}
