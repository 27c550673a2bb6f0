package io.saddlemesh.data.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.common.TextSource;
import io.saddlemesh.data.rows.ColumnSummary;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlocks;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.rows.TotalsRow;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.data.spec.FormatSettings;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.MissingCounts;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.data.text.TextFormats;
import io.saddlemesh.protocol.layout.ColumnCodes;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one file, once, from its first byte to its last. */
public final class DataReader {
  private static final int SHOWN = 8;

  private final DataSpec spec;
  private final TargetKind goal;
  private final FormatSettings settings;
  private final TextSource source;
  private final ChunkReader chunks;
  private final List<String> notes = new ArrayList<>();
  private long dropped;
  private long weightless;

  private DataReader(
      DataSpec spec, TargetKind goal, FormatSettings settings, TextSource source, int chunkSize) {
    this.spec = spec;
    this.goal = goal;
    this.settings = settings;
    this.source = source;
    this.chunks = new ChunkReader(spec.file(), source, settings, chunkSize);
  }

  public static DataFile read(DataSpec spec, TargetKind goal, int chunkSize) {
    FormatSettings settings = FormatSettings.of(spec.format());
    try (TextSource source = TextSource.open(spec.file(), settings.encoding())) {
      return new DataReader(spec, goal, settings, source, chunkSize).readOrName();
    } catch (OutOfMemoryError e) {
      throw BlockReader.tooLarge(spec.file());
    }
  }

  /** A file in another format is named as such once it has failed to give rows. */
  private DataFile readOrName() {
    Chunk head = chunks.head();
    byte[] start =
        Arrays.copyOfRange(
            head.bytes(), head.from(), Math.min(head.to(), head.from() + TextFormats.LOOKED_AT));
    DataFile file;
    try {
      file = read();
    } catch (BadInputException e) {
      TextFormats.refuse(spec.file(), start);
      throw e;
    }
    if (file.rows().count() == 0) {
      TextFormats.refuse(spec.file(), start);
    }
    return file;
  }

  private DataFile read() {
    Chunk head = chunks.head();
    if (source.charset() == null && !TextFiles.isUtf8(head.bytes(), head.from(), head.to())) {
      notes.add(TextFiles.ASSUMED_ENCODING);
    }
    LibsvmHead libsvm = LibsvmHead.of(head);
    boolean namesColumns = spec.target() != null || spec.listsFeatures();
    boolean indexed =
        settings.libsvm() != null
            ? settings.libsvm()
            : libsvm.entries() || !(libsvm.cells() || namesColumns);
    return indexed ? readLibsvm(libsvm) : readTable();
  }

  private DataFile readTable() {
    TablePlan plan = TablePlan.of(spec, settings, goal, chunks);
    notes.addAll(plan.heading().notes());
    notes.addAll(plan.selection().notes());
    RowBlocks rows = readRows(new TableParser(plan), plan.dialect().delimiter());
    DataSchema shape = plan.shape();
    plan.eventNote().ifPresent(notes::add);
    if (settings.footer() == null && !goal.predicts() && TotalsRow.inLastRow(rows, shape)) {
      throw BadInputException.at(
          spec.file(),
          rows.lastLine(),
          "this row holds the totals of the rows above it" + TotalsRow.REMEDY);
    }
    if (goal.predicts() && !plan.heading().hasHeader()) {
      notes.add("there is no header, so the columns are taken by position");
    }
    return finish(
        rows,
        shape,
        plan.dialect().describe() + (plan.heading().hasHeader() ? "" : ", no header"),
        plan.counts(),
        plan.selection().absent());
  }

