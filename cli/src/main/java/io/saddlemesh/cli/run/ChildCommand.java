package io.saddlemesh.cli.run;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.transport.Address;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The command line of an agent's JVM in the processes mode. */
final class ChildCommand {
  /**
   * Many JVMs that share a few cores spend longer in the optimising compiler than it saves them,
   * until each has about this much to do, counted in rounds of a small problem.
   */
  private static final double WORTH_OPTIMISING = 100_000;

  /** So many variables cost as much arithmetic as a round costs in messages. */
  private static final double VARIABLES_LIKE_A_ROUND = 1_000;

  /** A round calls most methods once, so by default they are interpreted for hundreds of rounds. */
  private static final List<String> QUICK_COMPILER =
      List.of("-XX:TieredStopAtLevel=1", "-XX:CompileThresholdScaling=0.1");

  private static final long LARGE_DATA_BYTES = 5_000_000;

  private final List<String> prefix = new ArrayList<>();
  private final List<Path> jars;
  private final Map<String, Party> parties;

  ChildCommand(ProblemFile problem) {
    parties = problem.parties();
    jars = problem.jars().paths();
    prefix.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The parent's heap, collector and class archive suit its children too.
    for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
      if (option.startsWith("-X") && !option.startsWith("-XX:ArchiveClassesAtExit")) {
        prefix.add(option);
      }
    }
    prefix.addAll(isShort(problem) ? QUICK_COMPILER : List.of("-XX:TieredStopAtLevel=4"));
    // The jar's manifest says the same, but counts only under -jar.
    prefix.add("--enable-native-access=ALL-UNNAMED");
    prefix.addAll(List.of("-cp", System.getProperty("java.class.path")));
    prefix.addAll(List.of(ChildAgent.class.getName(), problem.file().toString()));
  }

  List<String> of(String agent, Address coordinator, OutputFolder folder) {
    List<String> warnings = Objects.requireNonNull(parties.get(agent)).warnings();
    return Stream.of(
            prefix.stream(),
            Stream.of(
                agent,
                coordinator.toString(),
                folder.stateOf(agent).path().toString(),
                folder.path().toString(),
                URLEncoder.encode(String.join("\n", warnings), StandardCharsets.UTF_8)),
            jars.stream().map(Path::toString))
        .flatMap(part -> part)
        .toList();
  }

  private static boolean isShort(ProblemFile problem) {
    RunSettings settings = problem.settings();
    // A run that stops by itself mostly does so within a thousand rounds.
    long rounds =
        Math.min(settings.stop().maxRounds(), settings.stop().isExact() ? Long.MAX_VALUE : 1_000);
    long bytes =
        problem.hashes().keySet().stream().mapToLong(file -> new File(file).length()).sum();
    return bytes < LARGE_DATA_BYTES
        && rounds * (1 + problem.layout().dimension() / VARIABLES_LIKE_A_ROUND) < WORTH_OPTIMISING;
  }
}
