package io.saddlemesh.optim.linalg;

/** The arithmetic of a {@link SparseLdl}. */
public enum Precision {
  /** About 16 digits. */
  DOUBLE,
  /** About 32 digits, in twice the memory and ten times the time. */
  DOUBLE_DOUBLE
}
