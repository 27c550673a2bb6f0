package io.saddlemesh.cli.certs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.OwnerOnly;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Files that are written together. Nothing is touched until all are known, so a refusal leaves the
 * disk as it was. A secret file is its owner's alone before anything is written in it.
 */
public final class StagedFiles {
  private interface Source {
    void create(Path file) throws IOException;
  }

  private final Map<Path, Source> files = new LinkedHashMap<>();
  private final List<String> exposed = new ArrayList<>();

  public void add(Path file, String text) {
    files.put(file, path -> Files.writeString(Files.createFile(path), text));
  }

  public void addSecret(Path file, byte[] bytes) {
    files.put(
        file,
        path -> {
          if (!OwnerOnly.create(path)) {
            exposed.add(file.toString());
          }
          Files.write(path, bytes);
        });
  }

  public void addSecret(Path file, String text) {
    addSecret(file, text.getBytes(UTF_8));
  }

  /** Adds copies of a large file, which share their space on disk where the disk allows. */
  public void addCopies(List<Path> copies, Path original) {
    Path first = copies.get(0);
    files.put(first, path -> Files.copy(original, path));
    for (Path copy : copies.subList(1, copies.size())) {
      files.put(copy, path -> linkOrCopy(first, path));
    }
  }

  /**
   * Writes every file; if one is there already, none, unless {@code overwrite} is set. Returns
   * warnings for the user.
   */
  public List<String> write(boolean overwrite) {
    for (Path file : files.keySet()) {
      if (!overwrite && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInputException(
            file + " is there already; choose another --out, or replace it with --overwrite");
      }
    }
    files.forEach(StagedFiles::replace);
    return exposed.isEmpty()
        ? List.of()
        : List.of(
            "warning: this file system cannot keep other users from reading "
                + Text.list(exposed, 3)
                + "; use a folder on one that can");
  }

  private static void replace(Path file, Source source) {
    Path draft = file.resolveSibling("." + file.getFileName() + ".new");
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      Files.deleteIfExists(draft);
      source.create(draft);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file + ": " + DiskFolder.cause(e), e);
    }
  }

  private static void linkOrCopy(Path original, Path copy) throws IOException {
    try {
      Files.createLink(copy, original);
    } catch (IOException | UnsupportedOperationException noLinks) {
      Files.copy(original, copy);
    }
  }
}
