package io.saddlemesh.transport;

import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.saddlemesh.protocol.PeerMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the one message that every exchange sends. A frame is written as ordinary
 * protobuf with all fields in order, straight from its values, and one that comes in that form is
 * read straight into them. Anything else takes the generated classes, which allocate and copy each
 * vector twice more.
 */
record FrameMarshaller(MethodDescriptor.Marshaller<PeerMessage> general)
    implements MethodDescriptor.Marshaller<PeerMessage> {
  // The tags in peer.proto: eight times the field's number, plus its wire type.
  private static final byte FRAME = 2 * 8 + 2;
  private static final byte RUN = 8 + 1;
  private static final byte GENERATION = 2 * 8;
  private static final byte ROUND = 3 * 8;
  private static final byte PHASE = 4 * 8;
  private static final byte VALUES = 5 * 8 + 2;

  private static final int LONGEST_HEAD = 64;
  private static final ThreadLocal<byte[]> SCRATCH = ThreadLocal.withInitial(() -> new byte[0]);

  @Override
  public InputStream stream(PeerMessage message) {
    return message instanceof PeerMessage.Frame frame
        ? new Outgoing(frame)
        : general.stream(message);
  }

  @Override
  public PeerMessage parse(InputStream stream) {
    if (!(stream instanceof KnownLength)) {
      return general.parse(stream);
    }
    try {
      int length = stream.available();
      if (SCRATCH.get().length < length) {
        SCRATCH.set(new byte[length]);
      }
      byte[] bytes = SCRATCH.get();
      stream.readNBytes(bytes, 0, length);
      PeerMessage frame = read(ByteBuffer.wrap(bytes, 0, length).order(ByteOrder.LITTLE_ENDIAN));
      return frame != null ? frame : general.parse(new ByteArrayInputStream(bytes, 0, length));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static PeerMessage.@Nullable Frame read(ByteBuffer in) {
    if (field(in, FRAME) != in.remaining() || in.remaining() <= Long.BYTES || in.get() != RUN) {
      return null;
    }
    long run = in.getLong();
    long generation = field(in, GENERATION);
    long round = field(in, ROUND);
    long phase = field(in, PHASE);
    long bytes = field(in, VALUES);
    if ((generation | round | phase) < 0 || bytes != in.remaining() || bytes % Double.BYTES != 0) {
      return null;
    }
    double[] values = new double[in.remaining() / Double.BYTES];
    in.asDoubleBuffer().get(values);
    return new PeerMessage.Frame(run, generation, round, (int) phase, values);
  }

  /** Reads the tag and the varint behind it; negative if something else is there. */
  private static long field(ByteBuffer in, byte tag) {
    if (!in.hasRemaining() || in.get() != tag) {
      return -1;
    }
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && in.hasRemaining(); shift += 7) {
      byte next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    return -1;
  }

  private static void putField(ByteBuffer out, byte tag, long value) {
    out.put(tag);
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  private static int fieldSize(long value) {
    return 2 + (Long.SIZE - 1 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  /** Holds its own bytes, since gRPC may keep a stream until the connection is up. */
  private static final class Outgoing extends ByteArrayInputStream
      implements KnownLength, Drainable {
    Outgoing(PeerMessage.Frame frame) {
      super(new byte[LONGEST_HEAD + frame.values().length * Double.BYTES]);
      int bytes = frame.values().length * Double.BYTES;
      int head =
          1
              + Long.BYTES
              + fieldSize(frame.generation())
              + fieldSize(frame.round())
              + fieldSize(frame.phase())
              + fieldSize(bytes);
      ByteBuffer out = ByteBuffer.wrap(buf).order(ByteOrder.LITTLE_ENDIAN);
      putField(out, FRAME, (long) head + bytes);
      out.put(RUN).putLong(frame.run());
      putField(out, GENERATION, frame.generation());
      putField(out, ROUND, frame.round());
      putField(out, PHASE, frame.phase());
      putField(out, VALUES, bytes);
      out.asDoubleBuffer().put(frame.values());
      count = out.position() + bytes;
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }
}
