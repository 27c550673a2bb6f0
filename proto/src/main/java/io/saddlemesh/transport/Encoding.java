package io.saddlemesh.transport;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/** How vectors and the constants of enums look on the wire. */
final class Encoding {
  private Encoding() {}

  static ByteString bytes(double[] values) {
    ByteBuffer buffer = ByteBuffer.allocate(values.length * Double.BYTES);
    buffer.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    return UnsafeByteOperations.unsafeWrap(buffer.array());
  }

  static double[] doubles(ByteString bytes) {
    if (bytes.size() % Double.BYTES != 0) {
      throw new IllegalArgumentException(bytes.size() + " bytes are no whole number of doubles");
    }
    double[] values = new double[bytes.size() / Double.BYTES];
    bytes.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
    return values;
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static <E extends Enum<E>> E constant(Class<E> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
