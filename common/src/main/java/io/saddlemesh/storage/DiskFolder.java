package io.saddlemesh.storage;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.saddlemesh.common.RunFailedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/**
 * A folder on disk, made when it is first written to.
 *
 * @param durable whether {@link #sync} waits for the disk; without it files still survive a crash
 *     of the process, but not of the machine
 */
public record DiskFolder(Path path, boolean durable) implements Folder {
  private static final int LARGEST_WRITE = 1 << 18;

  /** Writes one file whole or not at all. */
  public static void write(Path file, Content content) {
    new DiskFolder(file.resolveSibling(""), false).replace(file.getFileName().toString(), content);
  }

  /** Says in plain words why a file operation failed. */
  public static String cause(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + " is a file, not a folder";
    }
    String reason = e instanceof FileSystemException fault ? fault.getReason() : e.getMessage();
    return reason == null ? e.toString() : reason;
  }

  /** Fails now, and not in the middle of a run, if nothing can be written here. */
  public void requireWritable() {
    try {
      Files.createDirectories(path);
      Path probe = path.resolve(".probe-" + System.nanoTime());
      try {
        Files.write(probe, new byte[1]);
      } finally {
        Files.deleteIfExists(probe);
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot write in the folder " + path + ": " + cause(e), e);
    }
  }

  @Override
  public Folder child(String name) {
    return new DiskFolder(path.resolve(name), durable);
  }

  @Override
  public List<String> list() {
    String[] names = path.toAbsolutePath().toFile().list();
    return names == null ? List.of() : List.of(names);
  }

  @Override
  public InputStream read(String name) throws IOException {
    return Files.newInputStream(path.resolve(name));
  }

  @Override
  public void append(String name, byte[] bytes, int offset, int length) {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      try (FileChannel file = FileChannel.open(path.resolve(name), CREATE, WRITE, APPEND)) {
        long before = file.size();
        try {
          for (int done = 0; done < length; ) {
            int size = Math.min(length - done, LARGEST_WRITE);
            done += file.write(ByteBuffer.wrap(bytes, offset + done, size));
          }
        } catch (IOException e) {
          file.truncate(before);
          throw e;
        }
      }
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  @Override
  public void createSecret(String name) {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      OwnerOnly.create(path.resolve(name));
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  @Override
  public void truncate(String name, long length) {
    try (FileChannel file = FileChannel.open(path.resolve(name), WRITE)) {
      file.truncate(length);
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  @Override
  public void sync(String name) {
    if (durable) {
      try (FileChannel file = FileChannel.open(path.resolve(name), WRITE)) {
        file.force(false);
      } catch (IOException e) {
        throw failure(name, e);
      }
    }
  }

  @Override
  public void rename(String from, String to) {
    try {
      Files.move(path.resolve(from), path.resolve(to), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(to, e);
    }
  }

  @Override
  public void delete(String name) {
    try {
      if (Files.exists(path.resolve(name))) {
        Files.deleteIfExists(path.resolve(name));
      }
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  private RunFailedException failure(String name, IOException e) {
    return new RunFailedException("cannot write " + path.resolve(name) + ": " + cause(e), e);
  }
}
