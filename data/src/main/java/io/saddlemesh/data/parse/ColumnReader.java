package io.saddlemesh.data.parse;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.common.TextSource;
import io.saddlemesh.data.parse.ColumnParser.Cells;
import io.saddlemesh.data.rows.ColumnFile;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.rows.DataColumn.Factor;
import io.saddlemesh.data.rows.DataColumn.Numbers;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.rows.TotalsRow;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.FormatSettings;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.NumberParser;
import io.saddlemesh.data.text.TextFormats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table into columns of numbers, truth values or text, as R's {@code read.csv} does. */
public final class ColumnReader {
  /** With more distinct numbers than this, a column with a little text is no list of codes. */
  private static final int FEW_CODES = 10;

  private static final int SHOWN = 8;

  private final TablePlan plan;
  private final List<RowBlock> blocks;
  private final int[] lines;
  private final Map<Integer, Integer> strayText = new HashMap<>();
  private final List<String> notes = new ArrayList<>();

  private ColumnReader(TablePlan plan, List<RowBlock> blocks, long firstLine) {
    this.plan = plan;
    this.blocks = blocks;
    this.lines = new int[blocks.stream().mapToInt(RowBlock::rows).sum()];
    int row = 0;
    long line = firstLine;
    for (RowBlock block : blocks) {
      for (int r = 1; r <= block.rows(); r++) {
        lines[row++] = (int) (line + block.values()[block.starts()[r] - 1]);
      }
      line += block.lines();
    }
  }

  /**
   * Reads those of the named columns that the file has; all columns if none is named.
   *
   * @param text the columns in which a number is a label, to be kept as it is written
   */
  public static ColumnFile read(DataSpec data, Collection<String> wanted, Set<String> text) {
    DataSpec spec = data.forColumns(List.copyOf(wanted));
    FormatSettings settings = FormatSettings.of(spec.format());
    Set<String> mixed = new HashSet<>(text);
    try (TextSource source = TextSource.open(spec.file(), settings.encoding())) {
      ChunkReader chunks = new ChunkReader(spec.file(), source, settings, ChunkReader.USUAL_SIZE);
      Chunk head = chunks.head();
      int looked = Math.min(head.to(), head.from() + TextFormats.LOOKED_AT);
      TextFormats.refuse(spec.file(), Arrays.copyOfRange(head.bytes(), head.from(), looked));
      boolean assumed =
          source.charset() == null && !TextFiles.isUtf8(head.bytes(), head.from(), head.to());
      TablePlan plan = TablePlan.of(spec, settings, TargetKind.COLUMNS, chunks);
      List<String> names =
          plan.selection().features().stream().map(plan.selection()::name).toList();
      List<Cells> cells = names.stream().map(name -> new Cells(text.contains(name))).toList();
      List<RowBlock> blocks =
          new BlockReader(spec.file(), chunks, plan.dialect().delimiter())
              .read(new ColumnParser(plan, cells));
      IntStream.range(0, names.size())
          .filter(k -> cells.get(k).isMixed())
          .forEach(k -> mixed.add(names.get(k)));
      if (mixed.equals(text)) {
        ColumnReader reader = new ColumnReader(plan, blocks, chunks.firstLine());
        reader.notes.addAll(assumed ? List.of(TextFiles.ASSUMED_ENCODING) : List.of());
        return reader.finish(cells, source.sha256());
      }
    } catch (OutOfMemoryError e) {
      throw BlockReader.tooLarge(spec.file());
    }
    // A column has both numbers and words. Its numbers may be labels, such as 007, so it is read
    // anew.
    return read(data, wanted, mixed);
  }

