package io.saddlemesh.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** A folder that keeps nothing, for a run whose files nobody wants. */
public final class NoFolder implements Folder {
  @Override
  public Folder child(String name) {
    return this;
  }

  @Override
  public List<String> list() {
    return List.of();
  }

  @Override
  public InputStream read(String name) throws IOException {
    throw new NoSuchFileException(name);
  }

  @Override
  public void append(String name, byte[] bytes, int offset, int length) {}

  @Override
  public void truncate(String name, long length) {}

  @Override
  public void sync(String name) {}

  @Override
  public void rename(String from, String to) {}

  @Override
  public void delete(String name) {}

  @Override
  public String draft(String name, Content content) {
    return Folder.draftOf(name);
  }
}
