package io.saddlemesh.data.frame;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RecordCodec;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.data.rows.DataColumn.Numbers;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ModelFrameTest {
  @TempDir Path folder;

  private static List<String> resource(String name) throws IOException {
    try (var in = ModelFrameTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  static List<String> matricesOfR() throws IOException {
    return resource("model-matrices.txt");
  }

  private DataFrame read(String text) throws IOException {
    return read(text, Map.of());
  }

  private DataFrame read(String text, Map<String, Object> settings) throws IOException {
    Map<String, Object> keys = new HashMap<>(settings);
    keys.put("file", Files.writeString(folder.resolve("rows.csv"), text).toString());
    return DataFrame.read(
        DataSpec.read(ConfigValue.ofPlain("test", "data", keys).section(), false), "north", null);
  }

  private static ModelFrame model(DataFrame frame, String formula) {
    return ModelFrame.of(frame, Formula.parse(formula), frame.subset(null), null, List.of());
  }

  private static ModelDesign design(DataFrame frame, String formula, Outcome outcome) {
    ModelFrame model = model(frame, formula);
    return model.design(model.coding(outcome), outcome);
  }

  /** The rows are split over two sites, of which the first lacks a level. */
  @ParameterizedTest
  @MethodSource("matricesOfR")
  void twoSitesBuildTheModelMatrixOfR(String line) throws IOException {
    String[] fields = line.split("\t", -1);
    Formula formula = Formula.parse(fields[0]);
    List<String> table = resource("rows.csv");
    List<ModelFrame> sites = new ArrayList<>();
    for (List<String> rows : List.of(table.subList(1, 21), table.subList(21, table.size()))) {
      sites.add(model(read(table.get(0) + "\n" + String.join("\n", rows)), fields[0]));
    }
    sites.add(model(DataFrame.empty("hub"), fields[0]));
    FormulaCoding merged =
        sites.stream()
            .map(site -> site.coding(Outcome.GAUSSIAN))
            .reduce(FormulaCoding::merge)
            .get();
    FormulaCoding coding =
        RecordCodec.fromArrays(FormulaCoding.class, RecordCodec.toArrays(merged));
    ModelColumns columns = ModelColumns.of(formula, coding);

    double[] sums = new double[columns.names().size()];
    int count = 0;
    for (ModelFrame site : sites) {
      DesignMatrix x = site.design(coding, Outcome.GAUSSIAN).matrix();
      for (int row = 0; row < x.rows(); row++) {
        count++;
        for (int k = x.start(row); k < x.start(row + 1); k++) {
          sums[x.isSparse() ? x.columns()[k] : k - x.start(row)] +=
              x.values()[k] * Math.sqrt(count);
        }
      }
    }

    assertThat(count).isEqualTo(Integer.parseInt(fields[1]));
    assertThat(String.join(";", formula.terms().stream().map(Formula.Term::label).toList()))
        .isEqualTo(fields[2]);
    assertThat(formula.intercept()).isEqualTo(fields[3].startsWith(ModelColumns.INTERCEPT));
    int first = formula.intercept() ? 4 : 3;
    assertThat(sums).hasSize(fields.length - first);
    for (int k = 0; k < sums.length; k++) {
      String[] expected = fields[first + k].split(";", -1);
      assertThat(columns.names().get(k)).isEqualTo(expected[0]);
      assertThat(columns.termOf()[k] + 1).isEqualTo(Integer.parseInt(expected[1]));
      assertThat(sums[k])
          .as(expected[0])
          .isCloseTo(Double.parseDouble(expected[2]), within(1e-9 * (1 + Math.abs(sums[k]))));
    }
  }

  @Test
  void readsDialectsAndCodesForMissingValues() throws IOException {
    DataFrame frame =
        read(
            "Ward 3\nage;arm;dose\n61;none;1,5\n999;drug;-\n\nage;arm;dose\n# checked\n;;\n47;NA;2\n;;\n",
            Map.of("missing-values", List.of(999)));

    assertThat(((Numbers) frame.evaluate(Expression.parse("age"))).values())
        .containsExactly(61, Double.NaN, Double.NaN, 47);
    assertThat(((Numbers) frame.evaluate(Expression.parse("dose"))).values())
        .containsExactly(1.5, Double.NaN, Double.NaN, 2);
    assertThat(frame.evaluate(Expression.parse("arm")).coding().levels())
        .containsExactly("drug", "none");
    assertThat(frame.notes())
        .contains("rows.csv: values are missing in age (2), arm (2), dose (2)");
  }

  @Test
  void namesTheLineOfStrayTextAmongNumbersFarIntoAFile() throws IOException {
    StringBuilder text = new StringBuilder("y,x\n");
    for (int row = 0; row < 200_000; row++) {
      text.append(row).append(',').append(row == 190_000 ? "<5" : row % 50).append('\n');
    }
    DataFrame frame = read(text.toString());

    assertThatThrownBy(() -> model(frame, "y ~ x"))
        .hasMessageContaining("rows.csv:190002: column 'x' holds numbers");
    DesignMatrix x = design(frame, "y ~ factor(x)", Outcome.GAUSSIAN).matrix();
    assertThat(x.features()).isEqualTo(50);
    assertThat(x.values()).hasSize(196_001);
  }

  @Test
  void refusesRaggedLinesAndTotals() {
    assertThatThrownBy(() -> read("a,b\n1,2\n3,4\n5\n6,7\n"))
        .hasMessageContaining("rows.csv:4: this line has 1 cell");
    assertThatThrownBy(() -> read("a,b\n1,2\n1,2\n1,NA\n1,2\n1,2\n5,8\n"))
        .hasMessageContaining("rows.csv:7: this row holds the totals");
  }

  @Test
  void usesTheRowsOfTheSubsetThatHaveEveryValueAndAWeight() throws IOException {
    DataFrame frame =
        read("y,g,w,id\n1,a,1,1\n2,b,2,1\n3,c,0,2\n4,d,1,NA\nNA,e,1,3\n9,f,1,3\n5,NA,1,4\n");
    Formula formula = Formula.parse("y ~ g + offset(log(y))");
    BitSet subset = frame.subset(Expression.parse("(y < 9 | g == 'e') & site == 'north'"));
    DataFrame scored = frame.withFitted("first-fit", new double[] {.5, .25, 1, 1, 1, 1, 1});
    ModelFrame model =
        ModelFrame.of(
            scored,
            formula,
            subset,
            Expression.parse("w / fitted(first-fit)"),
            List.of(Expression.column("id")));
    FormulaCoding coding = model.coding(Outcome.GAUSSIAN);
    RowDetails details = model.design(coding, Outcome.GAUSSIAN).matrix().details();

    assertThat(ModelColumns.of(formula, coding).names()).containsExactly("gb");
    assertThat(details.weights()).containsExactly(2, 8);
    assertThat(details.offsets()).containsExactly(0, StrictMath.log(2));
    assertThat(details.dropped()).isEqualTo(4);
    assertThat(model(frame, "y ~ log(w - 0.5)").warnings())
        .singleElement()
        .asString()
        .startsWith("log(w - 0.5) has no value");
  }

  @Test
  void codesEachKindOfOutcome() throws IOException {
    DataFrame frame = read("s,n,c,status,from\n1,4,b,1,0\n0,2,a,2,1\n3,3,c,2,2\n0,0,a,1,-1\n");

    DesignMatrix counts = design(frame, "cbind(s, n - s) ~ from", Outcome.BINOMIAL).twoClasses();
    assertThat(counts.targets()).containsExactly(1, -1, -1, 1);
    assertThat(counts.details().weights()).containsExactly(1, 3, 2, 3);
    assertThat(counts.values()).containsExactly(0, 0, 1, 2);
    assertThat(design(frame, "c ~ n", Outcome.BINOMIAL).matrix().targets())
        .containsExactly(1, 0, 1, 0);
    assertThat(design(frame, "c ~ n", Outcome.MULTINOMIAL).matrix().targets())
        .containsExactly(0, 2, 1, 2);
    ModelDesign survival =
        design(frame, "Surv(from, n, status) ~ c - 1 + strata(site, status)", Outcome.SURVIVAL);
    assertThat(survival.matrix().features()).isEqualTo(2);
    assertThat(survival.matrix().details().events()).containsExactly(0, 1, 1, 0);
    assertThat(survival.starts()).containsExactly(0, 1, 2, -1);
    assertThat(survival.strata()).containsExactly(0, 1, 1, 0);
  }

  @Test
  void aSiteWithoutDeathsReadsItsOnesAsTheOtherSitesDo() throws IOException {
    ModelFrame alive = model(read("t,status\n5,1\n6,1\n"), "Surv(t, status) ~ 1");
    ModelFrame other = model(read("t,status\n5,1\n6,2\n"), "Surv(t, status) ~ 1");
    FormulaCoding coding = alive.coding(Outcome.SURVIVAL).merge(other.coding(Outcome.SURVIVAL));

    assertThat(alive.design(coding, Outcome.SURVIVAL).matrix().details().events())
        .containsExactly(0, 0);
  }

  @Test
  void refusesNumbersAtOneSiteAndTextAtAnother() throws IOException {
    FormulaCoding numbers = model(read("y,x\n1,1\n2,2\n"), "y ~ x").coding(Outcome.GAUSSIAN);
    FormulaCoding text = model(read("y,x\n1,1\n2,3a\n"), "y ~ x").coding(Outcome.GAUSSIAN);

    assertThatThrownBy(() -> ModelColumns.of(Formula.parse("y ~ x"), numbers.merge(text)))
        .hasMessageContaining("x holds numbers at some sites and text at others");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          y ~ dos; GAUSSIAN; there is no column 'dos'
          y ~ log(dose); GAUSSIAN; rows.csv:3: log(dose) is infinite
          y ~ log(sex); GAUSSIAN; a number is needed here
          y ~ I(sex == 'male'); GAUSSIAN; the rows spell this value otherwise
          y ~ I(dose == '01'); GAUSSIAN; its leading zeros are lost
          y ~ site; GAUSSIAN; site has only one level
          y ~ relevel(sex, ref = 'Mal'); GAUSSIAN; did you mean 'Male'?
          y ~ dose; BINOMIAL; rows.csv:4: y is out of range
          dose ~ y; GAMMA; rows.csv:3: dose is out of range
          Surv(dose, y) ~ sex; SURVIVAL; the event has the codes 0 and 2
          """)
  void refusesWhatWouldBeMisread(String formula, Outcome outcome, String message)
      throws IOException {
    DataFrame frame = read("y,dose,sex\n0,1,Male\n1,0,Female\n2,3,Male\n");

    assertThatThrownBy(() -> design(frame, formula, outcome))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anyFormulaGivesAMatrixOrARefusal() throws IOException {
    DataFrame frame = read(String.join("\n", resource("rows.csv")));
    List<String> formulas = matricesOfR().stream().map(line -> line.split("\t", -1)[0]).toList();
    Random random = new Random(1);
    int built = 0;
    for (int trial = 0; trial < 5_000; trial++) {
      String[] words = formulas.get(random.nextInt(formulas.size())).split("\\b", -1);
      String[] others = formulas.get(random.nextInt(formulas.size())).split("\\b", -1);
      words[random.nextInt(words.length)] = others[random.nextInt(others.length)];
      try {
        DesignMatrix x =
            design(frame, String.join("", words), List.of(Outcome.values()).get(random.nextInt(5)))
                .matrix();
        assertThat(Arrays.stream(x.values()).allMatch(Double::isFinite)).isTrue();
        built++;
      } catch (BadInputException e) {
        assertThat(e.getMessage()).containsPattern("\\^ character \\d+|rows.csv:\\d+");
      }
    }
    assertThat(built).isGreaterThan(200);
  }
}
