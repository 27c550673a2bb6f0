package io.saddlemesh.bench;

import io.saddlemesh.common.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Times programmes as whole processes, with Clp on the pooled file beside them. */
final class Programs {
  private static final int HOURS = 24;
  private static final int FEW_CARS = 100;

  /** On the quadratic power flow, Clp's barrier method runs for over nine minutes. */
  private static final int CLP_SECONDS = 40;

  private static final Pattern CLP_OPTIMUM = Pattern.compile("Optimal objective (\\S+)");

  private final CommandRunner shop;

  Programs(CommandRunner shop) {
    this.shop = shop;
  }

  /** The grid is among the reference cases, which are kept beside the repository. */
  void powerFlow() throws IOException, InterruptedException {
    Path references = shop.root().resolveSibling("shared");
    Path problem = references.resolve("cases/programs/power-flow-2000.yaml");
    PooledProgram pooled = new PooledProgram();
    for (int area = 1; area <= 3; area++) {
      Path file = references.resolve("data/programs/power-flow-2000/area-" + area + ".lp");
      if (!Files.exists(file)) {
        throw new IOException("there is no " + file);
      }
      pooled.add(file, row -> false);
    }
    double farmer = seconds(shop.root().resolve("examples/farmer.yaml"));
    double grid = seconds(problem);
    String work = "power flow of 2,000 buses in three areas, against ";
    FigureTable.atMost(work + "the farmer", grid, farmer, "s", 10);
    againstClp(work, grid, pooled, Double.NaN);
  }

  void cars() throws IOException, InterruptedException {
    double few = seconds(fleet(FEW_CARS, new PooledProgram()));
    PooledProgram pooled = new PooledProgram();
    Path problem = fleet(10 * FEW_CARS, pooled);
    double many = seconds(problem);
    String work = Text.grouped(10 * FEW_CARS) + " cars behind one feeder, against ";
    FigureTable.atMost(work + FEW_CARS, many, few, "s", 12);
    againstClp(work, many, pooled, 20);
  }

  private double seconds(Path problem) throws IOException, InterruptedException {
    return CommandRunner.median(3, () -> shop.run(problem, "memory").seconds());
  }

  /**
   * Sets a time beside that of the quicker of Clp's barrier and default methods, from one run. The
   * target is NaN if there is none.
   */
  private void againstClp(String work, double ours, PooledProgram pooled, double target)
      throws IOException, InterruptedException {
    double optimum = shop.result().get("objective").asDouble();
    String file = shop.write("pooled.mps", pooled.mps()).toString();
    String limited = "timeout " + CLP_SECONDS + " clp \"$@\"; [ $? != 127 ]";
    double least = Double.POSITIVE_INFINITY;
    for (String method : List.of("-solve", "-barrier")) {
      CommandRunner.Timed run = shop.time(List.of("sh", "-c", limited, "sh", file, method));
      Matcher found = CLP_OPTIMUM.matcher(run.output());
      if (found.find() && Math.abs(Double.parseDouble(found.group(1)) / optimum - 1) <= 1e-6) {
        least = Math.min(least, run.seconds());
      }
    }
    if (Double.isFinite(least) && Double.isFinite(target)) {
      FigureTable.atMost(work + "Clp", ours, least, "s", target);
    } else if (Double.isFinite(least)) {
      FigureTable.ratio(work + "Clp", ours, least, "s", "");
    } else {
      FigureTable.alone(work + "Clp, which has no optimum in " + CLP_SECONDS + " s", ours, "s", "");
    }
  }

  /** A feeder that buys at hourly prices up to its capacity, and cars that each need a charge. */
  private Path fleet(int cars, PooledProgram pooled) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder problem = new StringBuilder("graph: {kind: star}\nagents:\n");
    for (int party = 0; party <= cars; party++) {
      String file = "party-" + party + ".lp";
      pooled.add(
          shop.write(file, party == 0 ? feeder(cars) : car(party, random)),
          row -> row.startsWith("balance"));
      problem.append(
          "  party-%d: {program: {file: %s, coupled: balance_*}}\n".formatted(party, file));
    }
    return shop.write("fleet.yaml", problem.toString());
  }

  private static String feeder(int cars) {
    return "min\n"
        + hourly(hour -> "+ " + (0.2 + 0.05 * StrictMath.cos(hour / 4.0)) + " bought_" + hour)
        + "st\n"
        + hourly(hour -> "balance_%d: - bought_%1$d = 0".formatted(hour))
        + "bounds\n"
        + hourly(hour -> "bought_" + hour + " <= " + 2 * cars)
        + "end\n";
  }

  /** The car is plugged in for some hours, and its battery must be full at the end. */
  private static String car(int car, SplittableRandom random) {
    int arrives = random.nextInt(HOURS / 2);
    int leaves = random.nextInt(arrives + 8, HOURS);
    String text =
        "min\n"
            + hourly(hour -> "+ " + random.nextDouble(0.01) + " charge_#_" + hour)
            + "st\n"
            + hourly(hour -> "balance_%d: charge_#_%1$d = 0".formatted(hour))
            + hourly(
                hour ->
                    "level_#_%d - 0.9 charge_#_%1$d%s = 0"
                        .formatted(hour, hour == 0 ? "" : " - level_#_" + (hour - 1)))
            + "level_#_%d >= %d\n".formatted(HOURS - 1, random.nextInt(10, 40))
            + "bounds\n"
            + hourly(
                hour -> "charge_#_" + hour + " <= " + (hour >= arrives && hour <= leaves ? 7 : 0))
            + "end\n";
    return text.replace("#", Integer.toString(car));
  }

  private static String hourly(IntFunction<String> line) {
    return IntStream.range(0, HOURS).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }
}
