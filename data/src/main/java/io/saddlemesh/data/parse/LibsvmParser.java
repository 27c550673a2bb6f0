package io.saddlemesh.data.parse;

import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlockBuilder;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.FormatSettings;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.DecimalMark;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.MissingCounts;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.data.text.NumberParser;
import java.util.Arrays;
import java.util.Objects;

/** Reads lines of the form {@code TARGET [qid:N] INDEX:VALUE ... [# comment]}. */
final class LibsvmParser implements ChunkParser {
  private static final int MISSING = -1;
  private static final int HIGHEST_INDEX = Limits.DIMENSION;

  private final TargetKind goal;
  private final boolean dropMissing;
  private final FormatSettings settings;
  private final DecimalMark mark;
  private final Vocabulary labels;
  private final MissingValues missing;
  private final MissingCounts counts;
  private final NumberParser numbers = new NumberParser();
  private final RowBlockBuilder out = new RowBlockBuilder(true);
  private byte[] bytes = new byte[0];
  private int at;
  private int line;

  LibsvmParser(
      TargetKind goal,
      boolean dropMissing,
      FormatSettings settings,
      Vocabulary labels,
      MissingValues missing,
      MissingCounts counts) {
    this.goal = goal;
    this.dropMissing = dropMissing;
    this.settings = settings;
    this.mark = settings.decimalOrUnsettled();
    this.labels = labels;
    this.missing = missing;
    this.counts = counts;
  }

  @Override
  public ChunkParser fork() {
    return new LibsvmParser(goal, dropMissing, settings, labels, missing, counts);
  }

  @Override
  public RowBlock parse(Chunk chunk) {
    bytes = chunk.bytes();
    at = chunk.from();
    int end = chunk.endOfContent(CellCursor.WHITESPACE);
    for (line = 0; at < chunk.to(); line++) {
      if (hasToken()) {
        readRow();
      } else if (goal.predicts() && at < end && bytes[at] != '#' && !chunk.repeatsLineEnd(at)) {
        out.remark(SkippedContent.BLANK_LINE, 1);
      }
      at = chunk.nextLine(at);
    }
    return out.build(line);
  }

  private void readRow() {
    int start = at;
    String target = token();
    if (target.contains(":")) {
      if (!goal.predicts()) {
        throw new LineFault(
            line, "a LIBSVM line starts with its target, not with " + LineFault.quote(target));
      }
      at = start;
    }
    int count = readEntries();
    if (goal.predicts()) {
      out.finishRow(count == MISSING ? Double.NaN : 0, Math.max(count, 0), line);
    } else if (count == MISSING || isMissingTarget(target)) {
      out.remark(SkippedContent.DROPPED, 1);
    } else {
      out.finishRow(target(target, count), count, line);
    }
  }

  private boolean isMissingTarget(String target) {
    if (goal != TargetKind.CLASSES) {
      return missing.lacksNumber(target, numbers.parse(target, mark))
          && mayDrop("the target", target);
    }
    boolean lacking = missing.lacksLabel(Spelling.plain(target));
    if (lacking) {
      counts.noteLabel(target);
    }
    return lacking && mayDrop("the target", target);
  }

  private boolean mayDrop(String subject, String value) {
    if (!dropMissing) {
      String remedy = goal.predicts() ? "pass --allow-missing" : "set `missing: drop`";
      throw new LineFault(
          line,
          subject
              + " has a missing value ("
              + LineFault.quote(value)
              + "); "
              + remedy
              + " to leave out such rows");
    }
    return true;
  }

  private double target(String text, int entries) {
    if (goal == TargetKind.CLASSES
        && !text.contains(",")
        && (entries > 0 || Character.isLetterOrDigit(text.charAt(text.length() - 1)))) {
      return labels.code(text, line);
    }
    double value = numbers.parse(text, mark);
    if (Double.isNaN(value)) {
      throw new LineFault(
          line,
          "the target "
              + LineFault.quote(text)
              + " is not a single number or label that this loss can take");
    }
    goal.check(value, line);
    return goal == TargetKind.CLASSES ? labels.code(Double.toString(value), line) : value;
  }

