package io.saddlemesh.api;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import java.util.Map;
import java.util.TreeMap;

/**
 * A method and its settings. A schedule with a scale and a power is scale/(k+1)^power, k from 1.
 */
public final class Algorithm {
  private final MethodSpec spec;

  private final Methods methods;

  private Algorithm(MethodSpec spec) {
    this(spec, Methods.BUILT_IN);
  }

  private Algorithm(MethodSpec spec, Methods methods) {
    this.spec = spec;
    this.methods = methods;
  }

  /**
   * The default method, which has nothing to tune. For functions written in Java it runs ADMM.
   *
   * @return the method
   */
  public static Algorithm prox() {
    return new Algorithm(MethodSpec.DEFAULT);
  }

  /**
   * The primal-dual ε-subgradient method of Zhu and Tang, their equation (4).
   *
   * @param stepScale the scale of the steps
   * @param stepPower their power
   * @param epsilonScale the scale of the oracles' budgets
   * @param epsilonPower their power
   * @return the method
   */
  public static Algorithm pd(
      double stepScale, double stepPower, double epsilonScale, double epsilonPower) {
    return new Algorithm(
        MethodSpec.pd(steps(stepScale, stepPower), schedule(epsilonScale, epsilonPower)));
  }

  /**
   * Its normalised form, their equation (16).
   *
   * @param stepScale the scale of the steps
   * @param stepPower their power
   * @param epsilonScale the scale of the oracles' budgets
   * @param epsilonPower their power
   * @param floor the least number by which a step is divided
   * @return the method
   */
  public static Algorithm npd(
      double stepScale, double stepPower, double epsilonScale, double epsilonPower, double floor) {
    Arguments.require(floor > 0 && Double.isFinite(floor), "the floor must be positive and finite");
    return new Algorithm(
        MethodSpec.npd(steps(stepScale, stepPower), schedule(epsilonScale, epsilonPower), floor));
  }

  /**
   * A built-in method, as a file names it: {@code named("pg-extra", Map.of("step", 0.1))}.
   *
   * @param name its name
   * @param parameters the keys under {@code method}; a schedule is a number, or a map of {@code
   *     scale} and {@code power}
   * @return the method
   */
  public static Algorithm named(String name, Map<String, ?> parameters) {
    return of(name, parameters, Methods.BUILT_IN);
  }

  /**
   * A method of your own.
   *
   * @param method the method
   * @param parameters {@code step}, {@code epsilon} and the method's own keys, as for {@link
   *     #named}
   * @return the method with its settings
   */
  public static Algorithm of(DecentralizedMethod<?> method, Map<String, ?> parameters) {
    Methods methods = Arguments.check(() -> Methods.BUILT_IN.plus(method, ""));
    return of(method.name(), parameters, methods);
  }

  private static Algorithm of(String name, Map<String, ?> parameters, Methods methods) {
    Arguments.require(
        methods.names().contains(name),
        "there is no method '" + name + "'" + Suggestions.advice(name, methods.names()));
    Map<String, Object> settings = new TreeMap<>(parameters);
    Arguments.require(settings.put("name", name) == null, "'name' is not a parameter");
    MethodSpec spec =
        Arguments.check(() -> MethodSpec.TYPE.read(ConfigValue.ofPlain(name, "", settings)));
    Arguments.refuse(methods.obstacle(spec));
    return new Algorithm(spec, methods);
  }

  private static Schedule steps(double scale, double power) {
    Arguments.require(scale > 0, "the steps' scale must be positive");
    return schedule(scale, power);
  }

  private static Schedule schedule(double scale, double power) {
    Arguments.require(
        scale >= 0 && power >= 0 && Double.isFinite(scale + power),
        "a schedule's scale and power must be finite and not negative");
    return new Schedule(scale, power);
  }

  MethodSpec spec() {
    return spec;
  }

  Methods methods() {
    return methods;
  }
}
