package io.saddlemesh.optim.composite;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.optim.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts an agent's problem together. */
public final class LocalProblems {
  private LocalProblems() {}

  /**
   * Makes the sum of some terms and a model over the intersection of some sets and the model's
   * bounds. Any of them may be absent. Nothing is dialled before the first call.
   *
   * @throws BadInputException if a term or set is malformed, or if the sets do not meet
   */
  public static LocalProblem of(
      int dimension,
      List<Spec<Term>> terms,
      List<Spec<Region>> sets,
      @Nullable LocalProblem model) {
    if (model != null && terms.isEmpty() && sets.isEmpty()) {
      return model;
    }
    List<Term> parts = new ArrayList<>();
    for (Spec<Term> spec : terms) {
      parts.add(spec.build(dimension));
    }
    return model == null
        ? new TermProblem(dimension, parts, Sets.of(sets, dimension))
        : new ModelWithTerms(model, parts, sets);
  }

  /**
   * Names the first piece that keeps such a problem from being smooth and unconstrained, as a
   * clause without any number: "term l1 is not smooth". An oracle is taken to be smooth.
   */
  public static Optional<String> nonsmoothPart(
      int dimension, List<Spec<Term>> terms, List<Spec<Region>> sets, @Nullable ModelSpec model) {
    for (Spec<Term> spec : terms) {
      try (Term term = spec.build(dimension)) {
        if (term.smoothness() == Term.Smoothness.NONSMOOTH) {
          return Optional.of("term " + spec.kind() + " is not smooth");
        }
      }
    }
    if (!sets.isEmpty() || model == null) {
      return constraint(sets, model);
    }
    if (model.loss().isKinked()) {
      return Optional.of("loss " + model.name() + " is not smooth");
    }
    if (model.l1() > 0) {
      return Optional.of("l1 penalty is not smooth");
    }
    return constraint(sets, model);
  }

  /** Names a set or the bounds that constrain x, if there are any. */
  public static Optional<String> constraint(List<Spec<Region>> sets, @Nullable ModelSpec model) {
    if (!sets.isEmpty()) {
      return Optional.of("set " + sets.get(0).kind() + " constrains x");
    }
    return model != null
            && Stream.of(model.lower(), model.upper())
                .flatMapToDouble(bounds -> Arrays.stream(bounds.values()))
                .anyMatch(Double::isFinite)
        ? Optional.of("model has bounds")
        : Optional.empty();
  }
}
