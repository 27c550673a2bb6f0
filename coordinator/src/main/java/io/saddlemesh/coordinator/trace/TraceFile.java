package io.saddlemesh.coordinator.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.saddlemesh.common.Csv;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.storage.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.List;
import java.util.zip.CRC32C;

/** Appends whole rows to trace.csv, and can cut it back to an earlier position. */
public final class TraceFile {
  public static final String NAME = "trace.csv";

  private static final String COLUMNS =
      "round,agent,objective,disagreement,step,epsilon_asked,epsilon,work,gap";
  private static final int FLUSH_AT = 1 << 16;

  /** A length of the file, with the CRC-32C of the bytes up to it. */
  public record Position(long length, int checksum) {
    public static final Position START = new Position(0, 0);
  }

  private final Folder folder;
  private final List<String> agents;
  private final BitSet absent = new BitSet();
  private final boolean vectors;
  private final String emptyCells;
  private final CRC32C checksum = new CRC32C();
  private final StringBuilder unwritten = new StringBuilder();
  private long length;

  /** Opens the trace at a position that it {@link #holds}, and drops what lies beyond. */
  public TraceFile(
      Folder folder, List<String> agents, Layout layout, boolean vectors, Position at) {
    this.folder = folder;
    this.agents = agents.stream().map(Csv::cell).toList();
    this.vectors = vectors;
    emptyCells =
        ",".repeat(COLUMNS.split(",", -1).length - 2 + (vectors ? 2 * layout.dimension() : 0));
    length = at.length();
    if (length == 0) {
      folder.delete(NAME);
      header(layout);
    } else {
      folder.truncate(NAME, length);
      updateChecksum(folder, length, checksum);
    }
  }

  /** Whether the file still begins with the bytes that it had at this position. */
  public static boolean holds(Folder folder, Position position) {
    CRC32C sum = new CRC32C();
    return position.length() == 0
        || (updateChecksum(folder, position.length(), sum)
            && (int) sum.getValue() == position.checksum());
  }

  /** Gives the agent at this position rows without statistics. */
  public void markAbsent(int agent) {
    absent.set(agent);
  }

  /** Adds one round, with a sample for each agent that is not absent, in order. */
  public void add(Sample[] round) {
    for (int i = 0, next = 0; i < agents.size(); i++) {
      unwritten.append(round[0].round()).append(',').append(agents.get(i));
      if (absent.get(i)) {
        unwritten.append(emptyCells).append('\n');
        continue;
      }
      Sample sample = round[next++];
      RoundStatistics statistics = sample.figures();
      cell(statistics.objective());
      cell(statistics.disagreement());
      cell(statistics.step());
      cell(statistics.epsilonAsked());
      cell(statistics.epsilon());
      unwritten.append(',').append(statistics.work());
      cell(statistics.gap());
      if (vectors) {
        cells(sample.x());
        cells(sample.v());
      }
      unwritten.append('\n');
      if (unwritten.length() >= FLUSH_AT) {
        flush();
      }
    }
  }

  public void flush() {
    if (!unwritten.isEmpty()) {
      byte[] bytes = unwritten.toString().getBytes(UTF_8);
      unwritten.setLength(0);
      folder.append(NAME, bytes, 0, bytes.length);
      checksum.update(bytes);
      length += bytes.length;
    }
  }

  /** Makes all rows so far durable, and returns the position behind them. */
  public Position sync() {
    flush();
    folder.sync(NAME);
    return new Position(length, (int) checksum.getValue());
  }

  private void header(Layout layout) {
    unwritten.append(COLUMNS);
    for (String vector : vectors ? List.of("x[", "v[") : List.<String>of()) {
      for (int j = 0; j < layout.dimension(); j++) {
        unwritten.append(',').append(Csv.cell(vector + layout.name(j) + "]"));
      }
    }
    unwritten.append('\n');
  }

  private void cells(double[] values) {
    for (double value : values) {
      cell(value);
    }
  }

  private void cell(double value) {
    unwritten.append(',');
    if (!Double.isNaN(value)) {
      unwritten.append(NumberOutput.toString(value, true));
    }
  }

  private static boolean updateChecksum(Folder folder, long length, CRC32C sum) {
    byte[] block = new byte[FLUSH_AT];
    try (InputStream in = folder.read(NAME)) {
      for (long left = length; left > 0; ) {
        int read = in.read(block, 0, (int) Math.min(left, block.length));
        if (read < 0) {
          return false;
        }
        sum.update(block, 0, read);
        left -= read;
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
