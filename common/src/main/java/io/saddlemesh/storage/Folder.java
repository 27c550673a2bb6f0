package io.saddlemesh.storage;

import io.saddlemesh.common.RunFailedException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/**
 * The few file operations that a run needs, so that a simulation can crash between any two. A
 * failure to change a file is a {@link RunFailedException} that names the file and the cause.
 */
public interface Folder {
  /** Writes the content of a file. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The names of the files; none if the folder does not exist. */
  List<String> list();

  InputStream read(String name) throws IOException;

  /** Adds bytes to a file, making it if need be. After a failure the file is as it was. */
  void append(String name, byte[] bytes, int offset, int length);

  void truncate(String name, long length);

  /** Returns when what was appended would survive a power cut. */
  void sync(String name);

  /** Replaces {@code to} in one step. */
  void rename(String from, String to);

  /** Deletes a file if it exists. */
  void delete(String name);

  /** A folder within this one, which is made when a file is written there. */
  Folder child(String name);

  /** Writes a file whole or not at all. */
  default void replace(String name, Content content) {
    rename(draft(name, content), name);
  }

  /** The same for a file that only its owner may read. */
  default void replaceSecret(String name, Content content) {
    rename(draft(name, true, content), name);
  }

  /** Makes a new empty file for its owner alone, where the file system has permissions. */
  default void createSecret(String name) {}

  /** Writes and syncs the {@link #draftOf draft} of a file, and returns the draft's name. */
  default String draft(String name, Content content) {
    return draft(name, false, content);
  }

  private String draft(String name, boolean secret, Content content) {
    String draft = draftOf(name);
    delete(draft);
    OutputStream appender =
        new OutputStream() {
          @Override
          public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            append(draft, bytes, offset, length);
          }
        };
    try {
      if (secret) {
        createSecret(draft);
      }
      append(draft, new byte[0], 0, 0);
      try (OutputStream out = new BufferedOutputStream(appender, 1 << 16)) {
        content.writeTo(out);
      }
      sync(draft);
      return draft;
    } catch (IOException e) {
      delete(draft);
      throw new RunFailedException("cannot write " + name + ": " + DiskFolder.cause(e), e);
    } catch (RuntimeException e) {
      delete(draft);
      throw e;
    }
  }

  /** The name under which a file is written before it is put in place. */
  static String draftOf(String name) {
    return "." + name + ".part";
  }
}
