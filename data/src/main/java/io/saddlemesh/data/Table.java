package io.saddlemesh.data;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.ColumnSummary;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.RowBlocks;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RareValues;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Some or all rows of a data file. Immutable; the shards of one file share its storage. */
public final class Table {
  private static final int SHOWN = 8;

  private final @Nullable DataSpec spec;
  private final DataFile file;
  private final Offer.Data offer;
  private final int[] places;
  private final String share;

  /** The rows that were left out of the file. Of its shards, the first accounts for them all. */
  private final long dropped;

  Table(@Nullable DataSpec spec, ModelSpec model, DataFile file) {
    this(
        spec,
        file,
        Offers.of(spec == null ? Coding.DEFAULT : spec.coding(), model, file),
        new int[file.rows().count()],
        "",
        file.dropped() + file.weightless());
    for (int row = 0; row < places.length; row++) {
      places[row] = row;
    }
  }

  private Table(
      @Nullable DataSpec spec,
      DataFile file,
      Offer.Data offer,
      int[] places,
      String share,
      long dropped) {
    this.dropped = dropped;
    this.spec = spec;
    this.file = file;
    this.offer = offer;
    this.places = places;
    this.share = share;
  }

  /** The settings that it was read with; null if it comes from no file. */
  public @Nullable DataSpec spec() {
    return spec;
  }

  public int rows() {
    return places.length;
  }

  /** What the agent tells the coordinator. A shard speaks for the whole of its file. */
  public Offer.Data offer() {
    return offer;
  }

  /** A fresh copy of the rows in the agreed variables. */
  public DesignMatrix examples(Layout layout) {
    Layout.Data data = requireNonNull(layout.data(), "a layout without a model");

    return new FeatureEncoder(file, data, data.features(layout.dimension()))
        .encode(places, dropped);
  }

  /** One shard for each agent. With more agents than rows, the last shards are empty. */
  public List<Table> split(RowSplit split, int agents) {
    if (spec != null && places.length == 0) {
      String hint =
          spec.dropMissing() ? "; without `missing: drop`, the first missing value is named" : "";
      throw new BadInputException(
          spec.file() + ": there are no complete rows of data to share out" + hint);
    }
    int[] ordered = split == RowSplit.BY_TARGET ? byTarget() : places;
    List<Table> shards = new ArrayList<>();
    for (int agent = 0; agent < agents; agent++) {
      String part = share + " " + split.label() + " " + agent + "/" + agents;
      shards.add(
          new Table(
              spec,
              file,
              offer,
              split.share(ordered, agent, agents),
              part,
              agent == 0 ? dropped : 0));
    }
    return shards;
  }

  private int[] byTarget() {
    Vocabulary labels = file.shape().labels();
    int[] ranks = labels == null ? null : labels.placesIn(offer.labels());
    double[] keys = new double[places.length];
    RowBlocks.Cursor cursor = file.rows().cursor();
    for (int r = 0; r < keys.length; r++) {
      cursor.seek(places[r]);
      keys[r] = ranks == null ? cursor.target() + 0.0 : ranks[(int) cursor.target()];
    }
    double[] sorted = keys.clone();
    Arrays.sort(sorted);
    // Equal keys find the same place, so sorting by that place and then by row is stable.
    long[] order = new long[keys.length];
    Arrays.setAll(order, r -> (long) Arrays.binarySearch(sorted, keys[r]) << 32 | r);
    Arrays.sort(order);
    return Arrays.stream(order).mapToInt(key -> places[(int) key]).toArray();
  }

  /** The hash of the whole file as it is stored; empty if there is no file. */
  public String sha256() {
    return file.sha256();
  }

  /** A hash of the file, the model, the settings and the share. It ignores where the file lies. */
  public String fingerprint() {
    List<?> settings =
        spec == null
            ? List.of()
            : Arrays.asList(
                spec.target(),
                positiveAsHashed(spec.coding().positives()),
                spec.features(),
                spec.ignore(),
                spec.categorical(),
                spec.dropMissing(),
                new TreeMap<>(spec.format()));
    return Hashes.of(
        List.of(file.sha256(), offer.model(), settings, share)
            + laterCoding()
            + design()
            + (spec != null && spec.listsFeatures() && spec.features().isEmpty()
                ? " no features"
                : ""));
  }

