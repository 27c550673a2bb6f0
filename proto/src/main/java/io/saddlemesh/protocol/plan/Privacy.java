package io.saddlemesh.protocol.plan;

import io.saddlemesh.config.ValueType;
import java.util.Locale;

/** Whether the values of a single site may be seen by other parties. */
public enum Privacy {
  PLAIN,
  /** Every value from a site's rows is under masks that cancel only in the sum over all sites. */
  MASKED;

  public static final ValueType<Privacy> TYPE = ValueType.choice(values());

  /** The word used in files. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
