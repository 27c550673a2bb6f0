package io.saddlemesh.data.parse;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.FormatSettings;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.DecimalMark;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.MissingCounts;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.ColumnCodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a table before its rows are read.
 *
 * @param vocabularies by column of the file; null where it holds numbers or is not read
 * @param missing by column of the file
 * @param firstRows a copy of the first rows, from which a refusal may take its advice
 */
record TablePlan(
    DataSpec spec,
    FormatSettings settings,
    TargetKind goal,
    Dialect dialect,
    TableHeader heading,
    ColumnSelection selection,
    @Nullable Vocabulary[] vocabularies,
    MissingValues[] missing,
    MissingCounts counts,
    Chunk firstRows) {
  private static final int SHOWN = 8;

  /** Works out the plan from the head of the file, and passes all that lies above the rows. */
  static TablePlan of(DataSpec spec, FormatSettings settings, TargetKind goal, ChunkReader chunks) {
    try {
      Byte announced = passSeparatorLine(chunks);
      Byte stated = settings.delimiter() != null ? settings.delimiter() : announced;
      HeaderSearch search = Dialect.findDelimiter(chunks.head(), settings, stated, mentioned(spec));
      TablePreview sample = search.sample();
      requireRows(spec, sample, chunks.head().last());
      TableHeader heading = search.heading(settings.header());
      ColumnSelection selection = new ColumnSelection(spec, goal, heading, sample);
      if (goal.predicts()) {
        passRecord(chunks, heading.above(), sample.delimiter());
      } else {
        chunks.advance(heading.start().place(), heading.start().line());
      }
      DecimalMark decimal =
          settings.decimal() != null
              ? settings.decimal()
              : Dialect.findDecimal(chunks.head(), sample.delimiter(), selection.numericColumns());
      Dialect dialect = new Dialect(sample.delimiter(), decimal);
      return new TablePlan(
          spec,
          settings,
          goal,
          dialect,
          heading,
          selection,
          vocabularies(selection, spec.coding()),
          missing(selection, spec.coding(), decimal),
          new MissingCounts(selection.roles().length),
          chunks.head().copy());
    } catch (LineFault e) {
      throw e.locate(spec.file(), chunks.firstLine());
    }
  }

  /** Passes the head to the end of a record, so that the empty rows below it are still to come. */
  private static void passRecord(
      ChunkReader chunks, TablePreview.@Nullable Row record, byte delimiter) {
    if (record != null) {
      CellCursor cells = new CellCursor(chunks.head().startingAt(record.place()), delimiter);
      cells.nextRecord();
      while (cells.hasCell()) {
        cells.skip();
      }
      cells.nextRecord();
      chunks.advance(cells.place(), record.line() + cells.line());
    }
  }

  /** Passes a first line such as {@code sep=;}, which is meant for Excel, and gives its symbol. */
  private static @Nullable Byte passSeparatorLine(ChunkReader chunks) {
    Chunk head = chunks.head();
    int at = head.from() + 4;
    if (head.to() <= at + 1
        || !TextFiles.decode(head.bytes(), head.from(), at).equalsIgnoreCase("sep=")
        || Chunk.isLineEnd(head.bytes()[at])
        || !Chunk.isLineEnd(head.bytes()[at + 1])) {
      return null;
    }
    chunks.advance(head.nextLine(at), 1);
    return head.bytes()[at];
  }

  private static void requireRows(DataSpec spec, TablePreview sample, boolean wholeFile) {
    LineFault fault = sample.fault();
    if (fault != null && (wholeFile || sample.rows().size() < 2)) {
      throw fault;
    }
    if (sample.rows().isEmpty()) {
      throw new BadInputException(
          spec.file() + ": the file is empty; a table without rows still needs its header");
    }
  }

  private static List<String> mentioned(DataSpec spec) {
    List<String> names = new ArrayList<>(spec.features());
    names.addAll(spec.ignore());
    names.addAll(spec.categorical());
    names.addAll(spec.design().extras().values());
    if (spec.target() != null) {
      names.add(spec.target());
    }
    return names;
  }

  private static @Nullable Vocabulary[] vocabularies(ColumnSelection selection, Coding coding) {
    int[] roles = selection.roles();
    @Nullable Vocabulary[] vocabularies = new Vocabulary[roles.length];
    for (int column = 0; column < roles.length; column++) {
      if (roles[column] != ColumnSelection.UNUSED && selection.holdsText(column)) {
        vocabularies[column] = new Vocabulary("column '" + selection.name(column) + "'", coding);
      }
    }
    return vocabularies;
  }

  private static MissingValues[] missing(
      ColumnSelection selection, Coding coding, DecimalMark mark) {
    ColumnCodes codes = selection.design().codes();
    MissingValues usual = new MissingValues(coding, mark, List.of(), List.of());
    MissingValues[] missing = new MissingValues[selection.roles().length];
    for (int column = 0; column < missing.length; column++) {
      List<String> more = codes.missing().getOrDefault(selection.name(column), List.of());
      List<String> levels = codes.notMissing().getOrDefault(selection.name(column), List.of());
      missing[column] =
          more.isEmpty() && levels.isEmpty()
              ? usual
              : new MissingValues(coding, mark, more, levels);
    }
    return missing;
  }

  /** Says which labels were read as events, if the event column holds labels and has rows. */
  Optional<String> eventNote() {
    for (int column : selection.features()) {
      Vocabulary labels = vocabularies[column];
      if (column == selection.event() && labels != null && !labels.values().isEmpty()) {
        List<String> listed = spec.design().eventLabels();
        List<String> censored =
            labels.values().stream().filter(label -> !isEventLabel(label)).toList();
        String note =
            "in column '%s', %s is read as an event, and %s as censored"
                .formatted(
                    selection.name(column),
                    String.join(" or ", listed),
                    censored.isEmpty() ? "nothing" : Text.list(censored, SHOWN));
        // One of several other labels may be the listed one, spelt in another way.
        boolean doubtful =
            censored.size() > 1 && labels.values().size() - censored.size() < listed.size();
        return Optional.of(
            doubtful
                ? Notes.warning(note + ", but not every label under `positive` occurs")
                : note);
      }
    }
    return Optional.empty();
  }

  boolean isEventLabel(String cell) {
    Coding coding = spec.coding();
    String key = coding.key(Spelling.plain(cell));
    return spec.design().eventLabels().stream()
        .anyMatch(label -> coding.key(Spelling.plain(label)).equals(key));
  }

  /** The shape of the rows, once they are read. */
  DataSchema shape() {
    List<DataSchema.Column> columns = new ArrayList<>();
    for (int column : selection.features()) {
      columns.add(
          new DataSchema.Column(
              selection.name(column),
              column == selection.event() ? null : vocabularies[column],
              counts.in(column)));
    }
    int target = selection.target();
    return new DataSchema(
        false,
        columns,
        selection.targetName(),
        target < 0 ? 0 : counts.in(target),
        target < 0 ? null : vocabularies[target],
        -1,
        -1,
        -1,
        selection.design());
  }
}
