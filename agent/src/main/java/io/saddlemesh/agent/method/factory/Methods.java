package io.saddlemesh.agent.method.factory;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.links.WithSimulatedLinks;
import io.saddlemesh.agent.method.paper.Npd;
import io.saddlemesh.agent.method.paper.PaperMethod;
import io.saddlemesh.agent.method.paper.Pd;
import io.saddlemesh.agent.method.paper.WithTermination;
import io.saddlemesh.agent.method.plugin.MethodCode;
import io.saddlemesh.agent.method.plugin.PluginMethod;
import io.saddlemesh.agent.method.prox.Prox;
import io.saddlemesh.agent.method.textbook.GradientTracking;
import io.saddlemesh.agent.method.textbook.PdDirected;
import io.saddlemesh.agent.method.textbook.PgExtra;
import io.saddlemesh.agent.method.textbook.PushPull;
import io.saddlemesh.agent.method.textbook.Subgradient;
import io.saddlemesh.agent.method.textbook.SubgradientPush;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.ExternalMethods;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The methods that one party can run: the built-in ones, and those that its owner has given it. */
public final class Methods {
  private interface Factory {
    Method create(Plan plan, LocalProblem problem, double[] start);
  }

  private static final Map<String, Factory> NATIVE =
      Map.of(
          MethodSpec.PROX.name(),
          Prox::new,
          MethodSpec.PD.name(),
          Pd::new,
          MethodSpec.NPD.name(),
          Npd::new);

  public static final Methods BUILT_IN =
      new Methods(
          Stream.<DecentralizedMethod<?>>of(
                  new Subgradient(),
                  new GradientTracking(),
                  new PgExtra(),
                  new PushPull(),
                  new SubgradientPush(),
                  new PdDirected())
              .map(method -> MethodCode.of(method, ""))
              .toList(),
          UnaryOperator.identity());

  private final List<MethodCode> codes;
  private final UnaryOperator<Method> decorator;

  private Methods(List<MethodCode> codes, UnaryOperator<Method> decorator) {
    this.codes = codes;
    this.decorator = decorator;
  }

  /**
   * Adds a user's method, with the {@link MethodCode#version} of its code.
   *
   * @throws BadInputException if it breaks the rules of the interface, or its name is taken
   */
  public Methods plus(DecentralizedMethod<?> method, String version) {
    MethodCode code = MethodCode.of(method, version);
    boolean replaces =
        MethodSpec.REPLACEABLE.contains(code.name()) && !ownNames().contains(code.name());
    if (names().contains(code.name()) && !replaces) {
      throw new BadInputException(
          "the class "
              + method.getClass().getName()
              + " calls its method "
              + code.name()
              + ", and that name is taken");
    }
    Stream<MethodCode> others = codes.stream().filter(each -> !each.name().equals(code.name()));
    return new Methods(Stream.concat(others, Stream.of(code)).toList(), decorator);
  }

  /** The names of the methods that the party's owner has given it. */
  public List<String> ownNames() {
    return codes.stream()
        .filter(code -> !BUILT_IN.codes.contains(code))
        .map(MethodCode::name)
        .toList();
  }

  /** The same methods, each passed through a function as it is made, so that it can be measured. */
  public Methods decoratedBy(UnaryOperator<Method> outermost) {
    return new Methods(codes, outermost);
  }

  public List<String> names() {
    return Stream.concat(MethodSpec.KINDS.names().stream(), codes.stream().map(MethodCode::name))
        .distinct()
        .toList();
  }

  /** The method of this name, if it is one on the public interface. */
  public Optional<MethodCode> code(String name) {
    return codes.stream().filter(code -> code.name().equals(name)).findFirst();
  }

  /** Says so, if there is no method of this name. */
  public Optional<String> lack(String name) {
    return names().contains(name)
        ? Optional.empty()
        : Optional.of(
            "the method '"
                + name
                + "' is not built in, nor in a jar given with --method-jar"
                + Suggestions.advice(name, names()));
  }

  /** Why this party cannot run a method: it lacks the code, or the parameters do not suit it. */
  public Optional<String> obstacle(MethodSpec method) {
    MethodCode code = code(method.name()).orElse(null);
    if (code == null) {
      return lack(method.name());
    }
    return ExternalMethods.given(method).entrySet().stream()
        .flatMap(given -> code.parameterFault(given.getKey(), given.getValue()).stream())
        .findFirst();
  }

  /** Why one of these methods cannot run on a kind of graph, and which built-in methods can. */
  public Optional<String> graphObstacle(String name, boolean directed, boolean sequence) {
    Predicate<MethodCode> fits =
        code ->
            (!directed || code.takesDirectedGraphs()) && (!sequence || code.takesGraphSequences());
    if ((!directed && !sequence) || code(name).filter(fits).isPresent()) {
      return Optional.empty();
    }
    boolean byDirection = directed && code(name).filter(MethodCode::takesDirectedGraphs).isEmpty();
    return Optional.of(
        "%s needs %s; these methods can run on it: %s%s"
            .formatted(
                name,
                byDirection
                    ? "an undirected graph, but this one is directed"
                    : "a fixed graph, but this one is a sequence",
                String.join(", ", codes.stream().filter(fits).map(MethodCode::name).toList()),
                !ownNames().contains(name)
                    ? ""
                    : ". If yours can too, override "
                        + (byDirection ? "takesDirectedGraphs()" : "takesGraphSequences()")));
  }

  /** Makes a built-in method, for an agent that is named as in a generated graph. */
  public static Method create(Plan plan, LocalProblem problem, double[] start) {
    return BUILT_IN.make(plan, "agent-" + (plan.place().index() + 1), problem, start);
  }

  /** The method at round 0. Saving and restoring it covers the problem too. */
  public Method make(Plan plan, String agent, LocalProblem problem, double[] start) {
    if (plan.isMasked()) {
      throw new IllegalArgumentException("a masked plan needs masks");
    }
    String name = plan.method().name();
    Factory factory = NATIVE.get(name);
    Method method =
        factory != null
            ? factory.create(plan, problem, start)
            : PluginMethod.of(code(name).orElseThrow(), plan, agent, problem, start);
    if (method instanceof PaperMethod endless && plan.tolerance() > 0) {
      method = new WithTermination(plan, endless, problem);
    }
    return decorator.apply(
        plan.links().isReliable() ? method : new WithSimulatedLinks(plan, method));
  }
}
