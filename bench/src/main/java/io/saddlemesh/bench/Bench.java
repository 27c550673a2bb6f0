package io.saddlemesh.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Measures the named rows, or all, and prints them as a table. */
public final class Bench {
  private interface Row {
    void measure(CommandRunner shop) throws IOException, InterruptedException;
  }

  private Bench() {}

  /** Takes the root of the checkout, a scratch folder, and the names of rows. */
  public static void main(String[] args) throws InterruptedException {
    Map<String, Row> rows = rows();
    List<String> asked =
        args.length > 2 ? List.of(args).subList(2, args.length) : List.copyOf(rows.keySet());
    if (!rows.keySet().containsAll(asked)) {
      System.err.println("the rows are " + String.join(", ", rows.keySet()));
      System.exit(2);
    }
    FigureTable.header();
    boolean failed = false;
    for (String name : asked) {
      try {
        Path scratch = Files.createTempDirectory(Path.of(args[1]), name);
        requireNonNull(rows.get(name)).measure(new CommandRunner(Path.of(args[0]), scratch));
      } catch (IOException e) {
        System.err.println(name + " could not be measured: " + e.getMessage());
        failed = true;
      }
    }
    System.exit(failed ? 1 : 0);
  }

  private static Map<String, Row> rows() {
    Map<String, Row> rows = new LinkedHashMap<>();
    rows.put("warm", shop -> new Rings(shop).warm());
    rows.put("wide", shop -> new Rings(shop).wide());
    rows.put("cold", shop -> new Rings(shop).cold());
    rows.put("memory", shop -> new Scaling(shop).memoryMode());
    rows.put("small", shop -> new Fits(shop).small());
    rows.put("dense", shop -> new Fits(shop).dense());
    rows.put("sparse", shop -> new Fits(shop).sparse());
    rows.put("lasso", shop -> new Fits(shop).lasso());
    rows.put("masked", shop -> new Fits(shop).masked());
    rows.put("standing", shop -> new Studies(shop).standing());
    rows.put("study", shop -> new Studies(shop).tenModels());
    rows.put("grid", shop -> new Programs(shop).powerFlow());
    rows.put("cars", shop -> new Programs(shop).cars());
    rows.put("week", shop -> new Dispatch(shop).week());
    rows.put("month", shop -> new Dispatch(shop).month());
    rows.put("year", shop -> new Dispatch(shop).year());
    rows.put("growth", shop -> new Scaling(shop).growth());
    rows.put("check", shop -> new Scaling(shop).check());
    rows.put("extremes", shop -> new Scaling(shop).extremes());
    rows.put("footprint", shop -> new LongRuns(shop).memory());
    rows.put("recovery", shop -> new LongRuns(shop).recovery());
    rows.put("prices", shop -> new Rings(shop).prices());
    return rows;
  }
}
