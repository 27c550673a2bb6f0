package io.saddlemesh.data.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberParserTest {
  private final NumberParser numbers = new NumberParser();
  private final Random random = new Random(1);

  private void assertReadAsTheJdkDoes(String text) {
    double expected = Double.parseDouble(text);
    double point = numbers.parse(text, DecimalMark.POINT);
    double comma = numbers.parse(text.replace('.', ','), DecimalMark.COMMA);
    if (Double.compare(point, Double.isFinite(expected) ? expected : Double.NaN) != 0
        || Double.compare(point, comma) != 0) {
      throw new AssertionError(text + " gave " + point + " and " + comma);
    }
  }

  @Test
  void everyDoubleReadsBackWithTheSameBits() {
    for (int i = 0; i < 3000; i++) {
      double any = Double.longBitsToDouble(random.nextLong());
      assertReadAsTheJdkDoes(Double.toString(Double.isFinite(any) ? any : -0.0));
      assertReadAsTheJdkDoes(Double.toString(random.nextGaussian()));
    }
  }

  @Test
  void randomDigitsAreRoundedCorrectly() {
    for (int i = 0; i < 30_000; i++) {
      StringBuilder text = new StringBuilder();
      random.ints(1 + random.nextInt(22), 0, 10).forEach(text::append);
      text.insert(random.nextInt(text.length()), '.').insert(0, random.nextBoolean() ? "-" : "");
      assertReadAsTheJdkDoes(text + (random.nextBoolean() ? "" : "e" + (random.nextInt(60) - 30)));
    }
  }

  @Test
  void numbersAtOrNextToATieAreRoundedCorrectly() {
    for (int i = 0; i < 5000; i++) {
      double below = Math.scalb(1 + random.nextDouble(), random.nextInt(72) - 8);
      BigDecimal tie = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
      assertReadAsTheJdkDoes(tie.toPlainString());
      assertReadAsTheJdkDoes(tie.round(new MathContext(19, RoundingMode.UP)).toString());
      assertReadAsTheJdkDoes(tie.round(new MathContext(19, RoundingMode.DOWN)).toString());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1,234,567.5 | POINT     | 1234567.5
          1,234       | POINT     | 1234
          1,234       | COMMA     | 1.234
          1,234,567   | UNSETTLED | 1234567
          -1.234,5    | COMMA     | -1234.5
          1 234,5     | COMMA     | 1234.5
          1'234.5     | UNSETTLED | 1234.5
          −2.5        | POINT     | -2.5
          ３２．５      | POINT     | 32.5
          1.5D+02     | POINT     | 150
          +.5         | POINT     | 0.5
          5.          | POINT     | 5
          TRUE        | POINT     | 1
          False       | COMMA     | 0
          1e-999      | POINT     | 0
          """)
  void readsNumbersAsPeopleWriteThem(String cell, DecimalMark mark, double value) {
    assertThat(numbers.parse(cell, mark)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "e5",
        "1e",
        "1e+",
        "1.2.3",
        "1,23",
        "0,123",
        "1,234",
        "12 34",
        "1 234,567",
        "5%",
        "10²",
        "1f",
        "1d",
        "0x10",
        "1_000",
        "NaN",
        "Infinity",
        "1e999",
        "1e99999999999",
        "5-",
        "(5)",
        "--5"
      })
  void anythingElseIsNoNumber(String cell) {
    assertThat(numbers.parse(cell, DecimalMark.UNSETTLED)).isNaN();
  }
}
