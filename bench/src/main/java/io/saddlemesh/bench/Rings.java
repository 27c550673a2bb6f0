package io.saddlemesh.bench;

import io.saddlemesh.bench.baseline.BareRing;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Ten processes on a ring, against bare grpc-java. */
final class Rings {
  private static final int AGENTS = 10;
  private static final int WARM_ROUNDS = 600_000;
  private static final int WIDE_ROUNDS = 45_000;
  private static final int COLD_ROUNDS = 2_000;
  private static final String RATE = "rounds/s";
  private static final List<String> LEAN =
      List.of(
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-Dio.grpc.netty.shaded.io.netty.jfr.enabled=false",
          "-Dio.grpc.netty.shaded.io.netty.leakDetection.level=disabled");

  private record Bare(double seconds, double warmRate) {}

  private final CommandRunner shop;

  Rings(CommandRunner shop) {
    this.shop = shop;
  }

  void warm() throws IOException, InterruptedException {
    double ours = processes(1, WARM_ROUNDS, "").warmRate();
    double bare = bare(LEAN, 1, WARM_ROUNDS).warmRate();
    FigureTable.atLeast("warm ring of ten processes, against bare gRPC", ours, bare, RATE, 0.7);
  }

  void wide() throws IOException, InterruptedException {
    double ours = processes(10_000, WIDE_ROUNDS, "").warmRate();
    double bare = bare(LEAN, 10_000, WIDE_ROUNDS).warmRate();
    FigureTable.atLeast("the same at d = 10,000", ours, bare, RATE, 0.6);
  }

  /** The baseline gets the best of several sets of flags, the product's own among them. */
  void cold() throws IOException, InterruptedException {
    String archive = shop.scratch().resolve("bare.jsa").toString();
    bare(with("-XX:ArchiveClassesAtExit=" + archive), List.of(), 1, 100);
    String shared = "-XX:SharedArchiveFile=" + archive;
    List<String> plain = with(shared, "-XX:TieredStopAtLevel=1");
    List<String> tuned =
        with(shared, "-XX:TieredStopAtLevel=1", "-Xms16m", "-XX:CompileThresholdScaling=0.1");
    double[] seconds =
        CommandRunner.medians(
            5,
            () -> processes(1, COLD_ROUNDS, "").seconds(),
            () -> bare(plain, 1, COLD_ROUNDS).seconds(),
            () -> bare(tuned, 1, COLD_ROUNDS).seconds());
    double best = Math.min(seconds[1], seconds[2]);
    FigureTable.atMost(
        "whole cold run of 2,000 rounds, against bare gRPC", seconds[0], best, "s", 1.15);
  }

  /** The price of strict lockstep, and of TLS on the folders that deploy writes. */
  void prices() throws IOException, InterruptedException {
    int rounds = WARM_ROUNDS / 2;
    double free = deployed("plaintext", rounds, "").warmRate();
    double tls = deployed("tls", rounds, "").warmRate();
    FigureTable.ratio("warm ring with TLS, against plaintext", tls, free, RATE, "");
    double lockstep = deployed("plaintext", rounds, "clock: {window: 1}\n").warmRate();
    FigureTable.ratio(
        "warm ring in strict lockstep, against the default window", lockstep, free, RATE, "");
  }

  private CommandRunner.Run deployed(String links, int rounds, String more)
      throws IOException, InterruptedException {
    String problem = PaperProblem.ring(AGENTS, 1, rounds) + more;
    try (LoopbackDeployment parties =
        new LoopbackDeployment(shop, problem, AGENTS, links.equals("tls"), "")) {
      return parties.finish();
    }
  }

  private CommandRunner.Run processes(int dimension, int rounds, String more)
      throws IOException, InterruptedException {
    String problem = PaperProblem.ring(AGENTS, dimension, rounds) + more;
    return shop.run(shop.write("ring.yaml", problem), "processes");
  }

  private static List<String> with(String... flags) {
    return Stream.concat(LEAN.stream(), Stream.of(flags)).toList();
  }

  private Bare bare(List<String> flags, int dimension, int rounds)
      throws IOException, InterruptedException {
    return bare(flags, flags, dimension, rounds);
  }

  private Bare bare(List<String> firstFlags, List<String> flags, int dimension, int rounds)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    List<Process> ring = new ArrayList<>();
    try {
      for (int i = 0; i < AGENTS; i++) {
        int bytes = 2 * dimension * Double.BYTES;
        ring.add(
            shop.start(shop.java(i == 0 ? firstFlags : flags, BareRing.class, rounds, bytes), ""));
      }
      for (int i = 0; i < AGENTS; i++) {
        String port = ring.get((i + 1) % AGENTS).inputReader().readLine();
        ring.get(i).outputWriter().append(port).append('\n').flush();
      }
      double rate = 0;
      for (Process process : ring) {
        rate += Double.parseDouble(process.inputReader().readLine()) / AGENTS;
      }
      Bare result = new Bare((System.nanoTime() - began) / 1e9, rate);
      ring.get(0).outputWriter().close();
      ring.get(0).inputReader().transferTo(Writer.nullWriter());
      return result;
    } finally {
      for (Process process : ring) {
        process.destroyForcibly().waitFor();
      }
    }
  }
}
