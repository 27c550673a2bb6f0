package io.saddlemesh.coordinator.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes records, maps and lists as JSON, with Jackson's streaming API alone, since every run pays
 * for what a cold JVM has to load.
 *
 * <p>A record's keys are its components' names in snake case, in their order, and an empty {@link
 * Optional} leaves its key out. A number that is not finite and an empty {@code double[]} become
 * null, and bytes become Base64.
 */
public final class Json {
  /** Marks a record that is stored as an array of its components. */
  interface Tuple {}

  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  /** From this length, formatting a vector takes longer than keeping its text. */
  private static final int LONG_VECTOR = 1_000;

  /** The text of a longer vector would take more memory than is worth it. */
  private static final int LONGEST_KEPT = 1_000_000;

  // The latest long vector and its text, since all agents often end with the same x.
  private double[] latest = {};
  private SerializableString latestText = new SerializedString("");

  private Json() {}

  /** Makes an object from keys and values in turn. It keeps their order and can take more. */
  public static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }

  /** A record's keys and values, in a map that can be changed. */
  public static Map<String, @Nullable Object> fields(Record record) {
    return RecordType.of(record.getClass()).fields(record);
  }

  /** The word for a constant: {@code link-down} for {@code LINK_DOWN}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether a value is written as null. */
  public static boolean isNull(@Nullable Object value) {
    return value == null
        || (value instanceof Double number && !Double.isFinite(number))
        || (value instanceof double[] vector && vector.length == 0);
  }

  /** Writes one line of UTF-8, fit to stand inside an HTML element. */
  public static void write(Object value, OutputStream stream) throws IOException {
    try (JsonGenerator out = FACTORY.createGenerator(stream)) {
      new Json().writeValue(value, out.setCharacterEscapes(new NoMarkup()));
    }
  }

  /** Writes indented lines of UTF-8. */
  public static void writeIndented(Object value, OutputStream stream) throws IOException {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    try (JsonGenerator out = FACTORY.createGenerator(stream)) {
      new Json().writeValue(value, out.setPrettyPrinter(new DefaultPrettyPrinter(separators)));
      out.writeRaw('\n');
    }
  }

  private void writeValue(@Nullable Object value, JsonGenerator out) throws IOException {
    if (isNull(value)) {
      out.writeNull();
    } else if (value instanceof Record record) {
      writeValue(record instanceof Tuple ? fields(record).values() : fields(record), out);
    } else if (value instanceof Map<?, ?> object) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : object.entrySet()) {
        out.writeFieldName(String.valueOf(field.getKey()));
        writeValue(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        writeValue(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof double[] vector) {
      writeAnyVector(vector, out);
    } else {
      out.writeObject(value instanceof Enum<?> constant ? label(constant) : value);
    }
  }

  private void writeAnyVector(double[] vector, JsonGenerator out) throws IOException {
    if (vector.length < LONG_VECTOR || vector.length > LONGEST_KEPT) {
      writeVector(vector, out);
      return;
    }
    if (!Arrays.equals(vector, latest)) {
      StringWriter text = new StringWriter();
      try (JsonGenerator own = FACTORY.createGenerator(text)) {
        writeVector(vector, out.getPrettyPrinter() == null ? own : own.useDefaultPrettyPrinter());
      }
      latest = vector;
      latestText = new SerializedString(text.toString());
    }
    out.writeRawValue(latestText);
  }

  private static void writeVector(double[] vector, JsonGenerator out) throws IOException {
    out.writeStartArray();
    for (double number : vector) {
      if (Double.isFinite(number)) {
        out.writeNumber(number);
      } else {
        out.writeNull();
      }
    }
    out.writeEndArray();
  }

  /** Escapes the one character that could end a script element or open a comment in it. */
  private static final class NoMarkup extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      codes['<'] = ESCAPE_STANDARD;
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return null;
    }
  }
}
