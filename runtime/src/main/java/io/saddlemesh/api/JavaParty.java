package io.saddlemesh.api;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A party that a program describes.
 *
 * @param version the program's own word for its problem, since code has no fingerprint
 */
record JavaParty(List<Spec<Term>> terms, List<Spec<Region>> sets, double[] start, String version)
    implements Party {
  JavaParty plus(Spec<Term> term) {
    return new JavaParty(
        Stream.concat(terms.stream(), Stream.of(term)).toList(), sets, start, version);
  }

  JavaParty within(Spec<Region> set) {
    return new JavaParty(
        terms, Stream.concat(sets.stream(), Stream.of(set)).toList(), start, version);
  }

  @Override
  public Offer offer() {
    return new Offer(start.length, null);
  }

  @Override
  public String fingerprint() {
    return Hashes.of(terms.size() + " " + sets.size() + " " + Arrays.toString(start) + version);
  }

  @Override
  public LocalProblem problem(Layout layout, int agents) {
    return LocalProblems.of(layout.dimension(), terms, sets, null);
  }

  @Override
  public double[] start(int dimension) {
    return start.clone();
  }

  @Override
  public Optional<String> nonsmoothPart(Layout layout) {
    return LocalProblems.nonsmoothPart(layout.dimension(), terms, sets, null);
  }

  @Override
  public Optional<String> constraint(Layout layout) {
    return LocalProblems.constraint(sets, null);
  }
}
