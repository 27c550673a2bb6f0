package io.saddlemesh.optim.lasso;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.lasso.FoldedRows.Expansion;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.penalty.DensePenalisedQuadratic;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.sites.Sites;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lasso on one training set, as in glmnet (Friedman, Hastie and Tibshirani, 2010). With the
 * columns standardised on that set, and ℓ half the deviance, it minimises
 *
 * <pre>Σ w·ℓ / Σ w + λ·‖x‖₁,</pre>
 *
 * where the norm leaves out the intercept. The method is proximal Newton (Lee, Sun and Saunders,
 * 2014). Its Hessian covers only a working set of variables, but its gradient covers all, and a fit
 * ends only when no other variable would enter. The last expansion gives the first step for the
 * next λ.
 *
 * @param widest the most variables in a working set
 */
record LassoFit(Sites sites, LassoQueries queries, Training training, int widest) {
  /** A step that promises this share of the objective leaves an error of about the same size. */
  private static final double LAST_DECREASE = 1e-9;

  /** A relative change that may be due to rounding in the sums. */
  private static final double ROUNDING = 1e-11;

  /** A variable whose slope is this share of λ may enter by the next λ of a chosen path. */
  private static final double NEAR = 0.8;

  /** A working set takes so many zeros, or half as many as it has other variables. */
  private static final int FEWEST_CANDIDATES = 16;

  /** A guard only: a warm start takes two or three trials. */
  private static final int MOST_TRIALS = 100;

  /**
   * The rows without a fold.
   *
   * @param centre 0 without an intercept
   * @param factors 1/sd of each column, and 1 for the intercept; 0 for a variable that is left out
   * @param level a guess at the intercept
   */
  record Training(
      @Nullable String fold, double weight, double[] centre, double[] factors, double level) {
    static Training of(
        Sites sites, LassoQueries queries, LassoPath.Model model, @Nullable String fold) {
      int p = model.features();
      FoldedRows.Spread first =
          sites.ask(queries.spread(), new FoldedRows.Centre(fold, new double[p + 2]));
      double weight = first.weight();
      double[] means = Arrays.stream(first.sums()).map(sum -> sum / weight).toArray();
      FoldedRows.Spread second = sites.ask(queries.spread(), new FoldedRows.Centre(fold, means));
      if (!Vectors.isFinite(second.squares())) {
        throw new BadInputException("a column has values so large that their squares overflow");
      }
      double[] factors = new double[p + 2];
      for (int j = 0; j < factors.length; j++) {
        double square = second.squares()[j] / weight;
        double variance = square - Math.pow(second.sums()[j] / weight, 2);
        // All that a constant column has left about its mean is the rounding of that mean.
        factors[j] = variance > square / 2 ? 1 / Math.sqrt(variance) : 0;
      }
      double level = model.family().link(means[p]) - means[p + 1];
      boolean constant =
          model.family() == CanonicalFamily.GAUSSIAN && factors[p] + factors[p + 1] == 0;
      if (constant || !Double.isFinite(level)) {
        throw new BadInputException(
            "the outcome is the same in all rows" + (fold == null ? "" : " outside fold " + fold));
      }
      factors[p] = model.intercept() ? 1 : 0;
      double[] centre = model.intercept() ? Arrays.copyOf(means, p) : new double[p];
      return new Training(fold, weight, centre, Arrays.copyOf(factors, p + 1), factors[p] * level);
    }

    FoldedRows.Predictor predictor(double[] x) {
      return new FoldedRows.Predictor(fold, centre, scaled(x));
    }

    private double[] scaled(double[] values) {
      return IntStream.range(0, values.length).mapToDouble(j -> values[j] * factors[j]).toArray();
    }
  }

  /** A point in standardised variables, with the mean loss and its derivatives there. */
  record Base(double[] x, int[] working, Expansion mean) {
    /** The mean loss at a point nearby. */
    double lossAt(double[] near) {
      return mean.loss() + Vectors.dot(mean.gradient(), Vectors.minus(near, x));
    }
  }

  /**
   * The state of a fit.
   *
   * @param target the next trial point, or the solution once the fit is solved
   * @param failure why the fit has given up; otherwise empty
   */
  record Iterate(Base base, double[] target, int trials, boolean solved, String failure) {}

  /** The fit at which every coefficient but the intercept is 0, with its exact gradient. */
  Iterate empty() {
    double[] x = new double[training.factors().length];
    x[x.length - 1] = training.level();
    int[] working = IntStream.of(x.length - 1).filter(j -> training.factors()[j] > 0).toArray();
    Iterate fit = solve(measure(x, working), Double.MAX_VALUE);
    return new Iterate(
        measure(fit.target(), working), fit.target(), 0, fit.solved(), fit.failure());
  }

