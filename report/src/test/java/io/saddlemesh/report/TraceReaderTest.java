package io.saddlemesh.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.trace.TraceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceReaderTest {
  private static final String HEADER = "round,agent,objective,epsilon,x[p],x[q],v[p],v[q]\n";
  private static final String ROUND_0 = "0,a,1,,4,1,0,0\n0,\"b,\n2\",2,0.5,1,5,0,0\n";
  private static final String ROUND_1 = "1,a,3,0.25,1,1,7,8\n1,\"b,\n2\",4,0.125,1,1,-7,-8\n";

  @TempDir Path folder;

  @Test
  void sumsTheObjectiveTakesTheLargestEpsilonAndMeasuresTheDistance() throws IOException {
    List<NetworkSample> samples = read(HEADER + ROUND_0 + ROUND_1, trace(2, 1)).samples();

    assertThat(samples)
        .extracting(s -> s.figure(PlottedFigure.OBJECTIVE))
        .containsExactly(3.0, 7.0);
    assertThat(samples).extracting(s -> s.figure(PlottedFigure.EPSILON)).containsExactly(0.5, 0.25);
    assertThat(samples).extracting(NetworkSample::distance).containsExactly(5.0, 0.0);
    assertThat(samples.get(1).vectors()).containsExactly(1, 1, 7, -7, 1, 1, 8, -8);
  }

  @Test
  void leavesAnAbsentAgentOutOfTheSums() throws IOException {
    String text = "round,agent,objective,work,x[p],v[p]\n0,a,,,,\n0,b,2,1,4,0\n0,c,3,1,5,0\n";
    NetworkSample start = read(text, trace(3, 1)).samples().get(0);

    assertThat(start.figure(PlottedFigure.OBJECTIVE)).isEqualTo(5.0);
    assertThat(start.distance()).isEqualTo(5.0);
  }

  @Test
  void measuresAgainstAReferenceWithAValueForEachVariable() throws IOException {
    NetworkSample start = read(HEADER + ROUND_0, trace(2, 4, 1)).samples().get(0);

    assertThat(start.distance()).isEqualTo(5.0);
  }

  @Test
  void aRoundAppearsOnlyWhenItsLastLineIsWhole() throws IOException {
    TraceReader trace = trace(2);
    String text = HEADER + ROUND_0 + ROUND_1;
    assertThat(trace.read(Long.MAX_VALUE).samples()).as("no file yet").isEmpty();

    for (int length = 0; length <= text.length(); length++) {
      int whole = length == text.length() ? 2 : length >= (HEADER + ROUND_0).length() ? 1 : 0;
      assertThat(read(text.substring(0, length), trace).samples()).hasSize(whole);
    }
  }

  @Test
  void followsAFileThatIsCutBackOrReplaced() throws IOException {
    TraceReader trace = trace(2);
    assertThat(rounds(read(HEADER + ROUND_0 + ROUND_1, trace))).containsExactly(0L, 1L);

    assertThat(rounds(read(HEADER + ROUND_0, trace))).containsExactly(0L);
    assertThat(rounds(read(HEADER + ROUND_0 + ROUND_1, trace))).containsExactly(0L, 1L);
    String other = ROUND_1.replaceAll("(?m)^1,", "20,");
    assertThat(rounds(read(HEADER + ROUND_0 + other, trace))).containsExactly(0L, 20L);
  }

  @Test
  void ignoresUnknownColumns() throws IOException {
    PlotData curves = read("round,agent,mood,x[p],w[p],v[p]\r\n0,a,calm,2,?,3\r\n", trace(1));

    assertThat(curves.variables()).containsExactly("p");
    assertThat(curves.samples().get(0).vectors()).containsExactly(2, 3);
  }

  @Test
  void aLargeNetworkHasTenLinesAndTheRangeOfAll() throws IOException {
    StringBuilder text = new StringBuilder("round,agent,x[1],v[1]\n");
    for (int agent = 0; agent < 100; agent++) {
      text.append("0,a,").append(agent == 50 ? -500 : agent).append(",0\n");
    }

    assertThat(read(text.toString(), trace(100)).samples().get(0).vectors())
        .startsWith(0, 11, 22, 33, 44, 55, 66, 77, 88, 99, -500, 99);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "round,objective/0,1/1,one/ | trace.csv:3: 'one' is not a number",
        "round,objective/0,1,2/     | trace.csv:2: has 3 cells, and the header has 2",
        "round,objective/5,1/4,1/   | trace.csv:3: round 4 is out of order",
        "round,objective/5,1/5,1/   | trace.csv:3: round 5 has more rows than the run's 1 agent",
        "age,height/                | trace.csv:1: not a trace"
      })
  void namesTheLineOfDamage(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n'), trace(1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private TraceReader trace(int agents, double... reference) {
    return new TraceReader(
        folder, new RunMetadata(Map.of(), agents, reference), TraceReader.BUDGET);
  }

  private PlotData read(String text, TraceReader trace) throws IOException {
    Files.writeString(folder.resolve(TraceFile.NAME), text);
    return trace.read(Long.MAX_VALUE);
  }

  private static List<Long> rounds(PlotData curves) {
    return curves.samples().stream().map(NetworkSample::round).toList();
  }
}