  private ColumnFile finish(List<Cells> cells, String sha256) {
    Map<Integer, DataColumn> columns = new TreeMap<>();
    List<String> incomplete = new ArrayList<>();
    double[][] values = transposed(cells.size());
    for (int k = 0; k < cells.size(); k++) {
      int place = plan.selection().features().get(k);
      DataColumn column = typed(place, values[k], cells.get(k).words);
      columns.put(place, column);
      int missing = missing(column);
      if (missing > 0) {
        incomplete.add(plan.selection().name(place) + " (" + Text.grouped(missing) + ")");
      }
    }
    if (plan.settings().footer() == null && endsWithTotals(columns.values())) {
      throw BadInputException.at(
          plan.spec().file(),
          lines[lines.length - 1],
          "this row holds the totals of the rows above it" + TotalsRow.REMEDY);
    }
    notes.addAll(plan.heading().notes());
    for (SkippedContent remark : SkippedContent.values()) {
      long count =
          blocks.stream().mapToLong(block -> block.remarks().getOrDefault(remark, 0)).sum();
      notes.addAll(count > 0 ? List.of(remark.note(count)) : List.of());
    }
    if (!incomplete.isEmpty()) {
      notes.add("values are missing in " + Text.list(incomplete, SHOWN));
    }
    notes.replaceAll(note -> Notes.about(String.valueOf(plan.spec().file().getFileName()), note));
    return new ColumnFile(
        plan.heading().names(),
        columns,
        strayText,
        lines,
        sha256,
        plan.dialect().describe(),
        notes);
  }

  private static boolean endsWithTotals(Collection<DataColumn> columns) {
    return TotalsRow.inLastRow(
        columns.stream()
            .flatMap(
                column ->
                    column instanceof Numbers numbers
                        ? Stream.of(numbers.values())
                        : Stream.empty()));
  }

  /** Turns the rows into columns, block by block so that each block is read from the cache. */
  private double[][] transposed(int width) {
    double[][] columns = new double[width][lines.length];
    int first = 0;
    for (RowBlock block : blocks) {
      for (int k = 0; k < width; k++) {
        copy(block, k, columns[k], first);
      }
      first += block.rows();
    }
    return columns;
  }

  private static void copy(RowBlock block, int k, double[] column, int first) {
    for (int row = 0; row < block.rows(); row++) {
      column[first + row] = block.values()[block.starts()[row] + k];
    }
  }

  private static int missing(DataColumn column) {
    int count = 0;
    for (int row = 0; row < column.rows(); row++) {
      count += column.isMissing(row) ? 1 : 0;
    }
    return count;
  }

  /** Gives a column its type. If it has words, the values are their codes. */
  private DataColumn typed(int place, double[] values, Map<String, Integer> words) {
    if (words.isEmpty()) {
      return new Numbers(values, Arrays.stream(values).allMatch(Double::isNaN));
    }
    NumberParser parser = new NumberParser();
    String[] labels = new String[words.size()];
    double[] numbers = new double[words.size()];
    BitSet text = new BitSet();
    BitSet numeric = new BitSet();
    words.forEach(
        (word, code) -> {
          double value = parser.parse(word, plan.dialect().decimal());
          boolean missing = plan.missing()[place].lacksNumber(word, value);
          labels[code] = Spelling.plain(plan.dialect().withPoint(word));
          numbers[code] = missing ? Double.NaN : value;
          text.set(code, Double.isNaN(value) && !missing);
          numeric.set(code, parser.isNumber(word.replaceAll("[%\\p{Sc}]", "").strip()));
        });
    if (text.isEmpty() && !numeric.isEmpty()) {
      Arrays.setAll(
          values, row -> Double.isNaN(values[row]) ? Double.NaN : numbers[(int) values[row]]);
      return new Numbers(
          values, numeric.stream().allMatch(code -> Character.isLetter(labels[code].charAt(0))));
    }
    int[] codes =
        Arrays.stream(values).mapToInt(code -> Double.isNaN(code) ? -1 : (int) code).toArray();
    if (numeric.cardinality() > Math.max(FEW_CODES, labels.length / 2)) {
      IntStream.range(0, codes.length)
          .filter(row -> codes[row] >= 0 && text.get(codes[row]))
          .findFirst()
          .ifPresent(row -> strayText.put(place, row));
    }
    return Factor.of(codes, Arrays.asList(labels), false);
  }
}
