package io.saddlemesh.agent.study.kind;

import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.SweptMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The log-rank test (Mantel, 1966), as R's {@code survdiff}. At each time of each stratum, n rows
 * are at risk, p are the groups' shares of them, and d have an event:
 *
 * <pre>U = Σ (observed − d·p),   V = Σ d·(n − d)/(n − 1)·(diag p − ppᵀ),   χ² = UᵀV⁻U.</pre>
 *
 * @param df the rank of V; 0 if no two groups are ever at risk together at an event
 */
record LogRank(double chisq, int df) {
  /** Compares curves whose first so many levels are their group, and the others their stratum. */
  static LogRank of(List<SurvivalCurve> curves, int grouping) {
    List<List<String>> groups =
        curves.stream().map(curve -> curve.levels().subList(0, grouping)).distinct().toList();
    Map<List<String>, List<SurvivalCurve>> strata = new LinkedHashMap<>();
    for (SurvivalCurve curve : curves) {
      List<String> stratum = curve.levels().subList(grouping, curve.levels().size());
      strata.computeIfAbsent(stratum, key -> new ArrayList<>()).add(curve);
    }
    double[] score = new double[groups.size()];
    double[][] variance = new double[groups.size()][groups.size()];
    for (List<SurvivalCurve> stratum : strata.values()) {
      int[] places =
          stratum.stream()
              .mapToInt(each -> groups.indexOf(each.levels().subList(0, grouping)))
              .toArray();
      stratum.stream()
          .flatMap(curve -> curve.points().keySet().stream())
          .distinct()
          .forEach(index -> add(stratum, index, places, score, variance));
    }
    int[] all = IntStream.range(0, score.length).toArray();
    List<Integer> dependent =
        new SweptMatrix(block(variance, all), all)
            .dependencies().stream().map(group -> group[0]).toList();
    int[] kept = Arrays.stream(all).filter(g -> !dependent.contains(g)).toArray();
    double[] u = Arrays.stream(kept).mapToDouble(g -> score[g]).toArray();
    return new LogRank(Vectors.dot(u, new Cholesky(block(variance, kept)).solve(u)), kept.length);
  }

  private static void add(
      List<SurvivalCurve> stratum, long index, int[] places, double[] score, double[][] variance) {
    double[] atRisk = stratum.stream().mapToDouble(curve -> curve.atRisk(index)).toArray();
    double n = Arrays.stream(atRisk).sum();
    double d = stratum.stream().mapToDouble(curve -> curve.events(index)).sum();
    for (int g = 0; g < places.length && d > 0 && n > 1; g++) {
      score[places[g]] += stratum.get(g).events(index) - d * atRisk[g] / n;
      for (int h = 0; h < places.length; h++) {
        variance[places[g]][places[h]] +=
            d * (n - d) / (n - 1) * atRisk[g] / n * ((g == h ? 1 : 0) - atRisk[h] / n);
      }
    }
  }

  private static double[][] block(double[][] matrix, int[] places) {
    return Arrays.stream(places)
        .mapToObj(g -> Arrays.stream(places).mapToDouble(h -> matrix[g][h]).toArray())
        .toArray(double[][]::new);
  }
}
