package io.saddlemesh.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a trace of any size to the rounds, agents and variables that the page plots. A round
 * counts once the rows of all its agents are whole.
 */
final class TraceSummary implements CsvCells.Listener {
  private static final int FEWEST_ROUNDS = 200;
  private static final int MOST_ROUNDS = 2_000;

  private final Path file;
  private final RunMetadata metadata;
  private final int budget;
  private final ChartLines lines;
  private final TraceColumns columns;
  private final CsvCells cells = new CsvCells(this);
  private ThinnedSamples samples = new ThinnedSamples(MOST_ROUNDS);
  private boolean inHeader = true;
  private int variables;
  private boolean measured;

  // The round being read.
  private long round = -1;
  private double[] statistics = {};
  private final double[] row = new double[PlottedFigure.ALL.size()];
  private boolean anyStatistics;
  private float[] vectors = {};
  private double squares;
  private int agent;
  private int xSeen;
  private int vSeen;

  /** Keeps about {@code budget} values of x and v at most. */
  TraceSummary(Path file, RunMetadata metadata, int budget) {
    this.file = file;
    this.metadata = metadata;
    this.budget = budget;
    Arrays.fill(row, Double.NaN);
    lines = new ChartLines(metadata.agents());
    columns = new TraceColumns(Math.max(1, budget / FEWEST_ROUNDS / (2 * lines.count() + 1)));
  }

  /** Takes the next bytes of the file. */
  void feed(byte[] bytes, int count) {
    cells.feed(bytes, count);
  }

  /** The whole rounds so far. Later bytes do not change it. */
  PlotData curves() {
    return inHeader
        ? new PlotData(lines, List.of(), 0, List.of())
        : new PlotData(lines, columns.variables(), columns.dimension(), samples.list());
  }

  @Override
  public void cell(int column, byte[] text, int length) {
    if (inHeader) {
      columns.add(new String(text, 0, length, UTF_8));
    } else if (columns.isX(column)) {
      readX(xSeen++, text, length);
    } else if (columns.isV(column)) {
      if (vSeen < variables) {
        enter(2 * vSeen++ + 1, number(text, length));
      }
    } else if (column == columns.round()) {
      readRound((long) number(text, length));
    } else {
      readStatistic(columns.figure(column), text, length);
    }
  }

  @Override
  public void endRow(int count) {
    if (inHeader) {
      endHeader();
    } else if (count != columns.count()) {
      throw fault("has " + Text.count(count, "cell") + ", and the header has " + columns.count());
    } else {
      endAgent();
    }
    xSeen = 0;
    vSeen = 0;
  }

  /** The row of an absent agent has no statistics, and is left out of the sums. */
  private void endAgent() {
    if (!Arrays.stream(row).allMatch(Double::isNaN)) {
      for (PlottedFigure statistic : PlottedFigure.ALL) {
        int at = statistic.index();
        statistics[at] = anyStatistics ? statistic.combine(statistics[at], row[at]) : row[at];
      }
      anyStatistics = true;
      Arrays.fill(row, Double.NaN);
    }
    if (++agent == metadata.agents()) {
      samples.add(
          new NetworkSample(
              round, statistics, measured ? Math.sqrt(squares) : Double.NaN, vectors));
    }
  }

  private void endHeader() {
    if (columns.round() != 0) {
      throw fault("not a trace: its first column is not 'round'");
    }
    inHeader = false;
    variables = columns.variables().size();
    int references = metadata.reference().length;
    measured = variables > 0 && (references == 1 || references == columns.dimension());
    int fitting = budget / Math.max(1, 2 * variables * lines.count());
    samples = new ThinnedSamples(Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, fitting)));
  }

  private void readRound(long next) {
    if (next < Math.max(round, 0)) {
      throw fault("round " + next + " is out of order");
    }
    if (next > round) {
      round = next;
      agent = 0;
      squares = 0;
      anyStatistics = false;
      statistics = new double[PlottedFigure.ALL.size()];
      Arrays.fill(statistics, Double.NaN);
      vectors = new float[2 * variables * lines.count()];
      Arrays.fill(vectors, Float.NaN);
    }
    if (agent == metadata.agents()) {
      throw fault("round " + round + " has more rows than the run's " + Text.count(agent, "agent"));
    }
  }

  private void readStatistic(@Nullable PlottedFigure statistic, byte[] text, int length) {
    if (statistic != null) {
      row[statistic.index()] = number(text, length);
    }
  }

  private void readX(int variable, byte[] text, int length) {
    if (length == 0 || (variable >= variables && !measured)) {
      return;
    }
    double value = number(text, length);
    if (variable < variables) {
      enter(2 * variable, value);
    }
    if (measured) {
      double[] reference = metadata.reference();
      double error = value - reference[Math.min(variable, reference.length - 1)];
      squares += error * error;
    }
  }

  private void enter(int chart, double value) {
    lines.enter(agent, (float) value, vectors, chart * lines.count());
  }

  private double number(byte[] text, int length) {
    try {
      return FastDecimalParser.parse(text, length);
    } catch (NumberFormatException e) {
      throw fault("'" + Text.printable(new String(text, 0, length, UTF_8)) + "' is not a number");
    }
  }

  private BadInputException fault(String cause) {
    return BadInputException.at(file, cells.line(), cause);
  }
}
