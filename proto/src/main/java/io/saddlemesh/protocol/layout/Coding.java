package io.saddlemesh.protocol.layout;

import io.saddlemesh.common.Spelling;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What the labels, levels and codes in the rows stand for.
 *
 * @param positives the labels that count as +1
 * @param missingValues values that mean missing, beside those that always do
 * @param exactSpelling whether labels and levels that are spelt differently stay apart
 */
public record Coding(List<String> positives, List<String> missingValues, boolean exactSpelling) {
  public static final Coding DEFAULT = new Coding(List.of(), List.of(), false);

  /**
   * Whether a value is several codes run together, such as "999, -99", which no cell would match.
   */
  public static boolean isSeveralCodes(String value) {
    List<String> parts = List.of(value.strip().split("[\\s,;]+"));
    long numbers = parts.stream().filter(Spelling::isNumber).count();
    return parts.size() > 1
        && (numbers == parts.size() || (numbers > 0 && value.matches(".*[,;].*")));
  }

  public Coding withPositives(List<String> labels) {
    return new Coding(labels, missingValues, exactSpelling);
  }

  /** The name of the positive class; empty if there is none. */
  public String positiveName() {
    return String.join(" or ", positives);
  }

  /** Equal for two labels or levels exactly when they are taken as one. */
  public String key(String value) {
    return exactSpelling ? Spelling.tidy(value) : Spelling.labelKey(value);
  }

  /** A label or level as it is shown. */
  public String label(String value) {
    return exactSpelling ? Spelling.tidy(value) : Spelling.label(value);
  }

  /** One spelling of each distinct value, in the order of {@link Spelling#distinct}. */
  public List<String> distinct(Collection<String> values) {
    List<String> merged = Spelling.distinct(values);
    if (!exactSpelling) {
      return merged;
    }
    Map<String, Set<String>> spellings = new HashMap<>();
    for (String value : values) {
      spellings.computeIfAbsent(Spelling.labelKey(value), key -> new TreeSet<>()).add(label(value));
    }
    return merged.stream()
        .flatMap(value -> spellings.getOrDefault(Spelling.labelKey(value), Set.of()).stream())
        .distinct()
        .toList();
  }
}