  /** Reads the rest of the line into the open row; returns how many entries it has. */
  private int readEntries() {
    int start = out.start();
    int count = 0;
    int previous = -1;
    boolean rising = true;
    boolean complete = true;
    while (hasToken()) {
      int index = readIndex();
      if (index >= 0) {
        double value = numbers.scan(bytes, at, mark.symbol);
        if (!Double.isNaN(value) && !missing.declares(value) && endsToken(bytes[numbers.end()])) {
          at = numbers.end();
        } else {
          value = oddValue(index);
          complete &= !Double.isNaN(value);
        }
        out.values(count + 1)[start + count] = value;
        out.indices()[start + count++] = index;
        rising &= index > previous;
        previous = index;
      }
    }
    if (!rising) {
      sort(start, count);
    }
    if (count > 0 && out.indices()[start] == 0 && Objects.equals(settings.firstIndex(), 1)) {
      throw new LineFault(line, "there is an index 0, but `first-index` is 1");
    }
    return complete ? count : MISSING;
  }

  /** Reads an index and its colon, or passes a query id and returns -1. */
  private int readIndex() {
    int end = at;
    int index = 0;
    for (char digit; (digit = (char) (bytes[end] - '0')) < 10 && index <= HIGHEST_INDEX; end++) {
      index = index * 10 + digit;
    }
    if (end > at && bytes[end] == ':' && index <= HIGHEST_INDEX) {
      at = end + 1;
      return index;
    }
    String token = token();
    if (token.startsWith("qid:")) {
      return -1;
    }
    throw new LineFault(
        line,
        index > HIGHEST_INDEX && token.contains(":")
            ? "the index of "
                + LineFault.quote(token)
                + " is above the limit of "
                + Text.grouped(HIGHEST_INDEX)
                + "; number the features consecutively"
            : "expected INDEX:VALUE, as in 3:0.5, but found " + LineFault.quote(token));
  }

  private double oddValue(int index) {
    String text = token();
    double value = numbers.parse(text, mark);
    if (missing.lacksNumber(text, value) && mayDrop("index " + index, text)) {
      return Double.NaN;
    }
    if (!Double.isNaN(value)) {
      return value;
    }
    throw new LineFault(
        line,
        "index "
            + index
            + " has the value "
            + LineFault.quote(text)
            + ", which is not a finite number"
            + (numbers.isNumber(text) ? "; `decimal` sets the decimal mark" : ""));
  }

  private void sort(int start, int count) {
    int[] indices = out.indices();
    double[] values = out.values(count);
    double[] unsorted = Arrays.copyOfRange(values, start, start + count);
    long[] order = new long[count];
    for (int i = 0; i < count; i++) {
      order[i] = (long) indices[start + i] << 32 | i;
    }
    Arrays.sort(order);
    for (int i = 0; i < count; i++) {
      indices[start + i] = (int) (order[i] >> 32);
      values[start + i] = unsorted[(int) order[i]];
      if (i > 0 && indices[start + i] == indices[start + i - 1]) {
        throw new LineFault(line, "index " + indices[start + i] + " occurs twice");
      }
    }
  }

  /** Passes spaces and tells whether more than a comment is left on the line. */
  private boolean hasToken() {
    byte b = bytes[at];
    while (b > 0 && b <= ' ' && !Chunk.isLineEnd(b)) {
      b = bytes[++at];
    }
    return !endsToken(b);
  }

  private String token() {
    int from = at;
    while (!endsToken(bytes[at])) {
      at++;
    }
    return CellCursor.tidy(TextFiles.decode(bytes, from, at), line);
  }

  private static boolean endsToken(byte b) {
    return (b > 0 && b <= ' ') || b == '#';
  }
}
