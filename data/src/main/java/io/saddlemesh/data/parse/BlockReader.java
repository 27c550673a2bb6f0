package io.saddlemesh.data.parse;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.LineFault;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Parses the chunks of a file, on several cores if there is more than one chunk. The rows, and the
 * fault reported, are those of reading from top to bottom.
 */
final class BlockReader {
  private static final int MOST_THREADS = 8;
  private static final int MOST_ROWS = 1_000_000_000;
  private static final int MOST_EMPTY_LINES = 10_000_000;

  /** The share of the heap that rows may take; the solver needs another copy and room to work. */
  private static final double HEAP_SHARE = 0.4;

  private final Path file;
  private final ChunkReader chunks;
  private final @Nullable Byte delimiter;
  private final Map<Integer, RowBlock> blocks = new TreeMap<>();
  private final NavigableMap<Integer, Throwable> faults = new TreeMap<>();
  private int issued;
  private long bytes;
  private long rows;
  private long emptyLines;

  /** Prepares to read; the delimiter is null unless the file is a table. */
  BlockReader(Path file, ChunkReader chunks, @Nullable Byte delimiter) {
    this.file = file;
    this.chunks = chunks;
    this.delimiter = delimiter;
  }

  List<RowBlock> read(ChunkParser parser) {
    int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    List<CompletableFuture<?>> helpers = new ArrayList<>();
    for (int i = chunks.isShort() ? 1 : threads; i > 1; i--) {
      ChunkParser fork = parser.fork();
      helpers.add(
          CompletableFuture.runAsync(() -> work(fork), task -> new Thread(task, "reader").start()));
    }
    work(parser);
    for (CompletableFuture<?> helper : helpers) {
      helper.join();
    }
    return outcome();
  }

  private void work(ChunkParser parser) {
    byte[] spare = new byte[0];
    int number = 0;
    try {
      while (true) {
        Chunk chunk;
        synchronized (chunks) {
          number = issued++;
          chunk = hasFailed() ? null : chunks.next(spare, delimiter);
        }
        if (chunk == null) {
          return;
        }
        keep(number, parser.parse(chunk));
        spare = chunk.bytes();
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      fail(number, e);
    }
  }

  private synchronized boolean hasFailed() {
    return !faults.isEmpty();
  }

  private synchronized void fail(int number, Throwable fault) {
    faults.put(number, fault);
  }

  private synchronized void keep(int number, RowBlock block) {
    bytes += block.bytes();
    rows += block.rows();
    if ((double) bytes > HEAP_SHARE * (double) Runtime.getRuntime().maxMemory()) {
      throw tooLarge(file);
    }
    if (rows > MOST_ROWS) {
      throw new BadInputException(
          file + ": there are more rows than the limit of " + Text.grouped(MOST_ROWS));
    }
    emptyLines +=
        block.rows() == 0 && !block.remarks().containsKey(SkippedContent.DROPPED)
            ? block.lines()
            : 0;
    if (emptyLines > MOST_EMPTY_LINES) {
      throw new BadInputException(
          file
              + ": there are more lines without a row than the limit of "
              + Text.grouped(MOST_EMPTY_LINES));
    }
    blocks.put(number, block);
  }

  private synchronized List<RowBlock> outcome() {
    Map.Entry<Integer, Throwable> first = faults.firstEntry();
    if (first == null) {
      return List.copyOf(blocks.values());
    }
    if (first.getValue() instanceof LineFault fault) {
      long line = chunks.firstLine();
      for (int number = 0; number < first.getKey(); number++) {
        line += requireNonNull(blocks.get(number)).lines();
      }
      throw fault.locate(file, line);
    }
    blocks.clear();
    throw first.getValue() instanceof RuntimeException fault ? fault : tooLarge(file);
  }

  static BadInputException tooLarge(Path file) {
    return new BadInputException(
        "%s: the rows do not fit in the %s MB of memory that Java may use; allow more, as with JAVA_OPTS=-Xmx16g"
            .formatted(file, Text.grouped(Runtime.getRuntime().maxMemory() >> 20)));
  }
}
