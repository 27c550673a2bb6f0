package io.saddlemesh.cli.compare;

import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Chooses the scale of a method's step by trial runs, and keeps its power. It tries the powers of
 * ten, and then the finer steps of a grid around the best of them.
 */
final class StepTuning {
  /** The grid within each tenfold. Neighbours differ by a factor of about 1.5. */
  private static final List<String> GRID = List.of("1", "1.5", "2", "3", "5", "7");

  /** The exponents that are always tried. They suit curvatures from 0.01 to a million. */
  private static final int LEAST = -6;

  private static final int GREATEST = 2;

  /** While the best is at an end of those tried, the search goes on, up to this exponent. */
  private static final int FARTHEST = 15;

  private final RunSettings given;
  private final Function<RunSettings, Trial> run;
  private final Comparator<Trial> ranking;

  /** By the place in the grid, where 0 is a scale of 1. */
  private final NavigableMap<Integer, Trial> trials = new TreeMap<>();

  /** Ranks by the exchanges to each accuracy, from the finest, and then by the last residual. */
  StepTuning(RunSettings given, List<Double> accuracies, Function<RunSettings, Trial> run) {
    this.given = given;
    this.run = run;
    ranking =
        IntStream.range(0, accuracies.size())
            .boxed()
            .sorted(Comparator.comparing(accuracies::get))
            .map(accuracy -> Comparator.<Trial>comparingLong(trial -> trial.exchanges(accuracy)))
            .reduce(Comparator::thenComparing)
            .orElseThrow()
            .thenComparingDouble(Trial::error);
  }

  /** The settings with the best step, which is the given one unless another beats it. */
  RunSettings tuned() {
    int decade = GRID.size();
    IntStream.rangeClosed(LEAST, GREATEST).forEach(exponent -> attempt(exponent * decade));
    while (Math.abs(best()) < FARTHEST * decade
        && (best() == trials.firstKey() || best() == trials.lastKey())) {
      attempt(best() + (best() < 0 ? -decade : decade));
    }
    for (int distance = decade / 2; distance > 0; distance--) {
      int centre = best();
      attempt(centre - distance);
      attempt(centre + distance);
    }
    return ranking.compare(attempt(best()), run.apply(given)) < 0 ? at(best()) : given;
  }

  private Trial attempt(int place) {
    return trials.computeIfAbsent(place, none -> run.apply(at(place)));
  }

  /** Of equally good places, the one with the shortest step. */
  private int best() {
    return trials.keySet().stream().min(Comparator.comparing(this::attempt, ranking)).orElseThrow();
  }

  private RunSettings at(int place) {
    String scale =
        GRID.get(Math.floorMod(place, GRID.size())) + "e" + Math.floorDiv(place, GRID.size());
    MethodSpec method = given.method();
    Schedule step =
        new Schedule(Double.parseDouble(scale), method.values().get(MethodSpec.STEP).power());
    return given.with(
        RunSettings.METHOD, new MethodSpec(method.spec().with(MethodSpec.STEP, step)));
  }
}
