package io.saddlemesh.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.agent.grpc.GrpcAgent;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.cli.config.MethodJars;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.config.section.SolutionFile;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Threads;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The main class of an agent's JVM in the processes mode. It never outlives its parent. */
public final class ChildAgent {
  /** Ctrl-C reaches the children too, and they give the parent this long to stop the run. */
  private static final long GRACE_SECONDS = 5;

  private ChildAgent() {}

  /**
   * Takes the problem file, the agent's name, the coordinator's address, the state folder, the
   * run's folder, the party's warnings as URL-encoded lines, and any jars of methods. The warnings
   * include those that only a comparison of all parties' files can give.
   */
  public static void main(String[] args) {
    Threads.named("parent").newThread(ChildAgent::haltWithParent).start();
    ShutdownHook.runAndExit(() -> run(args, new PrintStream(System.out, true, UTF_8)));
  }

  private static int run(String[] args, PrintStream parent) {
    try {
      List<String> warnings = URLDecoder.decode(args[5], UTF_8).lines().toList();
      Party party = ProblemFile.readParty(Path.of(args[0]), args[1]).warned(warnings);
      MethodJars jars = MethodJars.load(Stream.of(args).skip(6).map(Path::of).toList());
      GrpcAgent agent =
          new GrpcAgent(
              AgentSettings.of(
                      args[1], SolutionFile.of(Path.of(args[4]), args[1], false).keptBy(party))
                  .with(jars.methods()),
              Endpoint.LOOPBACK,
              Address.parse(args[2]),
              new DiskFolder(Path.of(args[3]), false),
              new NetworkLoop(),
              parent::println);
      ShutdownHook.onSignal(
          () ->
              CompletableFuture.delayedExecutor(GRACE_SECONDS, TimeUnit.SECONDS)
                  .execute(agent::interrupt));
      AgentExit exit = agent.exit().join();
      if (exit.refused()) {
        parent.println(exit.explanation());
      }
      return exit.code();
    } catch (RuntimeException | OutOfMemoryError e) {
      parent.println(FailureMessages.describe(e));
      return 1;
    }
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe means the same as its end.
    }
    Runtime.getRuntime().halt(1);
  }
}
