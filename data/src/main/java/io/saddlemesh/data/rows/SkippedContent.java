package io.saddlemesh.data.rows;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;

/** Things that a parser passes over and counts, so that the user is told. */
public enum SkippedContent {
  DROPPED("dropped ", "row", " with missing values"),
  WEIGHTLESS("dropped ", "row", " with a weight of 0"),
  COMMENT("left out ", "comment line", " among the rows"),
  REPEATED_HEADER("left out ", "repeated header", ""),
  GROUPED("read ", "number", " as having thousands separators"),
  BLANK_LINE(
      Notes.warning("passed over "),
      "blank line",
      " between the rows; the output has no line there"),
  EMPTY_END("left out ", "empty row", " at the end");

  private final String verb;
  private final String noun;
  private final String rest;

  SkippedContent(String verb, String noun, String rest) {
    this.verb = verb;
    this.noun = noun;
    this.rest = rest;
  }

  public String note(long count) {
    return verb + Text.count(count, noun) + rest;
  }
}
