package io.saddlemesh.optim.model.rows;

/** Linear functions aᵀx of a model's variables, each with a target and a weight. */
public interface LinearForms {
  /** Every aᵀx. */
  double[] predict(double[] x);

  /** The same, with their offsets. */
  double[] scores(double[] x);

  double target(int form);

  double weight(int form);

  /** Returns Σ factor·a. */
  double[] transposeTimes(double[] factors);

  /** About Σ a_j², for each variable that the penalty covers. */
  double[] columnSquares();

  /** The sum of the sizes of the terms in aᵀd. */
  double size(int form, double[] d);
}