  private DataFile readLibsvm(LibsvmHead head) {
    if (spec.target() != null
        || spec.listsFeatures()
        || !spec.ignore().isEmpty()
        || !spec.categorical().isEmpty()) {
      throw new BadInputException(
          spec.file()
              + (goal.predicts()
                  ? ": this is LIBSVM data, but the model was fitted to a table with named columns"
                  : ": this is LIBSVM data, whose target comes first and whose features have no names; remove `target`, `features`, `ignore` and `categorical`, or set `format: table`"));
    }
    requireNoColumnsInDesign();
    Vocabulary labels = new Vocabulary("the target", spec.coding());
    MissingValues missing =
        new MissingValues(spec.coding(), settings.decimalOrUnsettled(), List.of(), List.of());
    MissingCounts counts = new MissingCounts(0);
    RowBlocks rows =
        readRows(
            new LibsvmParser(goal, spec.dropMissing(), settings, labels, missing, counts), null);
    int lowest = Integer.MAX_VALUE;
    int highest = -1;
    for (RowBlock block : rows.blocks()) {
      for (int index : block.indices()) {
        lowest = Math.min(lowest, index);
        highest = Math.max(highest, index);
      }
    }
    if (highest < 0 && rows.count() > 0 && settings.libsvm() == null) {
      throw new BadInputException(
          spec.file()
              + ": there is one word on each line; set `target` if this is a table of one column, or `format: libsvm`");
    }
    int first =
        settings.firstIndex() != null ? settings.firstIndex() : lowest == 0 ? 0 : head.firstIndex();
    DataSchema shape =
        new DataSchema(
            true,
            List.of(),
            "",
            0,
            goal == TargetKind.CLASSES ? labels : null,
            first,
            Math.min(lowest, highest),
            highest,
            spec.design());
    return finish(
        rows,
        shape,
        "LIBSVM" + (first < 0 ? "" : first == 0 ? ", zero-based" : ", one-based"),
        counts,
        List.of());
  }

  private void requireNoColumnsInDesign() {
    if (!spec.design().codes().equals(ColumnCodes.NONE)) {
      throw new BadInputException(
          spec.file()
              + ": `missing-values` or `not-missing` names a column, but this is LIBSVM data, which has none; give `missing-values` as a list, or use a table");
    }
    if (!spec.design().extras().isEmpty()) {
      ExtraColumn extra = spec.design().extras().keySet().iterator().next();
      throw new BadInputException(
          spec.file()
              + ": `"
              + extra.key()
              + "` names a column, but this is LIBSVM data, which has none; use a table");
    }
    if (!Set.of(DesignSpec.LIBSVM_TARGET).containsAll(spec.design().baselines().keySet())) {
      throw new BadInputException(
          spec.file()
              + ": this is LIBSVM data, which has no levels; name a baseline class as `baseline: {target: CLASS}`");
    }
  }

  private RowBlocks readRows(ChunkParser parser, @Nullable Byte delimiter) {
    List<RowBlock> blocks = new BlockReader(spec.file(), chunks, delimiter).read(parser);
    for (SkippedContent remark : SkippedContent.values()) {
      long count = 0;
      for (RowBlock block : blocks) {
        count += block.remarks().getOrDefault(remark, 0);
      }
      dropped += remark == SkippedContent.DROPPED ? count : 0;
      weightless += remark == SkippedContent.WEIGHTLESS ? count : 0;
      if (count > 0) {
        notes.add(remark.note(count));
      }
    }
    return new RowBlocks(blocks, chunks.firstLine());
  }

  private DataFile finish(
      RowBlocks rows, DataSchema shape, String dialect, MissingCounts counts, List<String> absent) {
    if (dropped > 0 && !shape.indexed()) {
      notes.add("values are missing in " + Text.list(ColumnSummary.incomplete(shape), SHOWN));
    }
    shape.vocabularies().forEach(this::warnOfMerges);
    if (rows.count() == 0) {
      notes.add("there are no rows");
    }
    List<String> located = new ArrayList<>();
    for (String note : notes) {
      located.add(Notes.about(String.valueOf(spec.file().getFileName()), note));
    }
    Charset charset = source.charset();
    String encoding = charset == null || charset.equals(UTF_8) ? "" : ", " + charset.name();
    return new DataFile(
        rows,
        shape,
        source.sha256(),
        dialect + encoding + (source.isPacked() ? ", gzip" : ""),
        located,
        dropped,
        weightless,
        counts.hasPeriodsOrQuotes() || shape.vocabularies().anyMatch(Vocabulary::hasQuotesOrDashes),
        absent);
  }

  private void warnOfMerges(Vocabulary vocabulary) {
    String merges = vocabulary.merges();
    if (merges != null) {
      String remedy =
          goal.predicts() ? ", as in the fit" : "; `spelling: exact` under `data` keeps them apart";
      notes.add(Notes.warning(merges + remedy));
    }
  }
}
