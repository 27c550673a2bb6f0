package io.saddlemesh.common;

import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The components of a record class as a sequence of simple values, for checkpoints and messages
 * alike. {@link RecordCodec} lists the types that a component may have.
 */
final class RecordLayout {
  /** Takes the values of a record in order. */
  interface Sink {
    void putDouble(double value);

    void putLong(long value);

    void putInt(int value);

    void putBoolean(boolean value);

    void putDoubles(double[] values);

    void putBytes(byte[] bytes);

    void putString(String text);
  }

  /** Gives back the values that a {@link Sink} took. */
  interface Source {
    double getDouble();

    long getLong();

    int getInt();

    /** Reads an int that counts what follows, and refuses one larger than what is left. */
    int getSize();

    boolean getBoolean();

    double[] getDoubles();

    byte[] getBytes();

    String getString();
  }

  /** How the values of one type are written and read. */
  private record Coder(BiConsumer<Sink, Object> put, Function<Source, Object> get) {
    static <T> Coder of(Class<T> type, BiConsumer<Sink, T> put, Function<Source, T> get) {
      return new Coder((out, value) -> put.accept(out, type.cast(value)), get::apply);
    }
  }

  private record Component(Field field, boolean nullable, Coder coder) {}

  private static final Map<Class<?>, Coder> SIMPLE =
      Map.of(
          double.class, Coder.of(Double.class, Sink::putDouble, Source::getDouble),
          long.class, Coder.of(Long.class, Sink::putLong, Source::getLong),
          int.class, Coder.of(Integer.class, Sink::putInt, Source::getInt),
          boolean.class, Coder.of(Boolean.class, Sink::putBoolean, Source::getBoolean),
          String.class, Coder.of(String.class, Sink::putString, Source::getString),
          byte[].class, Coder.of(byte[].class, Sink::putBytes, Source::getBytes),
          double[].class, Coder.of(double[].class, Sink::putDoubles, Source::getDoubles),
          int[].class, Coder.of(int[].class, RecordLayout::putInts, RecordLayout::getInts),
          double[][].class,
              Coder.of(double[][].class, RecordLayout::putRows, RecordLayout::getRows));

  private static final ClassValue<RecordLayout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected RecordLayout computeValue(Class<?> type) {
          return new RecordLayout(type);
        }
      };

  private final List<Component> components = new ArrayList<>();
  private final Constructor<?> constructor;

  private RecordLayout(Class<?> type) {
    try {
      for (RecordComponent component : type.getRecordComponents()) {
        Field field = type.getDeclaredField(component.getName());
        field.setAccessible(true);
        boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
        components.add(new Component(field, nullable, coder(component.getAnnotatedType())));
      }
      constructor =
          type.getDeclaredConstructor(
              components.stream().map(part -> part.field().getType()).toArray(Class<?>[]::new));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a record has its fields and their constructor", e);
    }
    constructor.setAccessible(true);
  }

  static void write(Sink out, Object record) {
    for (Component component : LAYOUTS.get(record.getClass()).components) {
      Object value;
      try {
        value = component.field().get(record);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("the fields were made accessible", e);
      }
      if (component.nullable()) {
        out.putBoolean(value != null);
      } else if (value == null) {
        throw new IllegalArgumentException(component.field() + " is null but not @Nullable");
      }
      if (value != null) {
        component.coder().put().accept(out, value);
      }
    }
  }

  /** Throws {@link RunFailedException} for values that make no record of the type. */
  static <R> R read(Source in, Class<R> type) {
    RecordLayout layout = LAYOUTS.get(type);
    @Nullable Object[] values = new Object[layout.components.size()];
    for (int i = 0; i < values.length; i++) {
      Component component = layout.components.get(i);
      if (!component.nullable() || in.getBoolean()) {
        values[i] = component.coder().get().apply(in);
      }
    }
    try {
      return type.cast(layout.constructor.newInstance(values));
    } catch (InvocationTargetException e) {
      throw new RunFailedException(
          "the values make no " + type.getSimpleName() + ": " + e.getCause(), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the constructor was made accessible", e);
    }
  }

  private static Coder coder(AnnotatedType annotated) {
    if (annotated instanceof AnnotatedParameterizedType generic
        && generic.getType().getTypeName().startsWith(List.class.getName() + "<")) {
      return list(coder(generic.getAnnotatedActualTypeArguments()[0]));
    }
    if (annotated.getType() instanceof Class<?> type) {
      Coder simple = SIMPLE.get(type);
      if (simple != null) {
        return simple;
      } else if (type.isRecord()) {
        return new Coder(RecordLayout::write, in -> read(in, type));
      } else if (type.isEnum()) {
        return constant(type);
      } else if (type.isSealed()) {
        return choice(type);
      }
    }
    throw new IllegalArgumentException("the codec cannot hold a " + annotated.getType());
  }

  private static Coder list(Coder element) {
    return new Coder(
        (out, value) -> {
          List<?> list = (List<?>) value;
          out.putInt(list.size());
          list.forEach(entry -> element.put().accept(out, entry));
        },
        in -> {
          List<Object> list = new ArrayList<>();
          for (int left = in.getSize(); left > 0; left--) {
            list.add(element.get().apply(in));
          }
          return Collections.unmodifiableList(list);
        });
  }

  @SuppressWarnings("EnumOrdinal") // A released enum keeps its order.
  private static Coder constant(Class<?> type) {
    Object[] constants = type.getEnumConstants();
    return new Coder(
        (out, value) -> out.putInt(((Enum<?>) value).ordinal()),
        in -> {
          int ordinal = in.getInt();
          if (ordinal < 0 || ordinal >= constants.length) {
            throw new RunFailedException("no " + type.getSimpleName() + " has number " + ordinal);
          }
          return constants[ordinal];
        });
  }

  private static Coder choice(Class<?> type) {
    Map<String, Class<?>> byName = new HashMap<>();
    for (Class<?> permitted : type.getPermittedSubclasses()) {
      if (!permitted.isRecord() || byName.put(permitted.getSimpleName(), permitted) != null) {
        throw new IllegalArgumentException(type + " must permit only records of distinct names");
      }
    }
    return new Coder(
        (out, value) -> {
          out.putString(value.getClass().getSimpleName());
          write(out, value);
        },
        in -> {
          Class<?> chosen = byName.get(in.getString());
          if (chosen == null) {
            throw new RunFailedException("the kind of " + type.getSimpleName() + " is unknown");
          }
          return read(in, chosen);
        });
  }

  private static void putInts(Sink out, int[] values) {
    out.putInt(values.length);
    for (int value : values) {
      out.putInt(value);
    }
  }

  private static int[] getInts(Source in) {
    int[] values = new int[in.getSize()];
    Arrays.setAll(values, i -> in.getInt());
    return values;
  }

  private static void putRows(Sink out, double[][] rows) {
    out.putInt(rows.length);
    for (double[] row : rows) {
      out.putDoubles(row);
    }
  }

  private static double[][] getRows(Source in) {
    double[][] rows = new double[in.getSize()][];
    Arrays.setAll(rows, i -> in.getDoubles());
    return rows;
  }
}
