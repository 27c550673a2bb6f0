package io.saddlemesh.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Features;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The table of what each kind of problem supports, against its copy for users. */
class FeaturesTest {
  private static final String SMOOTH_MODEL = "a model with a smooth loss";

  /** The headings of the page's rows and columns. */
  private static final Map<String, Feature> HEADINGS =
      Map.ofEntries(
          Map.entry("a model with `l1`", Feature.L1_PENALTY),
          Map.entry("a model with a kinked loss", Feature.KINKED_LOSS),
          Map.entry("terms or sets, also beside a model", Feature.TERMS),
          Map.entry("a programme", Feature.PROGRAMME),
          Map.entry("a study, whose analyses have their own `inference`", Feature.STUDY),
          Map.entry("`privacy: masked`", Feature.MASKED),
          Map.entry("`inference`", Feature.INFERENCE),
          Map.entry("`prox`", Feature.PROX),
          Map.entry("a method other than `prox`", Feature.FIRST_ORDER),
          Map.entry("a method other than `prox`, `pd` and `npd`", Feature.NO_STOP_RULE),
          Map.entry("`metric: diagonal` or `scalar`", Feature.LESSER_METRIC),
          Map.entry("a tolerance", Feature.TOLERANCE),
          Map.entry("`stop.rounds`", Feature.FIXED_LENGTH),
          Map.entry("`prox` or `pg-extra`", Feature.PROXIMAL),
          Map.entry("`oracle`", Feature.INEXACT_ORACLE),
          Map.entry("`links`", Feature.SIMULATED_LINKS),
          Map.entry("`absent: drop`", Feature.DROP_ABSENT));

  /** Every combination of a kind of problem and settings that a file can ask for. */
  private static List<Features> runs() {
    List<MethodSpec> methods = new ArrayList<>();
    MethodSpec.KINDS
        .names()
        .forEach(name -> methods.add(new MethodSpec(MethodSpec.KINDS.named(name).defaults())));
    Stream.of(MetricKind.values()).forEach(metric -> methods.add(MethodSpec.prox(metric, null)));
    List<Features> runs = new ArrayList<>();
    for (MethodSpec method : methods) {
      for (double tolerance : new double[] {0, 1e-7}) {
        for (Privacy privacy : Privacy.values()) {
          runs.add(Features.of(method, tolerance, privacy, SimulatedLinks.NONE));
          runs.add(Features.of(method, tolerance, privacy, new SimulatedLinks(0.1, 0, 1)));
        }
      }
    }
    addWith(runs, Feature.DROP_ABSENT);
    addWith(runs, Feature.INEXACT_ORACLE);
    List<Features> programmes = runs.stream().map(run -> run.with(Feature.PROGRAMME)).toList();
    List<Features> studies = runs.stream().map(run -> run.with(Feature.STUDY)).toList();
    Stream.of(Feature.KINKED_LOSS, Feature.L1_PENALTY, Feature.INFERENCE, Feature.TERMS)
        .forEach(feature -> addWith(runs, feature));
    runs.addAll(programmes);
    runs.addAll(studies);
    return runs;
  }

  private static void addWith(List<Features> runs, Feature feature) {
    runs.addAll(runs.stream().map(run -> run.with(feature, "some")).toList());
  }

  private static boolean has(Features run, String heading) {
    Set<Feature> features = run.names().keySet();
    return heading.equals(SMOOTH_MODEL)
        ? Stream.of(Feature.KINKED_LOSS, Feature.TERMS, Feature.PROGRAMME, Feature.STUDY)
            .noneMatch(features::contains)
        : features.contains(HEADINGS.get(heading));
  }

  @Test
  void thePageSaysYesExactlyWhereSomeRunHasBoth() throws IOException {
    List<List<String>> table =
        Files.readAllLines(Path.of("../docs/files.md")).stream()
            .dropWhile(line -> !line.equals("## What goes together"))
            .dropWhile(line -> !line.startsWith("|"))
            .takeWhile(line -> line.startsWith("|"))
            .map(line -> Stream.of(line.substring(1).split("\\|")).map(String::strip).toList())
            .toList();
    List<String> columns = table.get(0);
    List<Features> supported = runs().stream().filter(run -> run.conflict().isEmpty()).toList();
    List<Set<Feature>> denied = new ArrayList<>();
    for (List<String> row : table.subList(2, table.size())) {
      for (int j = 1; j < columns.size(); j++) {
        String first = row.get(0);
        String second = columns.get(j);
        boolean possible = supported.stream().anyMatch(run -> has(run, first) && has(run, second));
        assertThat(row.get(j))
            .as("%s with %s", first, second)
            .isEqualTo(first.equals(second) ? "" : possible ? "yes" : "no");
        if (!possible) {
          denied.add(Set.of(HEADINGS.get(first), HEADINGS.get(second)));
        }
      }
    }
    assertThat(runs().stream().flatMap(run -> run.conflict().stream()).distinct())
        .as("every refusal is on the page")
        .allMatch(conflict -> denied.contains(Set.of(conflict.refused(), conflict.other())));
  }

  @Test
  void everyFeatureHasAHeading() {
    assertThat(HEADINGS.values()).containsExactlyInAnyOrder(Feature.values());
  }

  @Test
  void everyReasonHasItsNamesFilledIn() {
    assertThat(runs().stream().flatMap(run -> run.obstacle().stream()).distinct())
        .isNotEmpty()
        .noneMatch(reason -> reason.matches(".*\\{[A-Z_]+}.*"));
  }
}
