package io.saddlemesh.storage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One party's checkpoints: a {@link SealedFile} named RUN-ROUND.checkpoint for each. Runs may share
 * a folder, also at the same time, since each reads and deletes only its own files.
 */
public final class Checkpoints {
  private static final String SUFFIX = ".checkpoint";
  private static final int RUN_DIGITS = 16;

  /** A checkpoint that was found whole. */
  public record Entry(long run, long round, byte[] state) {}

  private final Folder folder;

  public Checkpoints(Folder folder) {
    this.folder = folder;
  }

  public void write(long run, long round, byte[] state) {
    ByteBuffer content = ByteBuffer.allocate(2 * Long.BYTES + state.length);
    content.order(ByteOrder.LITTLE_ENDIAN).putLong(run).putLong(round).put(state);
    SealedFile.write(folder, prefix(run) + round + SUFFIX, content.array());
  }

  /** Reads a run's whole checkpoints, oldest first, and reports each damaged one. */
  public List<Entry> read(long run, Consumer<String> log) {
    return read(prefix(run), log);
  }

  /** The same for a folder that is not shared, whose run is not known yet. */
  public List<Entry> read(Consumer<String> log) {
    return read("", log);
  }

  private List<Entry> read(String prefix, Consumer<String> log) {
    List<Entry> entries = new ArrayList<>();
    for (String name : folder.list()) {
      if (roundOf(name) < 0 || !name.startsWith(prefix)) {
        continue;
      }
      Optional<byte[]> content = SealedFile.read(folder, name);
      if (content.isEmpty()) {
        log.accept("the checkpoint " + name + " is damaged and will not be used");
        continue;
      }
      byte[] bytes = content.get();
      ByteBuffer head = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      byte[] state = Arrays.copyOfRange(bytes, 2 * Long.BYTES, bytes.length);
      entries.add(new Entry(head.getLong(), head.getLong(), state));
    }
    entries.sort(Comparator.comparingLong(Entry::round));
    return entries;
  }

  public boolean holdsOtherRuns(long run) {
    return folder.list().stream()
        .anyMatch(name -> roundOf(name) >= 0 && !name.startsWith(prefix(run)));
  }

  /** Deletes a run's checkpoints before a round, and its drafts. */
  public void prune(long run, long keepFrom) {
    delete(prefix(run), keepFrom);
  }

  public void delete(long run, long round) {
    folder.delete(prefix(run) + round + SUFFIX);
  }

  public void clear(long run) {
    prune(run, Long.MAX_VALUE);
  }

  /** Deletes the checkpoints of every run, in a folder that is not shared. */
  public void clearAll() {
    delete("", Long.MAX_VALUE);
  }

  private void delete(String prefix, long keepFrom) {
    for (String name : folder.list()) {
      long round = roundOf(name);
      boolean old = name.startsWith(prefix) && round >= 0 && round < keepFrom;
      if (old || (name.startsWith("." + prefix) && name.endsWith(SUFFIX + ".part"))) {
        folder.delete(name);
      }
    }
  }

  private static String prefix(long run) {
    return HexFormat.of().toHexDigits(run) + "-";
  }

  /** The round in a checkpoint's name; negative for any other file. */
  private static long roundOf(String name) {
    if (name.indexOf('-') != RUN_DIGITS || !name.endsWith(SUFFIX)) {
      return -1;
    }
    try {
      return Long.parseLong(name, RUN_DIGITS + 1, name.length() - SUFFIX.length(), 10);
    } catch (NumberFormatException e) {
      return -1;
    }
  }
}
