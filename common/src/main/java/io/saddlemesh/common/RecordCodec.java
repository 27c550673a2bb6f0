package io.saddlemesh.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Turns a record into the arrays of a message, and back.
 *
 * <p>Part 0 is the structure: every int, boolean, enum, string, {@code int[]} and {@code byte[]},
 * every list's size and matrix's number of rows, whether a nullable component is there, and the
 * choice of a sealed type. Part 1 has every {@code double} and {@code long}. Each {@code double[]},
 * and each row of a {@code double[][]}, is one further part, which is shared and not copied. So
 * records of equal structure can be added entry by entry in all parts but the first.
 *
 * <p>A component has one of those types, or is a record, a sealed interface of records or a {@code
 * List} of any of these. It may be null if it is marked {@code @Nullable}; the entries of a list
 * may not. Enums go by ordinal and the records of a sealed interface by simple name, here and in
 * {@link StateWriter#putRecord}, so released ones keep their order and their names.
 */
public final class RecordCodec {
  /** A double holds every whole number up to this one. */
  private static final long LARGEST_EXACT = 1L << 53;

  private RecordCodec() {}

  public static double[][] toArrays(Record record) {
    Writer out = new Writer();
    RecordLayout.write(out, record);
    double[][] parts = new double[2 + out.vectors.size()][];
    parts[0] = out.structure.build().toArray();
    parts[1] = out.scalars.build().toArray();
    for (int i = 2; i < parts.length; i++) {
      parts[i] = out.vectors.get(i - 2);
    }
    return parts;
  }

  /** Reads what another party sent, and throws {@link RunFailedException} if it is malformed. */
  public static <R extends Record> R fromArrays(Class<R> type, double[][] parts) {
    try {
      Reader in = new Reader(parts);
      R record = RecordLayout.read(in, type);
      require(in.left() == 0, "it has values left over");
      return record;
    } catch (RunFailedException e) {
      throw new RunFailedException(
          "a message is no " + type.getSimpleName() + ": " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new RunFailedException("a " + type.getSimpleName() + " is nested too deeply", e);
    }
  }

  /**
   * Adds the doubles, longs and arrays of doubles of two records, and changes neither. Throws
   * {@link RunFailedException} if they differ in anything else, or in the length of an array.
   */
  public static <R extends Record> R sum(R first, R second) {
    double[][] left = toArrays(first);
    double[][] right = toArrays(second);
    String unequal = "two values of " + first.getClass().getSimpleName() + " differ in ";
    require(
        first.getClass() == second.getClass() && Arrays.equals(left[0], right[0]),
        unequal + "structure, and cannot be added");
    for (int part = 1; part < left.length; part++) {
      if (left[part].length != right[part].length) {
        throw new RunFailedException(unequal + "the length of an array, and cannot be added");
      }
      double[] total = left[part].clone();
      for (int i = 0; i < total.length; i++) {
        total[i] += right[part][i];
      }
      left[part] = total;
    }
    @SuppressWarnings("unchecked") // A record's class is final.
    Class<R> type = (Class<R>) first.getClass();
    return fromArrays(type, left);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new RunFailedException(otherwise);
    }
  }

  private static final class Writer implements RecordLayout.Sink {
    final DoubleStream.Builder structure = DoubleStream.builder();
    final DoubleStream.Builder scalars = DoubleStream.builder();
    final List<double[]> vectors = new ArrayList<>();

    @Override
    public void putDouble(double value) {
      scalars.add(value);
    }

    @Override
    public void putLong(long value) {
      require(
          -LARGEST_EXACT <= value && value <= LARGEST_EXACT,
          "a message cannot hold a whole number beyond 2^53");
      scalars.add((double) value);
    }

    @Override
    public void putInt(int value) {
      structure.add(value);
    }

    @Override
    public void putBoolean(boolean value) {
      putInt(value ? 1 : 0);
    }

    @Override
    public void putDoubles(double[] values) {
      vectors.add(values);
    }

    @Override
    public void putBytes(byte[] bytes) {
      putInt(bytes.length);
      for (byte value : bytes) {
        putInt(value);
      }
    }

    @Override
    public void putString(String text) {
      putBytes(text.getBytes(UTF_8));
    }
  }

  private static final class Reader implements RecordLayout.Source {
    private static final String TOO_SHORT = "it ends too early";

    private final double[][] parts;
    private int nextInStructure;
    private int nextScalar;
    private int nextVector = 2;

    Reader(double[][] parts) {
      require(parts.length >= 2, TOO_SHORT);
      this.parts = parts;
    }

    /** The number of values not yet read, where a vector counts as one. */
    int left() {
      return (parts[0].length - nextInStructure)
          + (parts[1].length - nextScalar)
          + (parts.length - nextVector);
    }

    @Override
    public double getDouble() {
      require(nextScalar < parts[1].length, TOO_SHORT);
      return parts[1][nextScalar++];
    }

    @Override
    public long getLong() {
      return whole(getDouble(), -LARGEST_EXACT, LARGEST_EXACT);
    }

    @Override
    public int getInt() {
      return getInt(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    private int getInt(int least, int most) {
      require(nextInStructure < parts[0].length, TOO_SHORT);
      return (int) whole(parts[0][nextInStructure++], least, most);
    }

    @Override
    public int getSize() {
      return getInt(0, left() - 1);
    }

    @Override
    public boolean getBoolean() {
      return getInt(0, 1) == 1;
    }

    @Override
    public double[] getDoubles() {
      require(nextVector < parts.length, TOO_SHORT);
      return parts[nextVector++];
    }

    @Override
    public byte[] getBytes() {
      byte[] bytes = new byte[getSize()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) getInt(Byte.MIN_VALUE, Byte.MAX_VALUE);
      }
      return bytes;
    }

    @Override
    public String getString() {
      return new String(getBytes(), UTF_8);
    }

    private static long whole(double value, long least, long most) {
      long whole = (long) value;
      if ((double) whole != value || whole < least || whole > most) {
        throw new RunFailedException(
            "it has " + value + " in place of a whole number from " + least + " to " + most);
      }
      return whole;
    }
  }
}
