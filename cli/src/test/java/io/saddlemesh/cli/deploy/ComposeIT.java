package io.saddlemesh.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.cli.Prerequisite;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the compose files that deploy writes, as they are. */
class ComposeIT {
  @TempDir Path folder;
  private Lab lab;
  private List<String> compose;
  private final List<List<Object>> projects = new ArrayList<>();

  @BeforeEach
  void open() throws InterruptedException {
    lab = new Lab(folder);
    compose = Docker.compose(lab);
  }

  @AfterEach
  void close() throws Exception {
    lab.close();
    for (List<Object> project : projects) {
      lab.run(project, "down", "--volumes", "--timeout", "1");
    }
  }

  @Test
  void oneProjectWithTlsGivesTheMemoryModesBitsTwice() throws Exception {
    Path problem = SampleProblems.regression(folder, 60, SampleProblems.HOSTILE, "no", "Cat 3");
    Path out = folder.resolve("out");
    List<String> strictUmask = List.of("sh", "-c", "umask 027 && exec \"$@\"", "sh");
    lab.run(strictUmask, Lab.saddlemesh("deploy", problem, "--out", out));
    List<Object> project = project(out);

    assertAllEndedWell(project, lab.run(project, "up", "--build"));
    lab.assertSameBits(out.resolve("results"), problem);
    String first = Files.readString(out.resolve("results/result.json"));
    assertThat(out.resolve("no/results/result.json")).content().contains("converged");
    assertThat(out.resolve("no/results/audit.jsonl")).content().contains("\"event\":\"exit\"");
    assertThat(
            PosixFilePermissions.toString(Files.getPosixFilePermissions(out.resolve("no/no.key"))))
        .isEqualTo("rw-------");

    assertAllEndedWell(project, lab.run(project, "up"));
    lab.assertSameBits(out.resolve("results"), problem);
    assertThat(Files.readString(out.resolve("results/result.json"))).isNotEqualTo(first);
    File[] earlier =
        out.resolve("results").toFile().listFiles(file -> file.getName().startsWith("earlier-"));
    assertThat(earlier).hasSize(1);
    assertThat(earlier[0].toPath().resolve("result.json")).hasContent(first);
  }

  @Test
  void eachHostsOwnComposeFileRunsAfterItsFolderIsMoved() throws Exception {
    Prerequisite.need(
        System.getProperty("os.name").equals("Linux"), "containers on the host's network");
    Path problem = SampleProblems.program(folder);
    Path machines =
        lab.deploy(problem, Lab.freeAddresses("127.0.0.1", "127.0.0.1", "127.0.0.1", "127.0.0.1"));

    List<Lab.Job> jobs = new ArrayList<>();
    for (String party : Lab.PARTIES) {
      List<Object> project = project(machines.resolve(party));
      lab.run(project, "build");
      jobs.add(lab.start(project, "up"));
    }
    for (int i = 0; i < jobs.size(); i++) {
      assertAllEndedWell(projects.get(i), jobs.get(i).expect(0));
    }
    lab.assertSameBits(machines.resolve("coordinator/results"), problem);
    assertThat(machines.resolve("bob/results/agents/bob.json")).content().contains("sold_wheat");
    assertThat(machines.resolve("coordinator/results/agents")).doesNotExist();
  }

  @Test
  void twoStudiesRunOnOneSetOfStandingAgents() throws Exception {
    Path problem = SampleProblems.study(folder);
    Path out = folder.resolve("out");
    lab.run(Lab.saddlemesh("deploy", problem, "--out", out, "--serve"));
    List<Object> project = project(out);
    lab.run(project, "up", "--build", "--detach", "ann", "bob", "cat");
    String started = startTimes(project);

    List<String> tables = new ArrayList<>();
    for (String formula : List.of("y ~ dose + age", "y ~ dose * age")) {
      for (Path file : List.of(problem, out.resolve("coordinator/coordinator.yaml"))) {
        Files.writeString(file, Files.readString(file).replace("y ~ dose + age", formula));
      }
      Path memory = Files.createTempDirectory(folder, "memory");
      lab.run(Lab.saddlemesh("run", problem, "--mode", "memory", "--out", memory));
      tables.add(Files.readString(memory.resolve("fit/coefficients.csv")));
      String log = lab.run(project, "up", "coordinator");
      assertThat(out.resolve("results/fit/coefficients.csv"))
          .as(log)
          .hasContent(tables.get(tables.size() - 1));
    }

    assertThat(tables.get(1)).contains("dose:age");
    assertThat(startTimes(project)).isEqualTo(started);
    assertThat(coefficientTables(out.resolve("bob/results"))).containsExactlyElementsOf(tables);
    assertThat(coefficientTables(out.resolve("results"))).containsExactlyElementsOf(tables);
    lab.run(project, "stop", "bob");
    String bob = lab.run(project, "ps", "--all", "--quiet", "bob").strip();
    assertThat(lab.run("docker", "inspect", "--format", "{{.State.ExitCode}}", bob).strip())
        .isEqualTo("0");
  }

  private String startTimes(List<Object> project) throws Exception {
    List<String> agents = lab.run(project, "ps", "--quiet", "ann", "bob", "cat").lines().toList();
    return lab.run("docker", "inspect", "--format", "{{.State.StartedAt}}", agents);
  }

  /** In the order of their paths, which begin with a time. */
  private static List<String> coefficientTables(Path home) throws Exception {
    List<String> tables = new ArrayList<>();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.filter(each -> each.endsWith("coefficients.csv")).sorted().toList()) {
        tables.add(Files.readString(file));
      }
    }
    return tables;
  }

  private List<Object> project(Path home) {
    List<Object> project =
        List.of(
            compose,
            "-p",
            "saddlemesh-" + UUID.randomUUID(),
            "-f",
            home.resolve("docker-compose.yml"));
    projects.add(project);
    return project;
  }

  /** Only the step that prepares the files may run as root. */
  private void assertAllEndedWell(List<Object> project, String log) throws Exception {
    List<String> containers = lab.run(project, "ps", "--all", "--quiet").lines().toList();
    String format = "{{.State.ExitCode}} {{.RestartCount}} {{.Config.User}}";
    assertThat(lab.run("docker", "inspect", "--format", format, containers).lines())
        .as("%s", log)
        .containsOnly("0 0 0", "0 0 10001:10001")
        .containsOnlyOnce("0 0 0");
  }
}
