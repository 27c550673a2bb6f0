package io.saddlemesh.storage;

import io.saddlemesh.common.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * A file that is written whole and proves it: a magic number, the format version, the content and a
 * CRC-32C of all that, little-endian. Only its owner may read it, since a site's checkpoint holds
 * its own sums unmasked.
 */
public final class SealedFile {
  private static final int MAGIC = 0x4b434d53; // "SMCK"

  /** Each version has states that the releases before it would misread. All versions are read. */
  private static final int VERSION = 3;

  private static final int HEAD = 2 * Integer.BYTES;

  private SealedFile() {}

  public static void write(Folder folder, String name, byte[] content) {
    byte[] head = little(new byte[HEAD]).putInt(MAGIC).putInt(VERSION).array();
    CRC32C sum = new CRC32C();
    sum.update(head);
    sum.update(content);
    folder.replaceSecret(
        name,
        out -> {
          out.write(head);
          out.write(content);
          out.write(little(new byte[Integer.BYTES]).putInt((int) sum.getValue()).array());
        });
  }

  /** The content; empty if the file is missing, torn or corrupt. */
  public static Optional<byte[]> read(Folder folder, String name) {
    byte[] bytes;
    try (InputStream in = folder.read(name)) {
      bytes = in.readAllBytes();
    } catch (IOException e) {
      return Optional.empty();
    }
    int end = bytes.length - Integer.BYTES;
    if (end < HEAD) {
      return Optional.empty();
    }
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, end);
    ByteBuffer buffer = little(bytes);
    if (buffer.getInt() != MAGIC || buffer.getInt(end) != (int) sum.getValue()) {
      return Optional.empty();
    }
    int version = buffer.getInt();
    if (version < 1 || version > VERSION) {
      throw new BadInputException(
          name + " has format version " + version + ", which needs a newer Saddlemesh");
    }
    return Optional.of(Arrays.copyOfRange(bytes, HEAD, end));
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
