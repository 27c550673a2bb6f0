package io.saddlemesh.cli.config.section;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import org.jspecify.annotations.Nullable;

/** The dimension so far, and the value in the file that fixed it. */
public final class Dimension {
  private int size;
  private @Nullable ConfigValue source;

  /** Starts from the key {@code dimension}, if it is there. */
  public Dimension(ConfigSection top) {
    if (top.has("dimension")) {
      fix(top.get("dimension"), FileKeys.DIMENSION.read(top).intValue());
    }
  }

  /** The dimension; 0 while any would do. */
  public int size() {
    return size;
  }

  /** Takes in a value's dimension, of which 0 means any. */
  void fix(ConfigValue value, int dimension) {
    if (source == null && dimension != 0) {
      source = value;
      size = dimension;
    } else if (source != null && dimension != 0 && dimension != size) {
      throw value.error(
          "this has dimension "
              + dimension
              + ", but "
              + source.key()
              + " on line "
              + source.line()
              + " sets the dimension to "
              + size);
    }
  }
}
