package io.saddlemesh.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A bounded summary of a run's rounds that keeps the range of every value, and looks even on a
 * linear and on a logarithmic axis. The first and the latest round are always kept as they are.
 *
 * <p>With R the latest round, round r lies at p(r) = r/R + log(1+r)/log(1+R), in [0, 2]. When there
 * are too many samples, those that are close in p are merged into a span. A span has two samples,
 * at its first and its last round, which hold each value's least and greatest in the order in which
 * they came. So a monotone curve keeps its true values, and a spike or an oscillation its height.
 */
final class ThinnedSamples {
  /** So many times the capacity are held, so that merging is seldom and takes little time. */
  private static final int SLACK = 4;

  private final int capacity;
  private List<List<NetworkSample>> spans = new ArrayList<>();
  private int size;

  ThinnedSamples(int capacity) {
    this.capacity = capacity;
  }

  void add(NetworkSample sample) {
    spans.add(List.of(sample));
    if (++size > SLACK * capacity) {
      spans = atMost(SLACK / 2 * capacity);
      size = sizeOf(spans);
    }
  }

  List<NetworkSample> list() {
    return atMost(capacity).stream().flatMap(List::stream).toList();
  }

  private List<List<NetworkSample>> atMost(int samples) {
    List<List<NetworkSample>> fewer = spans;
    // p ends at 2 and a span has two samples, so spans narrower than the first width are too many.
    for (double width = 4.0 / samples; sizeOf(fewer) > samples; width *= 1.2) {
      fewer = thinned(width);
    }
    return fewer;
  }

  private static int sizeOf(List<List<NetworkSample>> spans) {
    return spans.stream().mapToInt(List::size).sum();
  }

  private List<List<NetworkSample>> thinned(double width) {
    List<NetworkSample> last = spans.get(spans.size() - 1);
    double latest = (double) last.get(0).round();
    List<List<NetworkSample>> fewer = new ArrayList<>(List.of(spans.get(0)));
    List<NetworkSample> close = new ArrayList<>();
    for (List<NetworkSample> span : spans.subList(1, spans.size() - 1)) {
      double end = place(span.get(span.size() - 1), latest);
      if (!close.isEmpty() && end - place(close.get(0), latest) > width) {
        fewer.add(merged(close));
        close.clear();
      }
      close.addAll(span);
    }
    fewer.add(merged(close));
    fewer.add(last);
    return fewer;
  }

  private static List<NetworkSample> merged(List<NetworkSample> samples) {
    return samples.size() <= 2
        ? List.copyOf(samples)
        : List.of(extremes(samples, true), extremes(samples, false));
  }

  /** The first or the last sample of a span. */
  private static NetworkSample extremes(List<NetworkSample> samples, boolean first) {
    NetworkSample end = samples.get(first ? 0 : samples.size() - 1);
    double[] figures = new double[end.figures().length];
    Arrays.setAll(figures, i -> extreme(samples, first, sample -> sample.figures()[i]));
    float[] vectors = new float[end.vectors().length];
    for (int i = 0; i < vectors.length; i++) {
      int at = i;
      vectors[i] = (float) extreme(samples, first, sample -> sample.vectors()[at]);
    }
    double distance = extreme(samples, first, NetworkSample::distance);
    return new NetworkSample(end.round(), figures, distance, vectors);
  }

  /** The earlier or the later of a value's least and greatest; NaN only if it always is. */
  private static double extreme(
      List<NetworkSample> samples, boolean earlier, ToDoubleFunction<NetworkSample> value) {
    double least = Double.NaN;
    double greatest = Double.NaN;
    boolean rising = true;
    for (NetworkSample sample : samples) {
      double next = value.applyAsDouble(sample);
      if (next < least || Double.isNaN(least)) {
        least = next;
        rising = false;
      }
      if (next > greatest || Double.isNaN(greatest)) {
        greatest = next;
        rising = true;
      }
    }
    return rising == earlier ? least : greatest;
  }

  private static double place(NetworkSample sample, double latest) {
    double round = (double) sample.round();
    return round / latest + Math.log1p(round) / Math.log1p(latest);
  }
}
