package io.saddlemesh.data.program;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.optim.program.QuadraticProgram;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a semicolon stands for a line end. */
class MpsFilesTest {
  /** Eight lines, which end within COLUMNS. */
  private static final String START = "ROWS; N o; L l; G g; E e;COLUMNS; x o 1 l 1; y g 1 e 1;";

  private static final String FIXED =
      """
      NAME          FEED MIX
      ROWS
       N  NET COST
       G  MIN PROT  $ a comment
      COLUMNS
          OAT 1     NET COST          0.21
                    MIN PROT        1.5D+1   $ a comment
      RHS
                    MIN PROT           200
      BOUNDS
       UP BND 1     OAT 1              250
       LO           OAT 1                5
      ENDATA
      """;

  @TempDir Path folder;

  private static String file(String before, String after) {
    String text = (before == null ? "" : before + ";") + START + after + ";ENDATA";
    return text.replace(';', '\n');
  }

  @Test
  void readsFixedColumnsWithBlanksAndRepeatedNames() {
    Reading reading = Reading.of(folder, FIXED);
    assertThat(reading.parts())
        .containsExactly("min 0", "0.21 OAT 1 in 5..250", "MIN PROT: 15 OAT 1 in 200..inf");
    assertThat(reading.notes()).singleElement().asString().contains("fixed MPS");
  }

  @Test
  void namesTheFaultOfAFixedFile() {
    Reading.assertRefused(folder, FIXED.replace("200", "2o0"), 9, "'2o0' is not a number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
                            | RHS; o 7 l 2                     | min -7
                            | RHS;RHS l 2;RANGES; r l -3       | l: 1 x in -1..2
                            | RANGES; r g -3                   | g: 1 y in 0..3
                            | RANGES; r e -3                   | e: 1 y in -3..0
                            | RANGES; r e 3                    | e: 1 y in 0..3
                            | BOUNDS; UP x -2; MI x            | 1 x in -inf..-2
                            | BOUNDS; UP b x -2; LO b x 0      | 1 x in 0..-2
                            | BOUNDS; FR b x 1e+30             | 1 x in -inf..inf
                            | z l 0 $ empty column             | 0 z in 0..inf
                            | m 'MARKER' 'INTORG'; m 'MARKER' 'INTEND'; z o 2;SOS | 2 z in 0..inf
                            | QUADOBJ; x x 4 y 3               | 2 x*x
                            | QSECTION o; y x 3                | 3 x*y
                            | QMATRIX; x y 3; y x 3            | 3 x*y
          OBJSENSE MAXIMIZE | RHS                              | max 0
          OBJSENSE;MAX;NAME | RHS                              | max 0
          """)
  void readsWithoutANote(String before, String after, String part) {
    Reading reading = Reading.of(folder, file(before, after));
    assertThat(reading.parts()).contains(part);
    assertThat(reading.notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
                          | BOUNDS; UP b x -2           | 1 x in -inf..-2   | warning: model:10:
                          | BOUNDS; LO b x -1e30        | 1 x in -inf..inf  | model:10:
                          | BOUNDS; UP a x 1; UP b x 2  | 1 x in 0..1       | warning: model:11:
                          | RHS; a l 1; b l 2           | l: 1 x in -inf..1 | warning: model:11:
                          | QUADOBJ; x y 3; y x 3       | 3 x*y             | warning: model:9:
                          | x g 2                       | g: 2 x 1 y in 0..inf | warning: model:9:
          *SENSE:Maximize | RHS                         | max 0             | model:1:
          *SENSE:Maximize;OBJSENSE MIN | RHS            | min 0             | warning: model:1:
          *<meta origsense='MAX'>      | RHS            | min 0             | warning: model:1:
          * Non-zeros:  3              | RHS            | min 0             | warning: model:1:
          * Non-zeros:  3;OBJSENSE MIN | RHS; o 7                    | min -7            | warning: model:1:
          """)
  void saysWhichReadingItTook(String before, String after, String part, String start) {
    Reading reading = Reading.of(folder, file(before, after));
    assertThat(reading.parts()).contains(part);
    assertThat(reading.notes()).singleElement().asString().startsWith(start);
  }

  @Test
  void takesTheFirstNRowUnlessOneIsNamed() {
    String text = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n r b 5\nENDATA\n";
    Reading first = Reading.of(folder, text);
    assertThat(first.parts()).containsExactly("min 0", "1 x in 0..inf");
    assertThat(first.notes())
        .containsExactly("model:3: the N row 'b' is left out, as the objective is 'a'");
    assertThat(Reading.of(folder, "OBJNAME\n b\n" + text).parts())
        .containsExactly("min -5", "2 x in 0..inf");
    Reading.assertRefused(folder, text.replace("N a", "N a 2 1 0 0"), 2, "several objectives");
    Reading.assertRefused(folder, text.replace("N b", "L a"), 3, "duplicate row");
  }

  @Test
  void keepsLines() {
    QuadraticProgram program = Reading.of(folder, file(null, "QUADOBJ; x x 1; y y 1")).program();
    assertThat(program.rows()).map(QuadraticProgram.Row::line).containsExactly(3L, 4L, 5L);
    assertThat(program.variables()).map(QuadraticProgram.Variable::line).containsExactly(7L, 8L);
    assertThat(program.products()).map(QuadraticProgram.Product::line).containsExactly(10L, 11L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          m 'MARKER' 'INTORG'; z o 1   | 10 | integer
          BOUNDS; UI b x 3             | 10 | integer
          BOUNDS; UP a x 1; BV b x     | 11 | binary
          BOUNDS; SC b x 3             | 10 | semi-continuous
          BOUNDS; XX b x 3             | 10 | unknown bound type
          BOUNDS; UP b z 3             | 10 | unknown column 'z'
          SOS; S1 SOS s 1              | 10 | SOS
          INDICATORS; IF l x 1         | 10 | indicator
          QCMATRIX l; x x 1            | 10 | quadratic constraints
          QSECTION l; x x 1            | 9  | quadratic constraints
          QMATRIX; x y 1               | 10 | not symmetric
          QUADOBJ; x y 1; y x 2        | 10 | not symmetric
          QUADOBJ; x y 1; x y 1        | 11 | duplicate
          y g 2                        | 9  | duplicate entry
          RHS; r l 1 l 1               | 10 | duplicate right side
          z gg 2                       | 9  | unknown row 'gg'
          z g NaN                      | 9  | not a number
          z g 1 e                      | 9  | expected
          RHSS                         | 9  | unknown section
          ENDATA;QUADOBJ; x x 1        | 10 | after ENDATA
          """)
  void refusesWithLineAndCause(String after, int line, String cause) {
    Reading.assertRefused(folder, file(null, after), line, cause);
  }
}
