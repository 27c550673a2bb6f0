package io.saddlemesh.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Collects values into the bytes of a checkpoint, bit for bit. */
public final class StateWriter implements RecordLayout.Sink {
  private ByteBuffer buffer = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

  @Override
  public void putLong(long value) {
    room(Long.BYTES).putLong(value);
  }

  @Override
  public void putInt(int value) {
    room(Integer.BYTES).putInt(value);
  }

  @Override
  public void putBoolean(boolean value) {
    putInt(value ? 1 : 0);
  }

  @Override
  public void putDouble(double value) {
    room(Double.BYTES).putDouble(value);
  }

  @Override
  public void putDoubles(double[] values) {
    putInt(values.length);
    room(values.length * Double.BYTES).asDoubleBuffer().put(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
  }

  @Override
  public void putString(String text) {
    putBytes(text.getBytes(UTF_8));
  }

  @Override
  public void putBytes(byte[] bytes) {
    putInt(bytes.length);
    room(bytes.length).put(bytes);
  }

  /**
   * Puts the components in order, with no header; {@link RecordCodec} lists their types. A list or
   * an array follows its size, and a nullable component a boolean that says whether it is there.
   */
  public void putRecord(Record record) {
    RecordLayout.write(this, record);
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int capacity = Math.max(2 * buffer.capacity(), buffer.position() + bytes);
      buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
    }
    return buffer;
  }
}