  Iterate solve(Base start, double lambda) {
    return sites.iterate(
        sites.once(Iterate.class, () -> newton(start, lambda, 0)),
        iterate -> iterate.solved() || !iterate.failure().isEmpty(),
        iterate -> next(iterate, lambda));
  }

  private Iterate next(Iterate iterate, double lambda) {
    Base base = iterate.base();
    int[] working = working(iterate, lambda);
    if (working.length > widest || iterate.trials() == MOST_TRIALS) {
      String failure =
          working.length > widest
              ? "a fit has too many coefficients for so many folds"
              : "Newton's method does not converge";
      return new Iterate(base, base.x(), iterate.trials(), false, failure);
    }
    Base trial = measure(iterate.target(), working);
    if (objective(trial, lambda) <= objective(base, lambda) * (1 + ROUNDING)) {
      return newton(trial, lambda, iterate.trials() + 1);
    }
    double[] halfway = Vectors.times(0.5, Vectors.plus(base.x(), 1, trial.x()));
    return new Iterate(base, halfway, iterate.trials() + 1, false, "");
  }

  private static double objective(Base base, double lambda) {
    return base.mean().loss() + lambda * norm(base.x());
  }

  private static double norm(double[] x) {
    return Vectors.l1Norm(Arrays.copyOf(x, x.length - 1));
  }

  /** Any intercept, the variables that are not 0, and those with the steepest slopes. */
  private int[] working(Iterate iterate, double lambda) {
    double[] slopes = Vectors.abs(iterate.base().mean().gradient());
    double[] x = iterate.target();
    int p = x.length - 1;
    int[] free =
        IntStream.rangeClosed(0, p)
            .filter(j -> j == p ? training.factors()[p] > 0 : x[j] != 0)
            .toArray();
    IntStream candidates =
        IntStream.range(0, p)
            .filter(j -> x[j] == 0 && slopes[j] > NEAR * lambda)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -slopes[j]))
            .limit(Math.max(FEWEST_CANDIDATES, free.length / 2))
            .mapToInt(j -> j);
    return IntStream.concat(Arrays.stream(free), candidates).sorted().toArray();
  }

  private Base measure(double[] x, int[] working) {
    Expansion sums =
        sites.ask(queries.expansion(), new FoldedRows.Trial(training.predictor(x), working));
    double share = 1 / training.weight();
    double[] hessian = Vectors.times(share, sums.hessian());
    for (int i = 0; i < working.length; i++) {
      for (int j = 0; j <= i; j++) {
        hessian[Moments.index(i, j)] *=
            training.factors()[working[i]] * training.factors()[working[j]];
      }
    }
    double[] gradient = Vectors.times(share, training.scaled(sums.gradient()));
    return new Base(x, working, new Expansion(share * sums.loss(), gradient, hessian));
  }

  /** Minimises the penalty plus the expansion, over the working set. */
  private static Iterate newton(Base base, double lambda, int trials) {
    int[] working = base.working();
    int size = working.length;
    double[] gradient = base.mean().gradient();
    double[][] matrix = Moments.square(base.mean().hessian(), size);
    for (int i = 0; i < size; i++) {
      // More variables than rows make the Hessian singular.
      matrix[i][i] = matrix[i][i] * (1 + ROUNDING) + Double.MIN_NORMAL;
    }
    double[] upper = Vectors.filled(size, Double.POSITIVE_INFINITY);
    boolean intercept = size > 0 && working[size - 1] == gradient.length - 1;
    Penalty penalty =
        new Penalty(lambda, 0, Vectors.times(-1, upper), upper, true, intercept ? size : 0);
    double[] from = Arrays.stream(working).mapToDouble(j -> base.x()[j]).toArray();
    double[] to =
        new DensePenalisedQuadratic(penalty, matrix)
            .minimise(Arrays.stream(working).mapToDouble(j -> gradient[j]).toArray(), from, from);
    double[] target = new double[gradient.length];
    IntStream.range(0, size).forEach(i -> target[working[i]] = to[i]);
    double objective = objective(base, lambda);
    double decrease = objective - base.lossAt(target) - lambda * norm(target);
    boolean complete =
        IntStream.range(0, gradient.length)
            .allMatch(j -> Math.abs(gradient[j]) <= lambda || Arrays.binarySearch(working, j) >= 0);
    return new Iterate(base, target, trials, complete && decrease <= LAST_DECREASE * objective, "");
  }
}
