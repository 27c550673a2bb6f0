package io.saddlemesh.optim.linalg;

import org.apache.commons.numbers.core.DD;

/** A sum in double-double precision, as a record that can be sent. */
public record ExactSum(double hi, double lo) {
  public static ExactSum of(DD value) {
    return new ExactSum(value.hi(), value.lo());
  }

  public DD value() {
    return DD.ofSum(hi, lo);
  }

  public ExactSum plus(ExactSum other) {
    return of(value().add(other.value()));
  }
}
