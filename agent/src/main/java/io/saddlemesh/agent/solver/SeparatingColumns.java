package io.saddlemesh.agent.solver;

import io.saddlemesh.common.Text;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Names the columns and levels that cause separation, for the explanation of an unbounded model.
 * Each one that occurs in the solver's ray is checked as a ray by itself, and those that pass are
 * named. If none passes, all columns of the solver's ray are named, in the order of their
 * contribution.
 */
public final class SeparatingColumns {
  private static final int SHOWN = 8;

  /** The rays in one question, which has room for a few dozen vectors. */
  private static final int AT_ONCE = 12;

  /** No more rays than this are tried, so that the names cost no more than a fit. */
  private static final int MOST_RAYS = 240;

  /** A column's part in a ray is rounding if it is below this share of the largest. */
  private static final double NEGLIGIBLE = 1e-6;

  private record Candidate(String words, double[] ray) {}

  private final Layout layout;
  private final Layout.Data data;
  private final int blocks;
  private final int width;
  private final List<Candidate> candidates = new ArrayList<>();

  private SeparatingColumns(Layout layout, Layout.Data data) {
    this.layout = layout;
    this.data = data;
    blocks = data.design().blocks();
    width = layout.dimension() / blocks;
  }

  /** The result, with a sentence on the columns if separation is why it has no minimum. */
  public static SolverResult named(Sites sites, Layout layout, SolverResult result) {
    SolverResult.Ray ray = result.ray();
    Layout.Data data = layout.data();
    return ray == null || data == null || !ray.cause().isSeparation()
        ? result
        : sites.once(
            SolverResult.class,
            () ->
                SolverResult.unbounded(
                    ray, new SeparatingColumns(layout, data).sentence(sites, ray.terms())));
  }

  private String sentence(Sites sites, double[] terms) {
    List<ModelColumn> all = ModelColumn.of(layout, data);
    double least =
        NEGLIGIBLE * all.stream().mapToDouble(column -> part(column, terms)).max().orElse(0);
    List<ModelColumn> involved =
        all.stream()
            .filter(column -> part(column, terms) >= least)
            .sorted(Comparator.comparingDouble(column -> -part(column, terms)))
            .toList();
    involved.forEach(this::addCandidates);
    Set<String> alone = new LinkedHashSet<>();
    for (int from = 0; from < candidates.size(); from += AT_ONCE) {
      List<Candidate> some = candidates.subList(from, Math.min(from + AT_ONCE, candidates.size()));
      UnboundednessCheck.falling(
              sites, new UnboundednessCheck.Rays(some.stream().map(Candidate::ray).toList()))
          .forEach(k -> alone.add(some.get(k).words()));
    }
    if (!alone.isEmpty()) {
      return "The rows are separated by "
          + (alone.size() > 1 ? "each of " : "")
          + Text.list(List.copyOf(alone), SHOWN)
          + ".";
    }
    List<String> names = involved.stream().map(ModelColumn::name).toList();
    return least == 0
        ? ""
        : "The rows are separated by "
            + (names.size() > 1 ? "a combination of these, the most important first: " : "")
            + Text.list(names, SHOWN)
            + ".";
  }

  /** The largest of a column's terms; 0 if they are not known. */
  private double part(ModelColumn column, double[] terms) {
    double largest = 0;
    for (int at = 0; at < terms.length; at += width) {
      largest =
          Math.max(
              largest,
              Arrays.stream(terms, at + column.first(), at + column.end()).max().orElse(0));
    }
    return largest;
  }

  private void addCandidates(ModelColumn column) {
    boolean cox = data.loss().equals("cox");
    // Under cox, raising one level is lowering the others, and it is those that lack events.
    boolean mayRise = !cox || (column.features().size() == 1 && column.baseline().isEmpty());
    if (column.baseline().isPresent() && (cox || data.hasIntercept())) {
      double[] indicator = new double[width];
      Arrays.fill(indicator, column.first(), column.end(), -1);
      Arrays.fill(indicator, data.features(layout.dimension()), width, 1);
      add(column.baseline().get(), indicator, mayRise);
    }
    for (int j = column.first(); j < column.end() && candidates.size() < MOST_RAYS; j++) {
      double[] indicator = new double[width];
      indicator[j] = 1;
      add(column.features().get(j - column.first()), indicator, mayRise);
    }
  }

  /**
   * Adds the candidate rays for one indicator. Each lowers the score of one class; the baseline
   * class is lowered by raising all the others.
   */
  private void add(String words, double[] indicator, boolean mayRise) {
    for (int k = 0; k < blocks + (mayRise ? 1 : 0) && candidates.size() < MOST_RAYS; k++) {
      int lowered = k;
      double[] ray =
          IntStream.range(0, layout.dimension())
              .mapToDouble(
                  j ->
                      indicator[j % width]
                          * (lowered == blocks ? 1 : j / width == lowered ? -1 : 0))
              .toArray();
      if (Vectors.norm(ray) > 0) {
        candidates.add(new Candidate(words, Vectors.times(1 / Vectors.norm(ray), ray)));
      }
    }
  }
}
