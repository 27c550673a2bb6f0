package io.saddlemesh.config;

import io.saddlemesh.common.Text;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the word that was probably meant. */
public final class Suggestions {
  private Suggestions() {}

  /** The closest choice, if it is close enough to be a slip. */
  public static Optional<String> nearest(String word, Collection<String> choices) {
    String typed = word.toLowerCase(Locale.ROOT);
    String best = null;
    int least = Math.min(3, Math.max(1, typed.length() / 3)) + 1;
    for (String choice : choices) {
      if (Math.abs(choice.length() - typed.length()) < least) {
        int distance = distance(typed, choice.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          best = choice;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Ends a message with the nearest choice, or else with the choices. */
  public static String advice(String word, Collection<String> choices) {
    return nearest(word, choices)
        .map(choice -> "; did you mean '" + choice + "'?")
        .orElseGet(() -> "; the choices are " + Text.list(List.copyOf(choices), 20));
  }

  /** The choices that are closest to a pattern, however far off they are. */
  public static List<String> closest(String pattern, Collection<String> choices, int count) {
    String typed = pattern.toLowerCase(Locale.ROOT);
    return choices.stream()
        .map(choice -> Map.entry(choice, distance(typed, choice.toLowerCase(Locale.ROOT))))
        .sorted(Map.Entry.comparingByValue())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * The fewest insertions, deletions, changes and swaps of adjacent letters from a to b. A * in a
   * stands for any letters.
   */
  private static int distance(String a, String b) {
    int[] older = new int[b.length() + 1];
    int[] last = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      boolean any = a.charAt(i - 1) == '*';
      row[0] = last[0] + (any ? 0 : 1);
      for (int j = 1; j <= b.length(); j++) {
        int change = last[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(change, Math.min(last[j], row[j - 1]) + (any ? 0 : 1));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = last;
      last = row;
    }
    return last[b.length()];
  }
}
