package io.saddlemesh.cli;

import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.deploy.Deployment;
import io.saddlemesh.cli.deploy.Image;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.plan.MethodSpec;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code deploy} command. */
@Command(
    name = "deploy",
    description = "Split a problem into what each party needs to run it, with mutual TLS.")
@SuppressWarnings("NullAway.Init")
public final class DeployCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PROBLEM.yaml", description = "The problem file.")
  private Path file;

  @Option(names = "--out", paramLabel = "DIR", required = true, description = "Where the files go.")
  private Path out;

  @Option(
      names = "--hosts",
      paramLabel = "FILE",
      description =
          "Lines NAME HOST:PORT, one of them for 'coordinator'; NAME none for a site with no inbound port. Without it, all parties share one machine.")
  private @Nullable Path hosts;

  @Option(
      names = "--target",
      paramLabel = "KIND",
      defaultValue = "compose",
      description = "compose (the default) or kubernetes.")
  private String target;

  @Option(
      names = "--image",
      paramLabel = "NAME",
      description =
          "An image that the machines have or can pull. Without it, they build one from a copy of this program.")
  private @Nullable String image;

  @Option(
      names = "--days",
      paramLabel = "N",
      defaultValue = CertsCommand.DAYS,
      description = CertsCommand.DAYS_HELP)
  private int days;

  @Option(
      names = "--overwrite",
      description = "Replace an earlier deployment's files, but not its CA or results.")
  private boolean overwrite;

  @Option(
      names = "--serve",
      description = "Set up standing sites, which stay up for one run after another.")
  private boolean serve;

  @Mixin private MethodJarOption jars;

  @Override
  public Integer call() {
    ProblemFile problem = ProblemFile.read(file, jars.load());
    MethodSpec method = problem.settings().method();
    boolean fromJar = problem.jars().methods().ownNames().contains(method.name());
    if (fromJar && image == null && hosts == null) {
      throw new BadInputException(
          "the image that deploy builds cannot run "
              + method.name()
              + ", since a deployment holds no code but Saddlemesh's; give --image one that has the jar and names it in SADDLEMESH_METHOD_JAR, or use --hosts and start the agents without containers");
    }
    Stream.concat(problem.notes().stream(), problem.agreement().lines().stream())
        .forEach(note -> spec.commandLine().getErr().println(Text.printable(note)));
    for (String line : deployment(problem).write(out, days, overwrite)) {
      spec.commandLine().getOut().println(Text.printable(line));
    }
    if (fromJar) {
      spec.commandLine()
          .getErr()
          .println(
              Notes.warning(
                  "the folders do not hold the code of "
                      + method.name()
                      + "; each party needs the jar, and names it with 'saddlemesh agent agent.yaml --method-jar JAR', or in SADDLEMESH_METHOD_JAR in its image"));
    }
    return 0;
  }

  private Deployment deployment(ProblemFile problem) {
    Image chosen = image == null ? Image.ofThisProgram() : Image.named(image);
    if (target.equals("compose")) {
      return hosts == null
          ? Deployment.onOneMachine(problem, chosen, serve)
          : Deployment.onHosts(problem, hosts, chosen, serve);
    }
    if (!target.equals("kubernetes")) {
      throw new BadInputException("--target is compose or kubernetes, not '" + target + "'");
    }
    if (hosts != null) {
      throw new BadInputException(
          "--hosts does not go with --target kubernetes, where Services are the addresses");
    }
    return Deployment.onKubernetes(problem, chosen, serve);
  }
}
