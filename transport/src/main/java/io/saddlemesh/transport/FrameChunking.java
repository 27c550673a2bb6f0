package io.saddlemesh.transport;

import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.MalformedMessageException;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.PeerMessage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Splits long frames into parts and joins them again, so that no single message is large. */
public final class FrameChunking {
  private static final int VALUES_IN_A_PART = 1 << 17;

  private FrameChunking() {}

  public static Link<PeerMessage> splitting(Link<PeerMessage> link) {
    return new Link<>() {
      @Override
      public void send(PeerMessage message) {
        if (message instanceof PeerMessage.Frame frame
            && frame.values().length > VALUES_IN_A_PART) {
          double[] values = frame.values();
          int at = 0;
          for (; values.length - at > VALUES_IN_A_PART; at += VALUES_IN_A_PART) {
            link.send(new PeerMessage.Part(Arrays.copyOfRange(values, at, at + VALUES_IN_A_PART)));
          }
          link.send(withValues(frame, Arrays.copyOfRange(values, at, values.length)));
        } else {
          link.send(message);
        }
      }

      @Override
      public void close(String cause) {
        link.close(cause);
      }

      @Override
      public @Nullable PartyCertificate certificate() {
        return link.certificate();
      }
    };
  }

  /**
   * Joins parts for a listener. It throws, which breaks the link, when they hold more values than
   * the limit.
   */
  public static Link.Listener<PeerMessage> joining(
      Link.Listener<PeerMessage> listener, IntSupplier limit) {
    return new Link.Listener<>() {
      private final List<double[]> parts = new ArrayList<>();
      private int length;

      @Override
      public void onMessage(PeerMessage message) {
        if (message instanceof PeerMessage.Part part) {
          add(part.values());
          listener.onBytes();
        } else if (message instanceof PeerMessage.Frame frame && !parts.isEmpty()) {
          add(frame.values());
          listener.onMessage(withValues(frame, join()));
        } else {
          listener.onMessage(message);
        }
      }

      @Override
      public void onBytes() {
        listener.onBytes();
      }

      @Override
      public void onClosed(String cause) {
        listener.onClosed(cause);
      }

      private void add(double[] values) {
        if (values.length == 0 || values.length > limit.getAsInt() - length) {
          throw new MalformedMessageException("a message is longer than the method allows");
        }
        parts.add(values);
        length += values.length;
      }

      private double[] join() {
        double[] whole = new double[length];
        length = 0;
        int at = 0;
        for (double[] part : parts) {
          System.arraycopy(part, 0, whole, at, part.length);
          at += part.length;
        }
        parts.clear();
        return whole;
      }
    };
  }

  private static PeerMessage.Frame withValues(PeerMessage.Frame frame, double[] values) {
    return new PeerMessage.Frame(
        frame.run(), frame.generation(), frame.round(), frame.phase(), values);
  }
}
