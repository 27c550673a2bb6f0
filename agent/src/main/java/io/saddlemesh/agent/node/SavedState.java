package io.saddlemesh.agent.node;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;

/**
 * The content of an agent's checkpoint.
 *
 * @param view the {@link io.saddlemesh.protocol.ToAgent.Start#view} in which it was taken
 * @param x the agent's estimate, which is all that a later view can use; empty if it is not known
 * @param fingerprint of the agent's problem, in a masked run, whose coordinator has none
 * @param rest the counters and the method's state, which can be read once
 */
record SavedState(long view, double[] x, String fingerprint, StateReader rest) {
  /** Release 0.1.0 wrote the rest alone, which begins with a count and so never with this. */
  private static final long MARK = -1;

  static byte[] write(long view, double[] x, String fingerprint, Stateful... rest) {
    StateWriter out = new StateWriter();
    out.putLong(MARK);
    out.putLong(view);
    out.putDoubles(x);
    out.putString(fingerprint);
    for (Stateful part : rest) {
      part.save(out);
    }
    return out.toBytes();
  }

  static SavedState read(byte[] bytes) {
    StateReader in = new StateReader(bytes);
    return in.skip(MARK)
        ? new SavedState(in.getLong(), in.getDoubles(), in.getString(), in)
        : new SavedState(0, new double[0], "", in);
  }
}
