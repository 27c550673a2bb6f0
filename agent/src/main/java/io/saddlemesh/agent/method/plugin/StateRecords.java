package io.saddlemesh.agent.method.plugin;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a method's state record into a checkpoint, component by component, and reads it back. */
final class StateRecords<S extends Record> {
  private static final List<Class<?>> TYPES =
      List.of(double[].class, double[][].class, double.class, long.class, int.class, boolean.class);

  private final Class<S> type;
  private final List<Field> fields = new ArrayList<>();
  private final Constructor<S> constructor;

  /** Throws {@code IllegalArgumentException} for a record that cannot be stored. */
  StateRecords(Class<S> type) {
    this.type = type;
    try {
      for (RecordComponent component : type.getRecordComponents()) {
        if (!TYPES.contains(component.getType())) {
          throw new IllegalArgumentException(
              "no checkpoint can hold the "
                  + component.getType().getSimpleName()
                  + " '"
                  + component.getName()
                  + "' of its state; use "
                  + String.join(", ", TYPES.stream().map(Class::getSimpleName).toList()));
        }
        fields.add(type.getDeclaredField(component.getName()));
      }
      constructor =
          type.getDeclaredConstructor(fields.stream().map(Field::getType).toArray(Class<?>[]::new));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a record has its fields and their constructor", e);
    }
    fields.forEach(field -> field.setAccessible(true));
    constructor.setAccessible(true);
  }

  /** Whether any component holds a NaN. Throws {@code IllegalArgumentException} if one is null. */
  boolean hasNaN(S state) {
    if (state.getClass() != type) {
      throw new IllegalArgumentException("its state must stay a " + type.getSimpleName());
    }
    boolean found = false;
    for (Field field : fields) {
      found |= hasNaN(read(field, state), field);
    }
    return found;
  }

  private static boolean hasNaN(@Nullable Object value, Field field) {
    if (value == null) {
      throw new IllegalArgumentException("its state has null in '" + field.getName() + "'");
    }
    boolean found = value instanceof Double number && number.isNaN();
    if (value instanceof double[] vector) {
      for (double entry : vector) {
        found |= Double.isNaN(entry);
      }
    } else if (value instanceof double[][] rows) {
      for (double[] row : rows) {
        found |= hasNaN(row, field);
      }
    }
    return found;
  }

  void save(S state, StateWriter out) {
    for (Field field : fields) {
      Object value = requireNonNull(read(field, state));
      if (value instanceof double[] vector) {
        out.putDoubles(vector);
      } else if (value instanceof double[][] rows) {
        out.putInt(rows.length);
        Arrays.stream(rows).forEach(out::putDoubles);
      } else if (value instanceof Double number) {
        out.putDouble(number);
      } else if (value instanceof Boolean flag) {
        out.putBoolean(flag);
      } else {
        out.putLong(((Number) value).longValue());
      }
    }
  }

  S restore(StateReader in) {
    Object[] values = new Object[fields.size()];
    Arrays.setAll(values, i -> restore(fields.get(i).getType(), in));
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("its state cannot be made again: " + e.getCause(), e);
    }
  }

  private static Object restore(Class<?> type, StateReader in) {
    if (type == double[].class) {
      return in.getDoubles();
    }
    if (type == double[][].class) {
      double[][] rows = new double[in.getInt()][];
      Arrays.setAll(rows, i -> in.getDoubles());
      return rows;
    }
    if (type == double.class) {
      return in.getDouble();
    }
    if (type == boolean.class) {
      return in.getBoolean();
    }
    if (type == int.class) {
      return (int) in.getLong();
    }
    return in.getLong();
  }

  static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("the fields were made accessible", e);
    }
  }
}
