package io.saddlemesh.bench;

import io.saddlemesh.bench.baseline.PlainLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The memory mode against a plain loop, and how time grows with size. */
final class Scaling {
  private static final int ROUNDS = 20_000;

  private final CommandRunner shop;

  Scaling(CommandRunner shop) {
    this.shop = shop;
  }

  void memoryMode() throws IOException, InterruptedException {
    Path problem = shop.write("many.yaml", PaperProblem.ring(1_000, 100, ROUNDS));
    List<String> loop = shop.java(List.of(), PlainLoop.class, 1_000, 100, ROUNDS);
    double[] seconds =
        CommandRunner.medians(
            5, () -> shop.run(problem, "memory").roundSeconds(), () -> field(shop.time(loop), 0));
    double x = shop.result().at("/agents/agent-1/x/0").asDouble();
    if (Math.abs(x - field(shop.time(loop), 1)) > 1e-9) {
      throw new IOException("the plain loop and the product do not compute the same");
    }
    FigureTable.atMost(
        "20,000 rounds of 1,000 agents at d = 100, against a plain loop",
        seconds[0],
        seconds[1],
        "s",
        1);
  }

  void growth() throws IOException, InterruptedException {
    double base = roundSeconds(PaperProblem.ring(1_000, 10, 5_000));
    FigureTable.atMost(
        "ten times the edges and agents",
        roundSeconds(PaperProblem.ring(10_000, 10, 5_000)),
        base,
        "s",
        12);
    FigureTable.atMost(
        "ten times the rounds", roundSeconds(PaperProblem.ring(1_000, 10, 50_000)), base, "s", 12);
    FigureTable.atMost(
        "ten times the rows, per round", perRound(500_000), perRound(50_000), "ms", 12);
  }

  void check() throws IOException, InterruptedException {
    FigureTable.atMost(
        "`check` of a random graph of 100,000 agents, against 10,000",
        checkSeconds(100_000),
        checkSeconds(10_000),
        "s",
        12);
  }

  private double checkSeconds(int agents) throws IOException, InterruptedException {
    Path file =
        shop.write("graph.yaml", "version: 1\ngraph: {kind: random, agents: " + agents + "}\n");
    return CommandRunner.median(3, () -> shop.time(shop.saddlemesh("check", file)).seconds());
  }

  void extremes() throws IOException, InterruptedException {
    whole(
        "1,000 rounds of 10,000 agents in `memory` mode",
        PaperProblem.ring(10_000, 1, 1_000),
        "memory");
    whole("1,000 rounds of 100 agents in `grpc` mode", PaperProblem.ring(100, 1, 1_000), "grpc");
    whole(
        "100 rounds of 3 agents at d = 1,000,000 over gRPC",
        PaperProblem.ring(3, 1_000_000, 100),
        "grpc");
  }

  private void whole(String work, String problem, String mode)
      throws IOException, InterruptedException {
    FigureTable.alone(
        work, shop.run(shop.write("large.yaml", problem), mode).seconds(), "s", "works");
  }

  private double roundSeconds(String problem) throws IOException, InterruptedException {
    Path file = shop.write("growth.yaml", problem);
    return CommandRunner.median(3, () -> shop.run(file, "memory").roundSeconds());
  }

  private double perRound(int rows) throws IOException, InterruptedException {
    Path data = LabelledRows.generate(rows, 50, 50).write(shop.scratch().resolve("rows.libsvm"));
    CommandRunner.Run run = shop.run(shop.write("rows.yaml", Fits.problem(data, "")), "memory");
    return 1e3 * run.roundSeconds() / run.result().get("rounds").asDouble();
  }

  private static double field(CommandRunner.Timed timed, int index) {
    return Double.parseDouble(timed.output().strip().split(" ", -1)[index]);
  }
}
