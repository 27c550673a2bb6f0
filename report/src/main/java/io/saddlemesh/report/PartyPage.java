package io.saddlemesh.report;

import io.saddlemesh.common.PartyNames;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The page agents/NAME.html, on which a party of a programme reads its own solution. */
public final class PartyPage {
  public static final String FOLDER = "agents";
  public static final String EXTENSION = ".html";

  private PartyPage() {}

  /**
   * What a party's files are called. A name that not every file system takes gives way to its
   * label.
   */
  public static String stem(String agent) {
    return agent.matches("\\w[\\w .-]{0,99}") ? agent : PartyNames.label(agent);
  }

  /** Writes the page of a solution, which party.js describes. */
  public static void write(Map<String, @Nullable Object> solution, OutputStream out)
      throws IOException {
    Page.write(Map.of("solution", solution), out);
  }

  /**
   * By party, the path from the organiser's page to each party's page that a run's folder holds.
   */
  static Map<String, List<String>> links(Path folder, List<String> agents, Path from) {
    Path start = from.toAbsolutePath().normalize().resolveSibling("");
    Map<String, List<String>> links = new LinkedHashMap<>();
    for (String agent : agents) {
      Path page =
          folder.resolve(FOLDER).resolve(stem(agent) + EXTENSION).toAbsolutePath().normalize();
      if (Files.isRegularFile(page) && Objects.equals(page.getRoot(), start.getRoot())) {
        List<String> steps = new ArrayList<>();
        start.relativize(page).forEach(step -> steps.add(step.toString()));
        links.put(agent, steps);
      }
    }
    return links;
  }
}
