package io.saddlemesh.coordinator.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Streams JSON fields. A number that is not finite is written as null. */
final class JsonOut implements Closeable {
  /** Writes the inside of one item's object or array. */
  interface Item<T> {
    void write(T item) throws IOException;
  }

  /** Writes the inside of an object. */
  interface Body {
    void write() throws IOException;
  }

  private final JsonGenerator json;

  JsonOut(OutputStream out) throws IOException {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    json =
        JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build()
            .createGenerator(out)
            .setPrettyPrinter(new DefaultPrettyPrinter(separators));
  }

  /** Names the next value. */
  JsonOut field(String name) throws IOException {
    json.writeFieldName(name);
    return this;
  }

  void object(Body body) throws IOException {
    json.writeStartObject();
    body.write();
    json.writeEndObject();
  }

  /** Writes an array with an object for each item. */
  <T> void objects(List<T> items, Item<T> inside) throws IOException {
    json.writeStartArray();
    for (T item : items) {
      object(() -> inside.write(item));
    }
    json.writeEndArray();
  }

  /** Writes an array with an array for each item. */
  <T> void arrays(List<T> items, Item<T> inside) throws IOException {
    json.writeStartArray();
    for (T item : items) {
      json.writeStartArray();
      inside.write(item);
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  void nothing() throws IOException {
    json.writeNull();
  }

  void text(String value) throws IOException {
    json.writeString(value);
  }

  void flag(boolean value) throws IOException {
    json.writeBoolean(value);
  }

  void count(long value) throws IOException {
    json.writeNumber(value);
  }

  void number(double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }

  /** Writes an array, or null for an empty one. */
  void vector(double[] values) throws IOException {
    if (values.length == 0) {
      nothing();
      return;
    }
    json.writeStartArray();
    for (double value : values) {
      number(value);
    }
    json.writeEndArray();
  }

  void texts(List<String> values) throws IOException {
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }

  void texts(Map<String, String> values) throws IOException {
    json.writeStartObject();
    for (Map.Entry<String, String> entry : new TreeMap<>(values).entrySet()) {
      field(entry.getKey()).text(entry.getValue());
    }
    json.writeEndObject();
  }

  @Override
  public void close() throws IOException {
    json.writeRaw('\n');
    json.close();
  }
}
