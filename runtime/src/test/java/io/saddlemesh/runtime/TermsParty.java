package io.saddlemesh.runtime;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.List;

/** A party made of terms and sets, and optionally of rows for a model. */
public record TermsParty(
    int dimension,
    List<Spec<Term>> terms,
    List<Spec<Region>> sets,
    ModelSpec model,
    DesignMatrix rows)
    implements Party {
  public static TermsParty near(double... center) {
    Spec<Term> term = Specs.term("squared-distance", Coordinates.of(center), 1);
    return new TermsParty(
        center.length, List.of(term, Specs.term("l1", 0.1)), List.of(), null, null);
  }

  @Override
  public Offer offer() {
    return new Offer(dimension, null);
  }

  @Override
  public String fingerprint() {
    return terms.size() + " terms";
  }

  @Override
  public LocalProblem problem(Layout layout, int agents) {
    return LocalProblems.of(
        layout.dimension(),
        terms,
        sets,
        model == null ? null : ModelProblem.of(model, rows, agents));
  }

  @Override
  public double[] start(int size) {
    return new double[size];
  }
}
