package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Coding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of the agents' class labels.
 *
 * @param positives empty if the loss has no classes
 */
record ClassLabels(List<String> positives, List<String> negatives) {
  static final ClassLabels NONE = new ClassLabels(List.of(), List.of());

  private static final int SHOWN = 8;

  /** Words that need no `positive`, since they are plainly the positive one of their pair. */
  private static final Set<String> AFFIRMATIVE =
      Set.of("yes", "y", "true", "t", "positive", "pos", "present");

  /** The usual codes and words of surveys for an answer that was not given. */
  private static final Pattern NO_ANSWER =
      Pattern.compile("(?i)-?9+|-?9+[78]|-[78]|-+|n\\.?a\\.?|unknown|missing|refused|don'?t know");

  /** With more negative labels than this, as with the ten digits, a 9 is a class like any other. */
  private static final int FEW_CLASSES = 6;

  /**
   * Of two labels, the larger number, the one with a plus or the later word is positive, unless an
   * agent names the positive ones. Adds any doubt to the notes.
   */
  static ClassLabels agree(List<SiteSchema> sites, Coding coding, List<String> notes) {
    ValueComparison comparison = new ValueComparison("the labels", coding);
    sites.forEach(site -> comparison.add(site, site.data().labels()));
    List<String> labels = unite(sites, coding);
    if (labels.isEmpty()) {
      return NONE;
    }
    SiteSchema namer = namer(sites, coding);
    if (namer == null && labels.size() > 2) {
      throw tooMany(sites, labels, coding);
    }
    List<String> positives =
        namer == null ? List.of(usualPositive(labels, notes)) : named(namer, sites, labels, notes);
    List<String> negatives = new ArrayList<>(labels);
    negatives.removeAll(Set.copyOf(positives));
    if (negatives.size() > 1) {
      requireOneVocabulary(sites, keys(positives, coding), coding);
      warnOfNegatives(positives, negatives, notes);
    }
    notes.addAll(comparison.notes(labels.size() > 2));

    return new ClassLabels(positives, negatives);
  }

  /** The labels of all agents, sorted. There are none, or at least two. */
  static List<String> unite(List<SiteSchema> sites, Coding coding) {
    Set<String> met = new HashSet<>();
    sites.forEach(site -> met.addAll(site.data().labels()));
    List<String> labels = coding.distinct(met);
    if (labels.size() == 1) {
      throw new BadInputException(
          "every row at every agent has the label '%s'; the loss needs two classes%s"
              .formatted(labels.get(0), SiteSchema.droppedRows(sites)));
    }
    return labels;
  }

  /** Whether one of so many classes is a usual code for an answer that was not given. */
  static boolean looksLikeNoAnswer(String label, int classes) {
    return classes <= FEW_CLASSES && NO_ANSWER.matcher(Spelling.label(label)).matches();
  }

  /** The label that counts as -1; empty unless there is exactly one. */
  String negative() {
    return negatives.size() == 1 ? negatives.get(0) : "";
  }

  /** Says which labels count as which class; empty if the loss has no classes. */
  String describe() {
    return positives.isEmpty()
        ? ""
        : "%s %s +1, %s %s -1"
            .formatted(quoted(positives), verb(positives), quoted(negatives), verb(negatives));
  }

  /** Among several negative labels, one may be a code for no answer, or another word for yes. */
  private static void warnOfNegatives(
      List<String> positives, List<String> negatives, List<String> notes) {
    boolean affirmative =
        positives.stream().map(Spelling::labelKey).anyMatch(AFFIRMATIVE::contains);
    Set<Boolean> kinds = areNumbers(Set.copyOf(positives));
    List<String> doubtful =
        negatives.stream()
            .filter(
                label ->
                    !kinds.contains(Spelling.isNumber(label))
                        || (affirmative && AFFIRMATIVE.contains(Spelling.labelKey(label)))
                        || looksLikeNoAnswer(label, negatives.size()))
            .toList();
    if (!doubtful.isEmpty()) {
      notes.add(
          Notes.warning(
              "%s %s in the negative class; list a code for no answer under `missing-values`, and every positive label under `positive`"
                  .formatted(quoted(doubtful), verb(doubtful))));
    }
  }

  private static String usualPositive(List<String> pair, List<String> notes) {
    String first = pair.get(0);
    String last = pair.get(1);
    if (Spelling.isPlusOf(first, last)) {
      return first;
    }
    boolean numbers = Spelling.isNumber(first) && Spelling.isNumber(last);
    if (!numbers && !AFFIRMATIVE.contains(Spelling.labelKey(last))) {
      notes.add(
          Notes.warning(
              "'%s' is taken as the positive class only because it sorts after '%s'; set `positive` under `data` to choose"
                  .formatted(last, first)));
    }
    return last;
  }

