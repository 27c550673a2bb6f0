package io.saddlemesh.runtime.simulation;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.layout.Sharing;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A party of a small programme, with every different solution that it was asked to keep. */
record ProgramParty(ProgramPart programPart, Set<ProgramSolution> solutions) implements Party {
  static ProgramParty of(SplittableRandom random, double demand) {
    double none = Double.POSITIVE_INFINITY;
    List<QuadraticProgram.Variable> variables =
        Stream.of("tie", "first", "second")
            .map(name -> new QuadraticProgram.Variable(name, random.nextDouble(1, 5), 0, none, 0))
            .toList();
    int[] all = {0, 1, 2};
    List<QuadraticProgram.Row> rows =
        List.of(
            new QuadraticProgram.Row(
                "demand", all, random.doubles(3, 1, 2).toArray(), demand, none, 0),
            new QuadraticProgram.Row("quota", all, random.doubles(3, 1, 2).toArray(), -none, 2, 0));
    QuadraticProgram program = new QuadraticProgram(false, 0, variables, List.of(), rows);
    return new ProgramParty(
        new ProgramPart(program, Set.of("tie"), Set.of("quota")), new HashSet<>());
  }

  @Override
  public Offer offer() {
    return new Offer(
        0, null, new Sharing(Sharing.Goal.MINIMISE, List.of("tie"), programPart.senses()));
  }

  @Override
  public String keep(ProgramSolution solution, List<String> warnings) {
    solutions.add(solution);
    return "";
  }

  @Override
  public String fingerprint() {
    return "programme";
  }

  @Override
  public LocalProblem problem(Layout layout, int agents) {
    throw new AssertionError("a programme has no local problem");
  }

  @Override
  public double[] start(int dimension) {
    throw new AssertionError("a programme has no start");
  }
}
