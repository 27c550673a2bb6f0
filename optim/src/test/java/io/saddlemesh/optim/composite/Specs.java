package io.saddlemesh.optim.composite;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.optim.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Terms, sets and models for tests, with their values in the order of their parameters. */
public final class Specs {
  private Specs() {}

  public static Spec<Term> term(String kind, Object... values) {
    return of(Terms.KINDS.named(kind), values);
  }

  public static Spec<Region> set(String kind, Object... values) {
    return of(Sets.KINDS.named(kind), values);
  }

  public static Spec<Term> generator(
      double a, double b, double c, double min, double max, Coordinates demand) {
    return term("generator", List.of(a, b, c), min, max, demand);
  }

  public static Spec<Term> ramped(Spec<Term> unit, double ramp) {
    List<Object> values = new ArrayList<>();
    unit.values().present().forEach(each -> values.add(unit.values().get(each)));
    values.add(ramp);
    return term("ramped-generator", values.toArray());
  }

  /** Only a loss that has tau or delta takes it. */
  public static ModelSpec model(
      String loss,
      double tau,
      double delta,
      double l1,
      double l2,
      Coordinates lower,
      Coordinates upper,
      boolean intercept) {
    return new ModelSpec(
        ModelSpec.KINDS
            .named(loss)
            .defaults()
            .parse(Map.of("tau", "" + tau, "delta", "" + delta))
            .with(ModelSpec.L1, l1)
            .with(ModelSpec.L2, l2)
            .with(ModelSpec.LOWER, lower)
            .with(ModelSpec.UPPER, upper)
            .with(ModelSpec.INTERCEPT, intercept));
  }

  /** The value of a parameter, as the type that the caller expects. */
  public static <T> T value(Spec<?> spec, String key, Class<T> type) {
    return type.cast(spec.values().byKey().get(key));
  }

  private static <T> Spec<T> of(Kind<T> kind, Object[] values) {
    Map<String, Object> byKey = new HashMap<>();
    for (String key : kind.parameters().keys()) {
      Object value = values[byKey.size()];
      byKey.put(key, value instanceof Number number ? (Object) number.doubleValue() : value);
    }
    return new Spec<>(kind, new Values(kind.parameters(), byKey));
  }
}
