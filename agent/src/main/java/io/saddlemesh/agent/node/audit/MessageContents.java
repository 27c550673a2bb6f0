package io.saddlemesh.agent.node.audit;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.protocol.PeerMessage;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Names and counts the values in a message. It reads the components of the message's record, so
 * that a new message or field is counted without a change here.
 */
final class MessageContents {
  private static final ClassValue<List<RecordComponent>> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
          return List.of(type.getRecordComponents());
        }
      };

  private final Map<String, Integer> counts = new LinkedHashMap<>();
  private final boolean maskedRun;

  private MessageContents(boolean maskedRun) {
    this.maskedRun = maskedRun;
  }

  /**
   * A field that is empty, zero, false or NaN is not counted.
   *
   * @param named what the method says that a frame holds; any other values in it are "unnamed"
   */
  static List<Payload> of(Record message, List<Payload> named, boolean maskedRun) {
    List<Payload> contents = new ArrayList<>(named);
    if (message instanceof PeerMessage.Frame frame) {
      int length = named.stream().mapToInt(Payload::length).sum();
      contents.add(Payload.clear("unnamed", frame.values().length - length));
    } else {
      MessageContents fields = new MessageContents(maskedRun);
      fields.add(words(message.getClass().getSimpleName()), message);
      fields.counts.forEach((kind, count) -> contents.add(Payload.clear(kind, count)));
    }
    return contents;
  }

  private void add(String path, @Nullable Object value) {
    if (value instanceof Record record) {
      for (RecordComponent component : COMPONENTS.get(record.getClass())) {
        String name = words(component.getName());
        add(
            path + (maskedRun && name.equals("objective") ? ".pooled-" : ".") + name,
            read(component, record));
      }
    } else if (value instanceof Collection<?> items) {
      items.forEach(item -> add(path, item));
    } else if (value instanceof Optional<?> maybe) {
      add(path, maybe.orElse(null));
    } else if (value instanceof Map<?, ?> map) {
      add(path, map.values());
    } else {
      counts.merge(path, size(value), Integer::sum);
    }
  }

  private static int size(@Nullable Object value) {
    if (value instanceof double[] vector) {
      return vector.length;
    }
    boolean empty =
        value == null
            || value.equals("")
            || value.equals(false)
            || (value instanceof byte[] bytes && bytes.length == 0)
            || (value instanceof Number number && !(Math.abs(number.doubleValue()) > 0));
    return empty ? 0 : 1;
  }

  private static @Nullable Object read(RecordComponent component, Record record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the records of messages are public", e);
    }
  }

  /** Turns droppedRows into dropped-rows. */
  private static String words(String name) {
    StringBuilder words = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char letter = name.charAt(i);
      words
          .append(i > 0 && Character.isUpperCase(letter) ? "-" : "")
          .append(Character.toLowerCase(letter));
    }
    return words.toString();
  }
}
