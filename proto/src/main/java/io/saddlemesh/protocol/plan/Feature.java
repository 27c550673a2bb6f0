package io.saddlemesh.protocol.plan;

import java.util.List;

/**
 * The kinds of problem and the settings, with the table of those that exclude each other. The file
 * readers, the Java API, the coordinator and every agent consult it through the {@link Features}
 * that they know. docs/files.md has the same table for users.
 */
public enum Feature {
  KINKED_LOSS("model"),
  L1_PENALTY("model"),
  INFERENCE("model.inference"),
  /** An objective or a set of an agent's own, with or without a model. */
  TERMS("agents"),
  PROGRAMME("agents"),
  STUDY("analyses"),
  MASKED("privacy"),
  PROX("method"),
  /** Any method but prox. */
  FIRST_ORDER("method"),
  /** A method on the public interface. */
  NO_STOP_RULE("method"),
  /** A built-in method that asks for no subgradient. */
  PROXIMAL("method"),
  INEXACT_ORACLE("oracle"),
  /** The metric diagonal or scalar. */
  LESSER_METRIC("method"),
  TOLERANCE("stop"),
  FIXED_LENGTH("stop"),
  SIMULATED_LINKS("links"),
  DROP_ABSENT("clock");

  /**
   * Two features that no run can have together. A file is refused at the key of the first.
   *
   * @param reason the cause and the remedy. In the table, a feature in braces stands for its name
   */
  public record Conflict(Feature refused, Feature other, String reason) {}

  /** Of several conflicts in one run, the first in this list is reported. */
  static final List<Conflict> CONFLICTS =
      List.of(
          // Masked runs
          DROP_ABSENT.cannotBeMasked(
              "under 'clock.absent: drop', the totals with and without a site would give away that site's own figures"),
          PROGRAMME.cannotBeMasked(
              "only a model can be masked; the interior-point method of a programme takes maxima, which masks cannot hide"),
          TERMS.cannotBeMasked(
              "only a model can be masked, with its penalties and bounds, and no 'objective' or 'set' of an agent's own"),
          KINKED_LOSS.cannotBeMasked(
              "a masked run is Newton's method, which cannot minimise the kinked loss {KINKED_LOSS}; use a smooth one, such as logistic or huber"),
          FIRST_ORDER.cannotBeMasked(
              "the method {FIRST_ORDER} sends each agent's x to its neighbours, which gives away its gradient; use prox"),
          LESSER_METRIC.cannotBeMasked(
              "a masked run is Newton's method on the total Hessian, which the metric {LESSER_METRIC} withholds; use the metric full, since masks hide each site's own Hessian"),
          FIXED_LENGTH.cannotBeMasked(
              "Newton's method ends by a tolerance, and not after a fixed number of rounds; use stop.max-rounds in place of stop.rounds"),
          SIMULATED_LINKS.excludes(
              MASKED,
              "masks cancel only if every message arrives, so 'links' cannot go with 'privacy: masked'"),
          // Programmes
          DROP_ABSENT.excludes(
              PROGRAMME,
              "a programme cannot have 'clock.absent: drop': without a party's share of the coupled rows and shared variables, the others' plans would not fit together"),
          SIMULATED_LINKS.excludes(
              PROGRAMME,
              "the interior-point method needs every message in its round, so a programme cannot have 'links'"),
          FIRST_ORDER.excludes(
              PROGRAMME,
              "{FIRST_ORDER} is a first-order method, for which every agent must hold all variables; a programme needs the interior-point method of the default, so leave 'method' out"),
          LESSER_METRIC.excludes(
              PROGRAMME,
              "metric: {LESSER_METRIC} withholds the matrices that the interior-point method adds up, so it cannot solve a programme; leave 'metric' out"),
          FIXED_LENGTH.excludes(
              PROGRAMME,
              "the interior-point method has no answer before it stops by itself, so a programme takes stop.max-rounds, not stop.rounds"),
          // Studies
          STUDY.excludes(
              DROP_ABSENT,
              "a study cannot have 'clock.absent: drop', since its analyses would not be of the same sites"),
          STUDY.excludes(
              FIRST_ORDER,
              "a study fits its models by Newton's method, and not by {FIRST_ORDER}; leave 'method' out"),
          STUDY.excludes(
              LESSER_METRIC,
              "a study needs the pooled Hessian, which the {LESSER_METRIC} metric withholds"),
          STUDY.excludes(
              FIXED_LENGTH,
              "a study ends when its analyses have, so it takes stop.max-rounds, not stop.rounds"),

          // Standard errors
          INFERENCE.excludes(
              L1_PENALTY,
              "under `l1` the data choose which coefficients are zero, so standard errors and p-values would mislead; remove `l1` or `inference`"),
          INFERENCE.excludes(
              KINKED_LOSS,
              "the {KINKED_LOSS} loss has a kink and no Hessian, so it gives no standard errors; remove `inference`, or use a smooth loss"),
          INFERENCE.excludes(
              TERMS,
              "`inference` is for a model alone, since its standard errors take no account of an `objective` or a `set`; remove one or the other"),
          INFERENCE.excludes(
              FIRST_ORDER,
              "`inference` needs the pooled Hessian, which {FIRST_ORDER} withholds; use the default method, prox, with its full metric"),
          INFERENCE.excludes(
              LESSER_METRIC,
              "`inference` needs the pooled Hessian, which the {LESSER_METRIC} metric withholds; it needs `method: {metric: full}`"),
          INFERENCE.excludes(
              FIXED_LENGTH,
              "`inference` holds only at the optimum, which `stop.rounds` does not test for; use `stop.max-rounds`"),
          // Methods and the stop rule
          SIMULATED_LINKS.excludes(
              PROX,
              "the certificate of prox holds only if every message arrives in its round, so it cannot have 'links'; use a first-order method such as pd, with stop.rounds"),
          SIMULATED_LINKS.excludes(
              TOLERANCE,
              "the stop rule's certificate holds only if every message arrives in its round, so a run with 'links' needs 'stop: {rounds: N}'"),
          INEXACT_ORACLE.excludes(
              PROXIMAL,
              "{PROXIMAL} takes proximal steps and asks for no ε-subgradient, so 'oracle' would change nothing; use a method such as pd"),
          NO_STOP_RULE.excludes(
              TOLERANCE,
              "{FIRST_ORDER} has no test of convergence, so it needs 'stop: {rounds: N}'"));

  private final String key;

  Feature(String key) {
    this.key = key;
  }

  /** The key of a problem file that asks for it. */
  public String key() {
    return key;
  }

  private Conflict excludes(Feature other, String reason) {
    return new Conflict(this, other, reason);
  }

  private Conflict cannotBeMasked(String reason) {
    return MASKED.excludes(this, MaskingRules.refusal(reason));
  }
}
