package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How parties join their programmes, and what each reads afterwards. In a model, ; ends a line. */
class PlannersTest {
  private static final String EXPORTER =
      "min;10 g;st;balance: g - tie = 100;bounds;-50 <= tie <= 50;end";
  private static final String IMPORTER = "min;30 g;st;balance: g + tie = 100;bounds;tie free;end";

  @TempDir Path folder;
  private final StringBuilder agents = new StringBuilder();
  private String said;

  private void party(String name, String model, String keys) throws IOException {
    Files.writeString(folder.resolve(name + ".lp"), model.replace(';', '\n') + "\n");
    agents.append("  %s: {program: {file: %s.lp, %s}}\n".formatted(name, name, keys));
  }

  private String problem() throws IOException {
    return Files.writeString(folder.resolve("p.yaml"), "graph: {kind: path}\nagents:\n" + agents)
        .toString();
  }

  private int execute(String... command) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    int code = Main.execute(out, out, command);
    said = text.toString();
    return code;
  }

  private int run() throws IOException {
    return execute("run", problem(), "--mode", "memory", "--out", folder.resolve("out").toString());
  }

  private String text(String file) throws IOException {
    return Files.readString(folder.resolve("out").resolve(file));
  }

  private JsonNode at(String file, String pointer) throws IOException {
    return new ObjectMapper().readTree(text(file)).at(pointer);
  }

  private void assertValue(String file, String pointer, double value) throws IOException {
    assertThat(at(file, pointer).asDouble(Double.NaN)).isCloseTo(value, within(1e-8));
  }

  @Test
  void renamedVariablesAreJoinedAndKeepTheirOwnNames() throws IOException {
    party(
        "a",
        EXPORTER.replace("tie", "flow(7,out)#3"),
        "shared: {'tie(*)': 'flow(*,out)#*'}, strict: true");
    party("b", IMPORTER.replace("tie", "tie(7)"), "shared: 'tie*'");
    assertThat(run()).as(said).isZero();
    assertValue("result.json", "/objective", 3000);
    assertValue("agents/a.json", "/reduced_costs/flow(7,out)#3", 10);
    assertValue("agents/b.json", "/reduced_costs/tie(7)", -30);
    assertThat(text("agents/a.csv")).contains("variable,\"flow(7,out)#3\",50,7,true\n");
    assertThat(text("agents/a.html")).contains("flow(7,out)#3");
    assertThat(text("agents/b.html") + text("result.json")).doesNotContain("out)#3");
    assertThat(text("report.html")).contains("\"a\":[\"agents\",\"a.html\"]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {x: "*"}              | would both have the common name 'x'
          [tie, {line: tie}]    | two common names
          {"tie(*)": tie}       | more *s than
          {tie: line}           | write the common name first
          """)
  void aRenamingThatCannotBeMeantIsRefused(String shared, String cause) throws IOException {
    party("a", EXPORTER, "shared: " + shared);
    party("b", IMPORTER, "shared: tie");
    assertThat(run()).isEqualTo(2);
    assertThat(said).contains("p.yaml:3", cause);
  }

  @Test
  void anUnmatchedNameIsToldOnlyToThePartiesConcerned() throws IOException {
    party("a", EXPORTER.replace("tie", "tie_ab"), "shared: 'tie*'");
    party("b", IMPORTER.replace("tie", "tie_ba"), "shared: 'tie*'");
    party("c", EXPORTER.replace("tie", "tie_ab1"), "shared: 'tie*'");
    assertThat(run()).as(said).isZero();
    assertThat(text("agents/b.json"))
        .contains("only a shares the variable tie_ab,", "another party's 'tie_ab'?")
        .doesNotContain("tie_ab1");
    assertThat(text("agents/c.html"))
        .contains("tie_ab1, so it stays its own\"", "their own: a, b")
        .doesNotContain("tie_ba");
  }

  @Test
  void aStrictPartyRefusesItsUnmatchedName() throws IOException {
    party("a", EXPORTER, "shared: [tie, g], strict: true");
    party("b", IMPORTER, "shared: tie");
    assertThat(run()).isEqualTo(2);
    assertThat(said).contains("only a shares the variable g, and it has 'strict: true'");
  }

  @Test
  void deployHandsOnEveryKey() throws IOException {
    party("a", EXPORTER, "shared: {'007': tie}, strict: true, separators: true, integers: relax");
    party("b", IMPORTER, "shared: {'007': tie}");
    Path site = folder.resolve("site");
    assertThat(execute("deploy", problem(), "--out", site.toString(), "--image", "any"))
        .as(said)
        .isZero();
    assertThat(site.resolve("a/agent.yaml"))
        .content()
        .contains("'007': tie", "strict: true", "separators: true", "integers: relax");
  }

  @ParameterizedTest
  @CsvSource({
    "load - gen = 0, 2 gen, true",
    "gen - load = 0, 2 gen, false",
    "- load = 0, -5 load, false"
  })
  void checkShowsEachPartAndWarnsOfOppositeSigns(String row, String cost, boolean warns)
      throws IOException {
    party("a", "min;1 gen;st;balance: gen = 300;end", "coupled: balance");
    party("b", "min;" + cost + ";st;balance: " + row + ";end", "coupled: balance");
    assertThat(execute("check", problem())).as(said).isZero();
    assertThat(said).contains("balance at a: gen = 300\n", "balance at b: ");
    assertThat(said.contains("opposite signs")).isEqualTo(warns);
  }

  @Test
  void checkDescribesAModelFile() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("model"), "Maximize\nx(1) + x(2)\nst\ncap: x(1) + x(2) <= 1\nend\n");
    assertThat(execute("check", file.toString())).as(said).isZero();
    assertThat(said).contains("maximises a linear objective", "x(*)  (2, such as x(1))");
  }

  @ParameterizedTest
  @CsvSource({
    "min;-5 on - gen;st;c: 2 gen + on <= 4;general;gen;binary;on;end",
    "NAME;ROWS; N obj; L c;COLUMNS; M 'MARKER' 'INTORG'; on obj -5 c 1; M 'MARKER' 'INTEND'; gen obj -1 c 2;RHS; r c 4;BOUNDS; UI b gen 9;ENDATA"
  })
  void relaxedIntegersKeepTheirBounds(String model) throws IOException {
    party("a", model, "integers: relax");
    assertThat(run()).as(said).isZero();
    assertValue("agents/a.json", "/variables/on", 1);
    assertValue("agents/a.json", "/variables/gen", 1.5);
    assertThat(at("agents/a.json", "/warnings").toString()).contains("is integer");
  }

  /** Equal parties can divide their output in any way, at a price that is unique. */
  @Test
  void valuesThatAreNotUniqueAreMarkedAndTheOthersKeepTheirDigits() throws IOException {
    String model = "min;117.0841 g + 500 spare;st;demand: g + spare >= 40;end";
    party("a", model, "coupled: demand");
    party("b", model, "coupled: demand");
    assertThat(run()).as(said).isZero();
    assertThat(said).contains("demand  117.0841\n");
    assertThat(at("agents/a.json", "/not_unique").toString())
        .isEqualTo("{\"objective\":true,\"variables\":[\"g\"],\"reduced_costs\":[],\"duals\":[]}");
  }

  /** The cheap plant is just full, so any price between the two costs clears the market. */
  @Test
  void aPriceAtAKinkIsMarked() throws IOException {
    party("a", "min;10 g;st;demand: g = 40;bounds;g <= 100;end", "coupled: demand");
    party("b", "min;30 g;st;demand: g = 60;end", "coupled: demand");
    assertThat(run()).as(said).isZero();
    assertThat(said).containsPattern("demand  [12][0-9.]+  \\(not unique\\)");
    assertThat(at("result.json", "/program/not_unique/prices/0").asText()).isEqualTo("demand");
    assertThat(at("agents/b.json", "/not_unique/variables")).isEmpty();
    assertThat(at("agents/b.json", "/not_unique/reduced_costs/0").asText()).isEqualTo("g");
  }

  @Test
  void everyPartyOfACoupledRowGetsItsWholeShortfall() throws IOException {
    party("a", "min;g;st;demand: 2 g = 70;bounds;g <= 10;end", "coupled: demand");
    party("b", "min;g;st;demand: g = 30;bounds;g <= 50;end", "coupled: demand");
    assertThat(run()).isEqualTo(3);
    assertValue("agents/a.json", "/shortfalls/demand", 30);
    assertValue("agents/b.json", "/shortfalls/demand", 30);
  }

  @Test
  void onlyTheBoundsThatConflictAreNamed() throws IOException {
    party("a", EXPORTER.replace("end", "g <= 500;end"), "shared: tie");
    party("b", IMPORTER.replace("tie free", "tie >= 61.5"), "shared: tie");
    assertThat(run()).isEqualTo(3);
    assertThat(at("agents/a.json", "/conflicting_bounds").toString())
        .isEqualTo("{\"tie\":{\"lower\":-50.0,\"upper\":50.0}}");
    assertThat(at("agents/a.json", "/bounds")).isEmpty();
    assertValue("agents/b.json", "/conflicting_bounds/tie/lower", 61.5);
  }
}