  private String design() {
    Map<String, Object> settings = file.shape().design().settings();
    return settings.isEmpty() ? "" : " design " + settings;
  }

  private static @Nullable String positiveAsHashed(List<String> labels) {
    return labels.isEmpty() ? null : String.join("\n", labels);
  }

  /**
   * What makes the rows differ from those that 0.1.0 reads from the same file; empty if nothing
   * does.
   */
  private String laterCoding() {
    Coding coding = offer.coding();
    boolean bySign =
        coding.positives().isEmpty()
            && !offer.labels().isEmpty()
            && offer.labels().stream().allMatch(Spelling::isSigned);
    return (coding.missingValues().isEmpty()
            ? ""
            : "missing " + String.join("\n", coding.missingValues()))
        + (coding.exactSpelling() ? " exact" : "")
        + (file.recoded() || bySign ? " recoded" : "");
  }

  /**
   * One line for each column of the whole file, with its range or levels and its missing values.
   */
  public List<String> columnSummary() {
    return spec == null ? List.of() : new ColumnSummary(file).lines();
  }

  /** Whether these rows add anything to the gradient, and so can hide the share of others. */
  public boolean contributes() {
    return StoredRows.contribute(file, places, ModelSettings.parse(offer.model()).intercept());
  }

  /** The number of these rows in each class and level that is offered, by words for people. */
  public Map<String, Integer> cellCounts() {
    return CellCounts.of(file, places);
  }

  /** Describes each numeric column in which fewer rows differ from the commonest value. */
  public List<String> rareValues(long least) {
    DataSchema shape = file.shape();
    return RareValues.in(
        StoredRows.numbers(file, places),
        j ->
            shape.indexed()
                ? "the feature " + j
                : "the column '" + shape.columns().get(j).name() + "'",
        least);
  }

  /** The names under a common {@code ignore} that are not columns of this file. */
  public List<String> absentColumns() {
    return file.absent();
  }

  /** One line on what was understood: rows, features, target, classes and dialect. */
  public String describe() {
    if (spec == null) {
      return "no data";
    }
    StringBuilder line = new StringBuilder(Text.count(rows(), "row"));
    if (offer.indexed()) {
      line.append(
          offer.highestIndex() < 0
              ? ""
              : ", indices " + offer.lowestIndex() + " to " + offer.highestIndex());
    } else {
      List<String> names = new ArrayList<>();
      for (Offer.Column column : offer.columns()) {
        names.add(
            column.name()
                + (column.categorical()
                    ? " [" + Text.count(column.levels().size(), "level") + "]"
                    : ""));
      }
      line.append(", ").append(Text.count(names.size(), "feature column"));
      line.append(names.isEmpty() ? "" : " (" + Text.list(names, SHOWN) + ")");
      line.append(", target ").append(file.shape().target());
      file.shape()
          .design()
          .extras()
          .forEach((extra, column) -> line.append(", " + extra.key() + " " + column));
    }
    if (!offer.labels().isEmpty()) {
      line.append("; classes ").append(Text.list(offer.labels(), SHOWN));
    }
    return line.append("; ").append(file.dialect()).toString();
  }

  /** What was left out or assumed, one line each, starting with the file's name. */
  public List<String> notes() {
    return file.notes();
  }

  /**
   * Writes just these rows, and only the columns in use, to {@code data.csv} or {@code data.libsvm}
   * in a folder that exists. Where inference will report the rows left out, a row of missing values
   * stands for each.
   *
   * @return the settings that read the same examples back, bit for bit
   */
  public DataSpec writeTo(Path folder) throws IOException {
    boolean reported = ModelSettings.parse(offer.model()).inference() != null;
    return new ShardWriter(file, places, reported ? dropped : 0).write(folder, offer.coding());
  }
}
