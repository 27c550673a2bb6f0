package io.saddlemesh.protocol;

import io.saddlemesh.common.Text;
import java.time.Duration;

/**
 * The protocol's time. Parties count the ticks of their own serial context and read no clock, so
 * one that was paused does not blame the others for its silence.
 */
public final class Ticks {
  public static final long MILLIS = 100;

  /** The most ticks between two messages on a living link. */
  public static final int HEARTBEAT = 5;

  private Ticks() {}

  public static long in(Duration duration) {
    return Math.max(1, duration.toMillis() / MILLIS);
  }

  /** Words a number of ticks: "30 s". */
  public static String text(long ticks) {
    return Text.number(ticks * MILLIS / 1000.0, 4) + " s";
  }
}
