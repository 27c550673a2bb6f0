package io.saddlemesh.agent.study;

import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * One analysis of a study, as every party parses it from the plan. It has a {@link Part} at each
 * site, and an algorithm at the root that asks only sums. A {@link BadInputException} on either
 * side ends this analysis, and no other.
 */
public interface Analysis {
  /**
   * A kind of analysis.
   *
   * @param keys all that it takes; the first names the kind
   * @param reader reads one, given the others by name. To ask for one puts it before this one
   */
  record Kind(
      Parameters keys, BiFunction<ConfigSection, Function<ConfigValue, Named>, Analysis> reader) {
    public String name() {
      return keys.keys().get(0);
    }
  }

  /** An analysis in its study. */
  record Named(String name, String kind, Analysis analysis) {}

  /** What a site holds while an analysis is open. A checkpoint has only what the root told it. */
  interface Part extends Stateful {
    /** The number of the site's rows that count. */
    int rows();

    /** The types and levels in those rows, which the root learns as a union over all sites. */
    default List<FormulaCoding.Variable> codings() {
      return List.of();
    }

    /** What each of the {@link #codings} is of. */
    default List<Expr> coded() {
      return List.of();
    }

    /** Doubts about the rows, which every party is told. They hold no count and no value. */
    default List<String> warnings() {
      return List.of();
    }

    /** One of the series of numbers of which the root may ask for {@link Quantiles}. */
    default double[] series(int index) {
      throw new RunFailedException(StudySite.NOT_ALLOWED);
    }

    /** The weight of each number of a series; empty if it has no weights. */
    default double[] weights(int index) {
      return new double[0];
    }
  }

  /** All that it evaluates on a site's rows, by which a site judges whether it consents. */
  List<Expression> expressions();

  /** What it would compute, in words. */
  String describe();

  /** The queries that its algorithm asks, beside those of an {@link Inquiry}. */
  List<Query<?, ?>> queries(Plan plan);

  /** The rows of a table that it uses. */
  BitSet rows(DataFrame table);

  /** Whether later analyses may name it in {@code fitted(NAME)}. */
  default boolean hasFitted() {
    return false;
  }

  /** Each row's fitted mean under the analysis's answer; NaN for a row that it does not use. */
  default double[] fitted(DataFrame table, FormulaCoding coding, double[] x) {
    throw new RunFailedException(StudySite.NOT_ALLOWED);
  }

  /** The analyses whose fitted values it reads. */
  default List<String> readsFitted() {
    return expressions().stream().flatMap(each -> each.fitted().stream()).distinct().toList();
  }

  /** Makes a site's part, after checking the site's limits on all that is known so far. */
  Part openAt(StudySite site);

  /** The algorithm, once all sites have opened their parts. It keeps the rules of {@link Sites}. */
  AnalysisResult run(Inquiry inquiry);
}
