package io.saddlemesh.agent.study;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.protocol.layout.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The studies in which a site takes part, and on what terms.
 *
 * @param studies the hashes of those that its owner has read
 * @param columns those on which any study may run; null if no other study may
 * @param stated the limits that the owner has written down, which hold in every study
 * @param guarded the same with defaults for the others, for a study that the owner has not read
 * @param isOrganisers whether the rows are the organiser's own, as in a problem file, so that a
 *     fault in them may be told in full
 */
public record Consent(
    Set<String> studies,
    @Nullable Set<String> columns,
    StudyLimits stated,
    StudyLimits guarded,
    boolean isOrganisers) {

  /** The refusal of an agent that has given no consent. */
  public static final String NOT_GIVEN =
      "the run is a study, but this agent's file has neither accept.studies nor accept.columns";

  /** The consent of a problem file to its own study. */
  public static Consent toOwn(Study study) {
    return new Consent(Set.of(study.hash()), null, StudyLimits.NONE, StudyLimits.NONE, true);
  }

  /**
   * The limits under which the site takes part in a study.
   *
   * @param analyses parses the study, which is not done for one that the hash alone rules out
   * @throws BadInputException if the site does not consent
   */
  public StudyLimits admit(Study study, Supplier<List<Analysis.Named>> analyses) {
    if (studies.contains(study.hash())) {
      return stated;
    }
    if (columns == null) {
      throw new BadInputException(
          "the study's hash, " + study.hash() + ", is not in accept.studies");
    }
    for (Analysis.Named each : analyses.get()) {
      for (Expression expression : each.analysis().expressions()) {
        for (String column : expression.columns()) {
          if (!columns.contains(column)) {
            throw new BadInputException(
                "the analysis %s uses the column '%s', which is not in accept.columns%s"
                    .formatted(
                        each.name(),
                        column,
                        columns.isEmpty() ? "" : Suggestions.advice(column, columns)));
          }
        }
      }
    }
    return guarded;
  }

  /** The consent in words, a line for each way of giving it. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    studies.forEach(hash -> lines.add("the study " + hash + stated.describe()));
    if (columns != null) {
      lines.add("any study on [" + String.join(", ", columns) + "]" + guarded.describe());
    }
    return lines;
  }
}
