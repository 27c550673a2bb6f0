package io.saddlemesh.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times hourly dispatch models as whole processes, with HiGHS on the pooled file beside them. */
final class Dispatch {
  /** One of HiGHS's methods can take many times as long as the other. */
  private static final int HIGHS_SECONDS = 300;

  private static final Pattern HIGHS_OPTIMUM = Pattern.compile("Objective value\\s*:\\s*(\\S+)");

  private final CommandRunner shop;

  Dispatch(CommandRunner shop) {
    this.shop = shop;
  }

  void week() throws IOException, InterruptedException {
    measure("dispatch of 10 areas over 168 hours", 15, "10", "168");
  }

  void month() throws IOException, InterruptedException {
    measure("expansion of 3 areas over 720 hours", 1.5, "3", "720", "--expand", "--separators");
  }

  void year() throws IOException, InterruptedException {
    measure("dispatch of 3 areas over 8,760 hours", 2, "3", "8760", "--separators");
  }

  /** The generator is among the reference cases, which are kept beside the repository. */
  private void measure(String work, double target, String... model)
      throws IOException, InterruptedException {
    Path generator = shop.root().resolveSibling("shared").resolve("tools/dispatch-model");
    if (!Files.exists(generator)) {
      throw new IOException("there is no " + generator);
    }
    List<String> command = new ArrayList<>(List.of(generator.toString()));
    command.addAll(List.of(model));
    command.add(".");
    shop.time(command);
    List<String> run = shop.runCommand(shop.scratch().resolve("problem.yaml"), "memory");
    double ours =
        CommandRunner.median(
            3,
            () -> {
              long began = System.nanoTime();
              return shop.finish(shop.start(run, "-Xmx1700m"), began).seconds();
            });
    FigureTable.atMost(work + " in 2 GB, against HiGHS", ours, highs(), "s", target);
  }

  /** The time of the quicker of HiGHS's two methods, from one run each, on reaching our optimum. */
  private double highs() throws IOException, InterruptedException {
    double optimum = shop.result().get("objective").asDouble();
    String limited = "timeout " + HIGHS_SECONDS + " highs \"$@\"; [ $? != 127 ]";
    double least = Double.POSITIVE_INFINITY;
    for (String method : List.of("simplex", "ipm")) {
      CommandRunner.Timed run =
          shop.time(List.of("sh", "-c", limited, "sh", "--solver", method, "pooled.lp"));
      Matcher found = HIGHS_OPTIMUM.matcher(run.output());
      if (found.find() && Math.abs(Double.parseDouble(found.group(1)) / optimum - 1) <= 1e-6) {
        least = Math.min(least, run.seconds());
      }
    }
    if (Double.isInfinite(least)) {
      throw new IOException("HiGHS did not reach the optimum " + optimum);
    }
    return least;
  }
}
