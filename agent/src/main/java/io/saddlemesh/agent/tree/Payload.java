package io.saddlemesh.agent.tree;

/**
 * One kind of figure in a message to a neighbour, as the audit log names it.
 *
 * @param length the values of the message that the figures take up
 */
public record Payload(String kind, int figures, int length, boolean masked) {
  /**
   * The number of groups that {@link PackedArrays#append} writes, which tells nothing of its own.
   */
  static final Payload GROUP_COUNT = new Payload("count", 0, 1, false);

  public static Payload clear(String kind, int figures) {
    return new Payload(kind, figures, figures, false);
  }

  /** Arrays in the clear, which {@link PackedArrays} joins into one part of a message. */
  static Payload packed(String kind, double[][] parts) {
    int joined = PackedArrays.length(parts);
    return new Payload(kind, joined - parts.length, 1 + joined, false);
  }
}
