package io.saddlemesh.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.formula.FormulaCoding.Variable;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  @Test
  void setsApartWhatIsNoTerm() {
    Formula formula =
        Formula.parse(
            "Surv(event = d, t0, t1) ~ x * fitted(model-1) + strata(site, g) + offset(o) + (1|id)");

    assertThat(formula.response()).map(Expr::label).containsExactly("t0", "t1", "d");
    assertThat(formula.terms()).hasSize(3);
    assertThat(formula.columns()).containsExactly("d", "t0", "t1", "x", "site", "g", "o", "id");
    assertThat(formula.fitted()).containsExactly("model-1");
    assertThat(formula.groups()).map(Expr::label).containsExactly("id");
    assertThat(formula.stratifiedBySite()).isTrue();
    assertThat(formula.intercept()).isFalse();
  }

  @Test
  void showsThePlaceOfAnUnknownColumnAndTheNearestName() {
    Formula formula = Formula.parse("y ~ site + log(colesterol)");

    assertThatThrownBy(() -> formula.requireColumns(List.of("y", "cholesterol")))
        .hasMessage(
            """
            there is no column 'colesterol'; did you mean 'cholesterol'?
                y ~ site + log(colesterol)
                               ^ character 16\
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          y ~ nchar(sex); the function 'nchar' is not known; 5
          y ~ base::log(x); without 'base::'; 5
          y ~ poly(x, 2); use x + I(x^2); 5
          y ~ x +; but found the end; 8
          y ~ (x + z; expected ')'; 11
          y ~ x$z; but found '$'; 6
          y ~ .; name each one; 5
          y ~ x^2; I(x^2); 6
          y ~ 2 * x; put arithmetic in I(); 5
          y ~ x / z; put a computation in I(); 7
          y ~ 'x'; names no column; 5
          y ~ y + x; the outcome cannot be a term; 5
          y ~ I(z = 1); a comparison is written ==; 7
          y ~ I(x && z); a single &; 9
          y ~ I(x<-1); write a space; 8
          y ~ I(1 < x < 5); cannot be chained; 13
          y ~ I(x == c(1, 2)); a list can only follow %in%; 12
          y ~ cut(x, 3); list the breaks; 12
          y ~ (x | g); random slopes; 8
          y ~ x:offset(z); can only be added; 7
          y ~ strata(g); needs Surv; 12
          y ~ ns(x, knots = 9, Boundary.knots = c(1, 5)); between the Boundary.knots; 5
          x + z; a formula has the outcome; 3
          """)
  void refusesWithThePlace(String text, String cause, int character) {
    assertThatThrownBy(() -> Formula.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause)
        .hasMessageEndingWith("^ character " + character);
  }

  private static String sum(int count) {
    return IntStream.range(0, count).mapToObj(k -> "x" + k).collect(Collectors.joining("+"));
  }

  @Test
  void refusesWhatIsTooLongTooDeepOrTooWide() {
    Map.of(
            "x" + " ".repeat(10_000),
            "10,000 characters",
            "(".repeat(4_000) + "x",
            "limit of 50",
            "-".repeat(4_000) + "x",
            "limit of 50",
            "x+".repeat(4_000) + "x",
            "1,000 operators",
            "(" + sum(40) + ")^40",
            "2,000 columns",
            "((" + sum(10) + ")^10)^10",
            "500,000 products",
            "I(x %in% 1:1e9)",
            "2,000 values")
        .forEach(
            (side, limit) ->
                assertThatThrownBy(() -> Formula.parse("y ~ " + side)).hasMessageContaining(limit));
    assertThat(Formula.parse("y ~ " + sum(1_000)).terms()).hasSize(1_000);
    assertThat(Formula.parse("y ~ I(" + sum(1_000) + ")").columns()).hasSize(1_001);

    Variable wide = Variable.of(FormulaCoding.Type.TEXT, List.of(sum(50).split("\\+", -1)));
    FormulaCoding coding = new FormulaCoding(List.of(wide, wide), Variable.NONE);
    assertThatThrownBy(() -> ModelColumns.of(Formula.parse("y ~ a * b"), coding))
        .hasMessageContaining("2,000 columns");
  }

  @Test
  void aSplineTakesTheKnotsThatItLacksFromQuantiles() {
    Formula formula = Formula.parse("y ~ ns(x, df = 3)");
    Spline spline = formula.splinesWithoutKnots().get(0);
    FormulaCoding coding =
        new FormulaCoding(
            List.of(Variable.of(FormulaCoding.Type.NUMBER, List.of())), Variable.NONE);

    assertThat(spline.probabilities())
        .containsExactly(new double[] {.05, .35, .65, .95}, within(1e-15));
    assertThat(
            ModelColumns.of(formula, coding.withQuantiles(spline, new double[] {1, 2, 3, 4}))
                .names())
        .containsExactly("ns(x, df = 3)1", "ns(x, df = 3)2", "ns(x, df = 3)3");
    assertThatThrownBy(() -> coding.withQuantiles(spline, new double[] {1, 1, 3, 4}))
        .hasMessageContaining("lower its df");
  }

  @Test
  void anyTextIsRefusedWithAPlaceOrReadsBackFromItsLabel() {
    String[] operands =
        "x z `a b` 0 1 2.5 1e999 1e-7 NA TRUE Inf 'u' \"\\\"\" é . c(1,2) 1:3".split(" (?!b)", -1);
    String[] others =
        "( ) , = ' ` \\ $ { ; 😀 \n \0 :: knots= ref= labels= df= system(".split(" ", -1);
    Operation[] operations = Operation.values();
    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      String text = operands[random.nextInt(2)];
      for (int step = random.nextInt(5); step > 0; step--) {
        Operation operation = operations[random.nextInt(operations.length)];
        String other = operands[random.nextInt(operands.length)];
        text =
            operation.precedence > 0
                ? text + " " + operation.symbol + " " + other
                : operation.symbol + "(" + text + ("," + other).repeat(random.nextInt(3)) + ")";
      }
      StringBuilder mutated = new StringBuilder("y ~ " + text);
      if (random.nextBoolean()) {
        mutated.insert(random.nextInt(mutated.length()), others[random.nextInt(others.length)]);
      }
      String label;
      try {
        label = Formula.parse(mutated.toString()).label();
      } catch (BadInputException e) {
        assertThat(e.getMessage()).contains("^ character ").doesNotContain("\0");
        continue;
      }
      assertThat(Formula.parse(label).label()).isEqualTo(label);
      accepted++;
    }
    assertThat(accepted).isGreaterThan(2_000);
  }
}
