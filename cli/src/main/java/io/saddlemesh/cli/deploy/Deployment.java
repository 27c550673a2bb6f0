package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.CertificateAuthority;
import io.saddlemesh.cli.certs.KeyFiles;
import io.saddlemesh.cli.certs.PartyFolders;
import io.saddlemesh.cli.certs.StagedFiles;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.common.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A problem, made ready to be written out for one target. Standing agents run with --serve. */
public final class Deployment {
  private final ProblemFile problem;
  private final Target target;

  private Deployment(ProblemFile problem, Target target) {
    this.problem = problem;
    this.target = target;
  }

  public static Deployment onOneMachine(ProblemFile problem, Image image, boolean standing) {
    return new Deployment(problem, new OneMachine(image, standing));
  }

  public static Deployment onHosts(ProblemFile problem, Path hosts, Image image, boolean standing) {
    return new Deployment(
        problem,
        new ManyMachines(
            Hosts.read(hosts, PartyBundles.parties(problem), problem.settings().graph()),
            image,
            standing));
  }

  public static Deployment onKubernetes(ProblemFile problem, Image image, boolean standing) {
    KubernetesNames names =
        standing ? KubernetesNames.ofSites(problem) : KubernetesNames.of(problem, image);
    return new Deployment(problem, new Kubernetes(image, names, standing));
  }

  /**
   * Writes the files, and returns what to tell the user. Overwriting keeps the CA, results and
   * state.
   *
   * @param days how long the certificates last
   */
  public List<String> write(Path out, int days, boolean overwrite) {
    StagedFiles output = new StagedFiles();
    Path home = out.resolve(PartyFolders.AUTHORITY);
    CertificateAuthority authority = KeyFiles.authority(home, output);
    PartyBundles splitter = new PartyBundles(problem, target);
    List<PartyBundle> bundles = new ArrayList<>();
    PartyFolders.of(PartyBundles.parties(problem))
        .forEach(
            (party, folder) ->
                bundles.add(splitter.of(folder, KeyFiles.issue(authority, party, days))));

    List<String> lines = new ArrayList<>();
    lines.add(
        "Wrote the coordinator and "
            + Text.count(bundles.size() - 1L, "agent")
            + " to "
            + out
            + ", with mutual TLS.");
    lines.add("Keep " + home + " to yourself: its key can sign for any party.");
    bundles.stream()
        .filter(bundle -> problem.hasRemoteTerm(bundle.party()))
        .map(Deployment::remoteNote)
        .forEach(lines::add);
    lines.add("");
    lines.addAll(target.add(bundles, out, output));
    lines.addAll(output.write(overwrite));
    return lines;
  }

  private static String remoteNote(PartyBundle bundle) {
    return "'"
        + bundle.party()
        + "' has a remote term: start its oracle where the agent's container can reach it.";
  }
}
