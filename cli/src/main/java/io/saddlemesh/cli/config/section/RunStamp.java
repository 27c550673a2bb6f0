package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.StudyFiles;
import io.saddlemesh.storage.DiskFolder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The key {@code run} of a party's file, which names the run, the time and the party's input. A
 * file of another run or input is renamed, so that a failed run leaves no answer in its place.
 */
public final class RunStamp {
  /** What is added to the name of a file that is set aside. */
  public static final String PREVIOUS = ".previous";

  /** The identity of a run, and the hash of a party's problem. */
  public record Stamp(String id, String time, String input) {}

  /** The part of a party's file that holds the stamp, which releases before 0.3.0 left out. */
  public record Stamped(Optional<Stamp> run) {}

  private final DiskFolder folder;
  private final List<String> files;
  private volatile String input = "";
  private volatile String id = "";

  /** The first file holds the stamp, and any others are set aside with it. */
  public RunStamp(DiskFolder folder, String... files) {
    this.folder = folder;
    this.files = List.of(files);
  }

  /** Takes the hash of the party's problem, which is empty if that could not be read. */
  public void onInput(String hash) {
    input = hash;
    setAsideUnless(stamp -> stamp.input().equals(hash));
  }

  public void onRun(long run) {
    id = HexFormat.of().toHexDigits(run);
    setAsideUnless(stamp -> stamp.id().equals(id));
  }

  /** The key and its value, for a file that is written now. */
  public Map<String, @Nullable Object> fields() {
    return Json.object(
        "run", new Stamp(id, Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(), input));
  }

  private void setAsideUnless(Predicate<Stamp> current) {
    List<String> present = files.stream().filter(folder.list()::contains).toList();
    if (!present.isEmpty() && stored().filter(current).isEmpty()) {
      StudyFiles.forEachListed(folder, (tables, name) -> tables.rename(name, name + PREVIOUS));
      files.forEach(name -> folder.delete(name + PREVIOUS));
      present.forEach(name -> folder.rename(name, name + PREVIOUS));
    }
  }

  private Optional<Stamp> stored() {
    try {
      return ResultFile.opening(folder.path().resolve(files.get(0)), Stamped.class).run();
    } catch (BadInputException unreadable) {
      return Optional.empty();
    }
  }
}
