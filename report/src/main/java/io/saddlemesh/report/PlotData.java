package io.saddlemesh.report;

import io.saddlemesh.coordinator.result.Json;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The part of a trace that the page plots. Numbers reach the page as big-endian arrays in Base64,
 * which is smaller than decimal text and needs no formatting: 64 bits each for the statistics, and
 * 32 for x and v.
 *
 * @param variables the names of the first variables, whose x and v the samples hold
 * @param dimension the number of variables in the trace
 */
record PlotData(
    ChartLines lines, List<String> variables, int dimension, List<NetworkSample> samples) {
  /** The page's data, with x and v of the variables from {@code from} to before {@code to}. */
  Map<String, @Nullable Object> toJson(int from, int to) {
    Map<String, @Nullable Object> vectors = Json.object();
    for (int variable = from; variable < Math.min(to, variables.size()); variable++) {
      vectors.put(Integer.toString(variable), vectorsOf(variable));
    }
    return Json.object(
        "figures",
        statistics(),
        "agents",
        lines.agents(),
        "lines",
        lines.count(),
        "variables",
        variables,
        "dimension",
        dimension,
        "vectors",
        vectors);
  }

  private Map<String, @Nullable Object> statistics() {
    Map<String, @Nullable Object> statistics =
        Json.object(
            "round", packed(NetworkSample::round), "distance", packed(NetworkSample::distance));
    for (PlottedFigure statistic : PlottedFigure.ALL) {
      statistics.put(statistic.key(), packed(sample -> sample.figure(statistic)));
    }
    return statistics;
  }

  private byte[] packed(ToDoubleFunction<NetworkSample> statistic) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * samples.size());
    for (NetworkSample sample : samples) {
      bytes.putDouble(statistic.applyAsDouble(sample));
    }
    return bytes.array();
  }

  /** Sample by sample, the lines of x and then those of v. */
  private byte[] vectorsOf(int variable) {
    int width = 2 * lines.count();
    float[] values = new float[width * samples.size()];
    for (int i = 0; i < samples.size(); i++) {
      System.arraycopy(samples.get(i).vectors(), variable * width, values, i * width, width);
    }
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }
}
