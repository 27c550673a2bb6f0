package io.saddlemesh.protocol.result;

import java.util.Map;

/**
 * How an agent is getting on. None of it affects the iterates.
 *
 * @param computing whether it has been inside one oracle call or local solve for a while
 * @param receiving whether a long message is arriving, from a neighbour or the coordinator
 * @param linksDown the neighbours to which it has no link, each with the latest cause
 */
public record Activity(
    boolean computing,
    boolean receiving,
    Map<String, String> linksDown,
    long bytesSent,
    double secondsComputing,
    double secondsWaiting) {
  public static final Activity NONE = new Activity(false, false, Map.of(), 0, 0, 0);
}
