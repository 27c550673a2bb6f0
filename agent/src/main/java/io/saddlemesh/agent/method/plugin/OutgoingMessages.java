package io.saddlemesh.agent.method.plugin;

import static io.saddlemesh.agent.method.plugin.PluginMethod.returned;

import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Neighbour;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;

/**
 * The messages that a method's state gives for the next round, each packed into one array. A
 * message has the lengths of the first, or is empty.
 */
final class OutgoingMessages<S extends Record> {
  private final DecentralizedMethod<S> method;
  private final boolean perNeighbour;

  /** The length of each vector of a message. */
  private final int[] shape;

  private final int length;
  private final double[] empty = {};
  private final double[][] packed;
  private final long[] bytes;
  private double[] own = empty;

  OutgoingMessages(DecentralizedMethod<S> method, S first, int neighbours) {
    this.method = method;
    perNeighbour =
        Arrays.stream(method.getClass().getMethods())
            .filter(each -> each.getName().equals("messageTo"))
            .noneMatch(each -> each.getDeclaringClass() == DecentralizedMethod.class);
    shape = lengths(returned(method.message(first), "message"));
    length = Arrays.stream(shape).sum();
    packed = new double[neighbours][];
    bytes = new long[neighbours];
  }

  private static int[] lengths(double[][] message) {
    return Arrays.stream(message).mapToInt(vector -> returned(vector, "message").length).toArray();
  }

  /**
   * Copies the messages out of a state, and says whether they are free of NaN and overflow.
   *
   * @param receivers by position among the neighbours; all others get an empty message
   */
  boolean fill(S state, Map<Integer, Neighbour> receivers) {
    double[][] common = returned(method.message(state), "message");
    own = pack(common, "the lengths of its message changed from %s to %s");
    boolean finite = Vectors.isFinite(own);
    long commonBytes = perNeighbour ? 0 : declaredBytes(state, common);
    Arrays.fill(packed, empty);
    Arrays.fill(bytes, 0);
    for (Map.Entry<Integer, Neighbour> receiver : receivers.entrySet()) {
      int n = receiver.getKey();
      if (!perNeighbour) {
        packed[n] = own;
        bytes[n] = commonBytes;
        continue;
      }
      double[][] message = returned(method.messageTo(state, receiver.getValue()), "messageTo");
      if (message.length > 0) {
        packed[n] =
            pack(
                message, "messageTo() must give no vectors or the lengths %s of message(), not %s");
        bytes[n] = declaredBytes(state, message);
        finite &= Vectors.isFinite(packed[n]);
      }
    }
    return finite;
  }

  private long declaredBytes(S state, double[][] message) {
    long bits = method.bits(state, message);
    if (bits < 0) {
      throw new IllegalArgumentException("bits() returned " + bits + ", which is negative");
    }
    return -Math.floorDiv(-bits, Byte.SIZE);
  }

  private double[] pack(double[][] message, String misfit) {
    if (!Arrays.equals(lengths(message), shape)) {
      throw new IllegalArgumentException(
          misfit.formatted(Arrays.toString(shape), Arrays.toString(lengths(message))));
    }
    double[] values = new double[length];
    for (int i = 0, at = 0; i < shape.length; at += shape[i++]) {
      System.arraycopy(message[i], 0, values, at, shape[i]);
    }
    return values;
  }

  /** Splits a packed message of this or another agent into its vectors. */
  double[][] unpack(double[] values, String sender) {
    if (values.length != length) {
      throw new IllegalArgumentException(
          "the message of %s has %s, and this agent's has %s; all agents need the same code and the same lengths"
              .formatted(sender, Text.count(values.length, "value"), length));
    }
    double[][] vectors = new double[shape.length][];
    for (int i = 0, at = 0; i < shape.length; at += shape[i++]) {
      vectors[i] = Arrays.copyOfRange(values, at, at + shape[i]);
    }
    return vectors;
  }

  /** Whether the method makes a message for each neighbour, which may then be empty. */
  boolean isPerNeighbour() {
    return perNeighbour;
  }

  /** Whether all receivers get the same message, and its first vector is x. */
  boolean beginWith(double[] x) {
    return !perNeighbour && shape.length > 0 && Arrays.equals(own, 0, shape[0], x, 0, x.length);
  }

  /** The number of values in a message that is not empty. */
  int length() {
    return length;
  }

  double[] own() {
    return own;
  }

  double[] to(int neighbour) {
    return packed[neighbour];
  }

  long bytes(int neighbour) {
    return bytes[neighbour];
  }
}