  /** The first agent that names the positive class; all that name one must name the same. */
  private static @Nullable SiteSchema namer(List<SiteSchema> sites, Coding coding) {
    SiteSchema namer = null;
    for (SiteSchema site : sites) {
      if (site.positives().isEmpty()) {
        continue;
      }
      if (namer == null) {
        namer = site;
      } else if (!keys(site.positives(), coding).equals(keys(namer.positives(), coding))) {
        throw new BadInputException(
            "the agents disagree on the labels: `positive` is %s at %s, but %s at %s; give all the same list, and recode a label that means different things"
                .formatted(
                    quoted(namer.positives()),
                    namer.name(),
                    quoted(site.positives()),
                    site.name()));
      }
    }
    return namer;
  }

  /** The labels that an agent names as positive, as the rows spell them. */
  private static List<String> named(
      SiteSchema namer, List<SiteSchema> sites, List<String> labels, List<String> notes) {
    Coding coding = namer.data().coding();
    Set<String> wanted = keys(namer.positives(), coding);
    List<String> found = labels.stream().filter(each -> wanted.contains(coding.key(each))).toList();
    String subject = "`positive` is " + quoted(namer.positives()) + " at " + namer.name();
    String known = "; the labels are " + Text.list(labels, SHOWN) + SiteSchema.droppedRows(sites);
    if (found.isEmpty()) {
      throw new BadInputException(subject + ", but no agent has a row with that label" + known);
    }
    if (found.size() == labels.size()) {
      throw new BadInputException(
          subject + ", so every row is positive, but the loss needs two classes" + known);
    }
    Set<String> present = keys(found, coding);
    List<String> absent =
        namer.positives().stream().filter(each -> !present.contains(coding.key(each))).toList();
    if (!absent.isEmpty()) {
      notes.add(Notes.warning(subject + ", but no agent has a row with " + quoted(absent) + known));
    }
    return found;
  }

  private static BadInputException tooMany(
      List<SiteSchema> sites, List<String> labels, Coding coding) {
    List<String> holders = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (SiteSchema site : sites) {
      if (seen.size() <= 2 && seen.addAll(keys(site.data().labels(), coding))) {
        holders.add(holding(site));
      }
    }
    return new BadInputException(
        "the loss takes two classes, but there are %s labels: %s; use the same two everywhere, or set `positive` to the labels to fit against the rest"
            .formatted(labels.size(), String.join(" and ", holders)));
  }

  /**
   * One class against the rest would count all rows as negative at an agent that merely spells the
   * classes differently. The signs are numbers against words, or two pairs with nothing in common.
   */
  private static void requireOneVocabulary(
      List<SiteSchema> sites, Set<String> positives, Coding coding) {
    SiteSchema holder = sites.get(0);
    Set<String> known = new HashSet<>();
    boolean pairs = true;
    for (SiteSchema site : sites) {
      Set<String> keys = keys(site.data().labels(), coding);
      pairs &= keys.size() <= 2;
      if (!Collections.disjoint(keys, positives)) {
        holder = site;
        known.addAll(keys);
      }
    }
    for (SiteSchema site : sites) {
      Set<String> keys = keys(site.data().labels(), coding);
      if (keys.isEmpty() || !Collections.disjoint(keys, known)) {
        continue;
      }
      boolean otherKind = Collections.disjoint(areNumbers(keys), areNumbers(positives));
      if (otherKind || (pairs && keys.size() == 2 && known.size() == 2)) {
        throw new BadInputException(
            "the agents disagree on the labels: %s, but %s; use the same labels everywhere"
                .formatted(holding(holder), holding(site)));
      }
    }
  }

  private static Set<Boolean> areNumbers(Set<String> keys) {
    return keys.stream().map(Spelling::isNumber).collect(Collectors.toSet());
  }

  private static Set<String> keys(List<String> labels, Coding coding) {
    return labels.stream().map(coding::key).collect(Collectors.toSet());
  }

  private static String quoted(List<String> labels) {
    return Text.list(labels.stream().map(label -> "'" + label + "'").toList(), SHOWN);
  }

  private static String verb(List<String> labels) {
    return labels.size() == 1 ? "is" : "are";
  }

  private static String holding(SiteSchema site) {
    return site.name() + " has " + Text.list(site.data().labels(), SHOWN);
  }
}
