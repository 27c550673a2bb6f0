package io.saddlemesh.coordinator.trace;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Puts the agents' samples, which arrive at their own pace, into whole rounds in order. */
public final class TraceAssembler {
  private final TraceFile file;
  private final int agents;
  private final ObjLongConsumer<RoundStatistics> listener;
  private final NavigableMap<Long, Sample[]> pending = new TreeMap<>();
  private long written;
  private Sample @Nullable [] latest;

  /**
   * Goes on behind the round {@code written}, which is -1 if the trace has no row.
   *
   * @param listener hears the {@link #latest} statistics and the number of each round written
   */
  public TraceAssembler(
      TraceFile file, int agents, long written, ObjLongConsumer<RoundStatistics> listener) {
    this.listener = listener;
    this.file = file;
    this.agents = agents;
    this.written = written;
  }

  public void add(int agent, Sample sample) {
    if (sample.round() > written) {
      pending.computeIfAbsent(sample.round(), round -> new Sample[agents])[agent] = sample;
    }
  }

  /** Writes the traced rounds up to one that every agent has reported. */
  public void writeThrough(long round) {
    while (!pending.isEmpty() && pending.firstKey() <= round) {
      Map.Entry<Long, Sample[]> first = pending.pollFirstEntry();
      if (Arrays.asList(first.getValue()).contains(null)) {
        throw new RunFailedException("the agents disagree on tracing round " + first.getKey());
      }
      file.add(first.getValue());
      latest = first.getValue();
      written = first.getKey();
      listener.accept(requireNonNull(latest()), written);
    }
  }

  /** The latest round's statistics: objective and work summed, the others at their largest. */
  public @Nullable RoundStatistics latest() {
    return latest == null ? null : ofNetwork(Arrays.asList(latest));
  }

  /** The same for any round, from every agent's sample. */
  public static RoundStatistics ofNetwork(List<Sample> samples) {
    return samples.stream().map(Sample::figures).reduce(TraceAssembler::merge).orElseThrow();
  }

  private static RoundStatistics merge(RoundStatistics a, RoundStatistics b) {
    return new RoundStatistics(
        a.objective() + b.objective(),
        larger(a.disagreement(), b.disagreement()),
        larger(a.step(), b.step()),
        larger(a.epsilonAsked(), b.epsilonAsked()),
        larger(a.epsilon(), b.epsilon()),
        a.work() + b.work(),
        larger(a.gap(), b.gap()));
  }

  private static double larger(double a, double b) {
    return Double.isNaN(a) || b > a ? b : a;
  }
}
