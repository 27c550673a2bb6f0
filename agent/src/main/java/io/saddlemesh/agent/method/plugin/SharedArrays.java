package io.saddlemesh.agent.method.plugin;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Notices when a method writes to an array in one of its own fields, which all agents share. */
final class SharedArrays {
  private record Watched(String field, Object[] array, int hash) {}

  private final List<Watched> watched = new ArrayList<>();

  SharedArrays(Object method) {
    for (Class<?> type = method.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getType().isArray() && !field.isSynthetic() && field.trySetAccessible()) {
          Object[] array = {StateRecords.read(field, method)};
          watched.add(new Watched(field.getName(), array, Arrays.deepHashCode(array)));
        }
      }
    }
  }

  void requireUnchanged() {
    for (Watched each : watched) {
      if (Arrays.deepHashCode(each.array()) != each.hash()) {
        throw new IllegalArgumentException(
            "it changed the array in its field '"
                + each.field()
                + "', which all agents would share and no checkpoint would hold; move it into the state");
      }
    }
  }
}
