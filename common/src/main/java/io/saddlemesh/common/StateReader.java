package io.saddlemesh.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads the values of a {@link StateWriter} in the order in which they were put. */
public final class StateReader implements RecordLayout.Source {
  private final ByteBuffer buffer;

  public StateReader(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Whether more values follow, as they do not in the state of an earlier release. */
  public boolean hasRemaining() {
    return buffer.hasRemaining();
  }

  /** Reads a long if it is this one, and says whether it was. */
  public boolean skip(long mark) {
    return buffer.getLong(buffer.position()) == mark && getLong() == mark;
  }

  @Override
  public long getLong() {
    return buffer.getLong();
  }

  @Override
  public int getInt() {
    return buffer.getInt();
  }

  @Override
  public int getSize() {
    int size = getInt();
    if (size < 0 || size > buffer.remaining()) {
      throw new BufferUnderflowException();
    }
    return size;
  }

  @Override
  public boolean getBoolean() {
    return getInt() != 0;
  }

  @Override
  public double getDouble() {
    return buffer.getDouble();
  }

  /** Reads the double that was put last, and passes over whatever is left before it. */
  public double getLastDouble() {
    return buffer.position(buffer.limit() - Double.BYTES).getDouble();
  }

  @Override
  public double[] getDoubles() {
    double[] values = new double[getSize()];
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
    return values;
  }

  /** Reads an array into one of the same length. */
  public void getDoubles(double[] into) {
    System.arraycopy(getDoubles(), 0, into, 0, into.length);
  }

  @Override
  public String getString() {
    return new String(getBytes(), UTF_8);
  }

  @Override
  public byte[] getBytes() {
    byte[] bytes = new byte[getSize()];
    buffer.get(bytes);
    return bytes;
  }

  public <R extends Record> R getRecord(Class<R> type) {
    return RecordLayout.read(this, type);
  }
}
