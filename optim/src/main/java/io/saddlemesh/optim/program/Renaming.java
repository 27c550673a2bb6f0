package io.saddlemesh.optim.program;

import java.util.Map;

/**
 * The names under which other parties know a party's shared variables and coupled rows. Each map
 * goes from the name in the party's file to the common name, and holds only those that differ.
 */
public record Renaming(Map<String, String> variables, Map<String, String> rows) {
  public static final Renaming NONE = new Renaming(Map.of(), Map.of());

  public String variable(String own) {
    return variables.getOrDefault(own, own);
  }

  public String row(String own) {
    return rows.getOrDefault(own, own);
  }
}
