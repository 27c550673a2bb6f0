package io.saddlemesh.cli.config.section;

import io.saddlemesh.agent.oracle.RemoteTerm;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.optim.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One party's objective, set and start, as its file states them.
 *
 * @param dimension what these and the key {@code dimension} fix; 0 if any would do
 */
public record LocalProblemSpec(
    int dimension, List<Spec<Term>> terms, List<Spec<Region>> sets, Coordinates start) {
  public static final Kinds<Term> TERMS = Terms.KINDS.plus(RemoteTerm.KIND);

  /**
   * Reads a party's settings.
   *
   * @param stated the value of the key {@code dimension}, or 0
   * @param common the dimension of all the parties in the file, which this one has to fit
   */
  public static LocalProblemSpec read(ConfigSection party, int stated, Dimension common) {
    int own = stated;
    List<Spec<Term>> terms = new ArrayList<>();
    for (ConfigValue value : party.items("objective")) {
      Spec<Term> term = TERMS.read(value);
      common.fix(value, term.dimension());
      own = Math.max(own, term.dimension());
      terms.add(term);
    }
    List<Spec<Region>> sets = new ArrayList<>();
    for (ConfigValue value : party.items("set")) {
      Spec<Region> set = Sets.KINDS.read(value);
      common.fix(value, set.dimension());
      own = Math.max(own, set.dimension());
      sets.add(set);
    }
    Coordinates start = FileKeys.START.read(party);
    party.find("start").ifPresent(value -> common.fix(value, start.dimension()));
    return new LocalProblemSpec(Math.max(own, start.dimension()), terms, sets, start);
  }

  /** Checks convexity and that the sets meet, in a dimension that is 0 if it is not known yet. */
  public void check(ConfigSection party, int agreed) {
    List<ConfigValue> termValues = party.items("objective");
    for (int i = 0; i < terms.size(); i++) {
      Spec<Term> term = terms.get(i);
      termValues.get(i).check(() -> Terms.check(term, agreed));
    }
    if (sets.size() > 1) {
      List<ConfigValue> setValues = party.items("set");
      for (int i = 0; i < sets.size(); i++) {
        List<Spec<Region>> alone = List.of(sets.get(i));
        setValues.get(i).check(() -> Sets.check(alone, agreed));
      }
    }
    if (!sets.isEmpty()) {
      party.get("set").check(() -> Sets.check(sets, agreed));
    }
  }

  public boolean isEmpty() {
    return terms.isEmpty() && sets.isEmpty();
  }

  /** Writes what this means, not how it was written. Checkpoints depend on every byte. */
  void hash(StateWriter out) {
    out.putString("Statement");
    out.putDouble(dimension);
    hash(terms, out);
    hash(sets, out);
    ValueType.VECTOR.hash(start, out);
  }

  private static <T> void hash(List<Spec<T>> specs, StateWriter out) {
    out.putInt(specs.size());
    for (Spec<T> spec : specs) {
      // The name in camel case: l1-ball is L1Ball.
      out.putString(
          Arrays.stream(spec.kind().name().split("-"))
              .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
              .collect(Collectors.joining()));
      spec.values().hash(spec.kind().original(), out);
    }
  }
}
