package io.saddlemesh.cli.config;

import io.saddlemesh.agent.objective.Terms;
import io.saddlemesh.agent.set.Sets;
import io.saddlemesh.agent.spec.Coordinates;
import io.saddlemesh.agent.spec.SetSpec;
import io.saddlemesh.agent.spec.TermSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * One party's objective, set and start, as its file states them.
 *
 * @param dimension what these and the key {@code dimension} fix; 0 if any would do
 */
record Statement(int dimension, List<TermSpec> terms, List<SetSpec> sets, Coordinates start) {
  /**
   * Reads a party's settings.
   *
   * @param stated the value of the key {@code dimension}, or 0
   * @param common the dimension of all the parties in the file, which this one has to fit
   */
  static Statement read(Section party, int stated, Dimension common) {
    int own = stated;
    List<TermSpec> terms = new ArrayList<>();
    for (Value value : party.items("objective")) {
      TermSpec term = SpecReader.term(value);
      common.fix(value, term.dimension());
      own = Math.max(own, term.dimension());
      terms.add(term);
    }
    List<SetSpec> sets = new ArrayList<>();
    for (Value value : party.items("set")) {
      SetSpec set = SpecReader.set(value);
      common.fix(value, set.dimension());
      own = Math.max(own, set.dimension());
      sets.add(set);
    }
    Coordinates start = SpecReader.ZERO;
    if (party.has("start")) {
      start = party.get("start").vector();
      common.fix(party.get("start"), start.dimension());
    }
    return new Statement(Math.max(own, start.dimension()), terms, sets, start);
  }

  /** Checks convexity and that the sets meet, in a dimension that is 0 if it is not known yet. */
  void check(Section party, int agreed) {
    List<Value> termValues = party.items("objective");
    for (int i = 0; i < terms.size(); i++) {
      TermSpec term = terms.get(i);
      termValues.get(i).check(() -> Terms.check(term, agreed));
    }
    if (sets.size() > 1) {
      List<Value> setValues = party.items("set");
      for (int i = 0; i < sets.size(); i++) {
        List<SetSpec> alone = List.of(sets.get(i));
        setValues.get(i).check(() -> Sets.check(alone, agreed));
      }
    }
    if (!sets.isEmpty()) {
      party.get("set").check(() -> Sets.check(sets, agreed));
    }
  }

  boolean isEmpty() {
    return terms.isEmpty() && sets.isEmpty();
  }
}
