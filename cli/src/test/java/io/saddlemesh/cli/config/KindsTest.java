package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.cli.config.section.LocalProblemSpec;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.Values;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.graph.Topology;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.loss.Losses;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.oracle.ExtremeSubgradient;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.AddressTypes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every registered kind to the contract of its interface. Values are drawn from whatever its
 * parameters accept, so a new kind needs no line here.
 */
class KindsTest extends Fixture {
  /** The dimension, which is also the length of a generator's cost. */
  private static final int D = 3;

  private static final int DRAWS = 30;

  private final Random random = new Random(1);

  static List<Kind<Term>> terms() {
    return LocalProblemSpec.TERMS.all();
  }

  /** A term that dials a service has no mathematics of its own. */
  static Stream<Kind<Term>> localTerms() {
    return terms().stream()
        .filter(
            kind ->
                kind.parameters().all().stream()
                    .noneMatch(each -> each.type().equals(AddressTypes.DIALABLE)));
  }

  static List<Kind<Region>> sets() {
    return Sets.KINDS.all();
  }

  static List<Kind<Loss>> losses() {
    return Losses.ALL;
  }

  static List<Kind<MethodSpec.Traits>> methods() {
    return MethodSpec.KINDS.all();
  }

  @ParameterizedTest
  @MethodSource("localTerms")
  void aTermLiesAboveItsEpsilonSubgradients(Kind<Term> kind) throws IOException {
    for (int draw = 0; draw < DRAWS; draw++) {
      Term term = draw(kind).build(D);
      double[] x = vector(2);
      double budget = Math.pow(10, -(draw % 7));
      double[] g = new double[D];
      double epsilon = term.addSubgradient(x, budget, g);
      assertThat(epsilon).isBetween(0.0, term.spendsBudget() ? budget : 0);
      for (double size : new double[] {1e-3, 0.1, 1, 10}) {
        double[] step = vector(size);
        double minorant =
            term.value(x) + Vectors.dot(g, step) + term.modulus() / 2 * Vectors.dot(step, step);
        assertThat(term.value(Vectors.plus(x, 1, step))).isGreaterThan(minorant - epsilon - 1e-9);
      }
      double[] direction = direction();
      assertRecession(
          term.recession(direction).slope(), term.value(Vectors.times(1e8, direction)) / 1e8);
    }
  }

  /**
   * The true ε of g is the most that its plane lies above f, and a proximal step that is almost
   * free finds that point. Only a function that is straight on both sides may leave budget unspent.
   */
  @ParameterizedTest
  @MethodSource("localTerms")
  void anExtremeSubgradientIsValidAndUsesItsBudget(Kind<Term> kind) throws IOException {
    int spentAll = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      Spec<Term> spec = draw(kind);
      LocalProblem problem = LocalProblems.of(D, List.of(spec), List.of(), null);
      double[] x = draw % 5 == 0 ? new double[D] : vector(2);
      double[] u = direction();
      double budget = Math.pow(10, -(draw % 5));
      double[] g = new double[D];
      double epsilon = new ExtremeSubgradient(problem, x).spend(budget, u, g);
      assertThat(epsilon).isBetween(0.0, budget);

      ToDoubleFunction<double[]> excess =
          step -> problem.value(x) + Vectors.dot(g, step) - problem.value(Vectors.plus(x, 1, step));
      double[] farthest = problem.prox(Metric.scalar(D, 1e-4), Vectors.times(-1, g), x, 1e-9).x();
      assertThat(excess.applyAsDouble(Vectors.minus(farthest, x))).isLessThan(epsilon + 1e-8);
      double shown = 0;
      for (double t = 1e-4; t < 1e4; t *= 1.08) {
        for (double[] step : List.of(Vectors.times(t, u), Vectors.times(-t, u), vector(t))) {
          shown = Math.max(shown, excess.applyAsDouble(step));
        }
      }
      assertThat(shown).isLessThan(epsilon + 1e-8);
      shown = Math.max(shown, excess.applyAsDouble(Vectors.minus(farthest, x)));
      assertThat(shown)
          .as("the ε that g really has in %s", spec.values().texts())
          .isGreaterThan(0.9 * epsilon - 1e-3 * budget);
      if (epsilon < 0.999 * budget) {
        for (double t : new double[] {-1e3, 1e3}) {
          double[] y = Vectors.plus(x, t, u);
          double[] slope = new double[D];
          problem.subgradient(y, 0, slope);
          double error = problem.value(x) - problem.value(y) + t * Vectors.dot(slope, u);
          assertThat(error)
              .as("the ε of a distant subgradient")
              .isLessThan(epsilon + 1e-3 * budget);
        }
      } else {
        spentAll++;
      }
    }
    assertThat(spentAll > 0).isEqualTo(!kind.name().equals("linear"));
  }

  /** The solver sees only what the term describes, so its minimiser tests that description. */
  @ParameterizedTest
  @MethodSource("localTerms")
  void aTermDescribesItselfToTheSolver(Kind<Term> kind) throws IOException {
    for (int draw = 0; draw < DRAWS; draw++) {
      LocalProblem problem = LocalProblems.of(D, List.of(draw(kind)), List.of(), null);
      double[] centre = vector(2);
      double[] x = problem.prox(Metric.scalar(D, 1), new double[D], centre, 1e-9).x();
      double least = problem.value(x) + Vectors.squaredDistance(x, centre) / 2;
      for (int trial = 0; trial < 10; trial++) {
        double[] y = Vectors.plus(x, 1, vector(0.05));
        assertThat(problem.value(y) + Vectors.squaredDistance(y, centre) / 2)
            .isGreaterThan(least - 1e-6);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("sets")
  void aSetProjectsOnTheNearestPoint(Kind<Region> kind) throws IOException {
    for (int draw = 0; draw < DRAWS; draw++) {
      Spec<Region> spec = draw(kind);
      Region set = spec.build(D);
      double[] x = vector(3);
      double[] nearest = projected(set, x);
      double[] other = projected(set, vector(3));
      assertThat(projected(set, nearest)).containsExactly(nearest, within(1e-12));
      assertThat(Vectors.dot(Vectors.minus(x, nearest), Vectors.minus(other, nearest)))
          .isLessThan(1e-9);
      assertThat(Vectors.distance(x, other)).isLessThanOrEqualTo(set.reach(x) * (1 + 1e-12));
      LocalProblem described = LocalProblems.of(D, List.of(), List.of(spec), null);
      assertThat(described.prox(Metric.scalar(D, 1), new double[D], x, 0).x())
          .containsExactly(nearest, within(1e-6));
      double[] direction = direction();
      double[] far = Vectors.plus(nearest, 1e8, direction);
      assertThat(set.recession(direction).slope())
          .isEqualTo(
              Vectors.distance(far, projected(set, far)) < 1e-3 ? 0 : Double.POSITIVE_INFINITY);
    }
  }

  /** The conjugate is known exactly at a slope of the loss: it comes from the tangent there. */
  @ParameterizedTest
  @MethodSource("losses")
  void aLossHasItsSlopesAndFenchelGaps(Kind<Loss> kind) throws IOException {
    for (int draw = 0; draw < 10 * DRAWS; draw++) {
      Loss loss = draw(kind).build(D);
      double y = target(loss);
      double touch = 2 * random.nextGaussian();
      double z = touch + random.nextGaussian() * Math.pow(10, -(draw % 4));
      double alpha = loss.slope(touch, y);
      double height = loss.value(z, y) - loss.value(touch, y) - alpha * (z - touch);
      assertThat(height).as("the height above a tangent").isGreaterThan(-1e-9);
      assertThat(loss.gap(z, alpha, y)).as("gap").isBetween(height - 1e-9, 1.15 * height + 1e-9);
      assertThat(loss.curvature(z, y))
          .as("curvature")
          .isCloseTo((loss.slope(z + 1e-7, y) - loss.slope(z - 1e-7, y)) / 2e-7, within(1e-4));

      double u = 20 * random.nextGaussian();
      double q = Math.pow(10, 2 * random.nextDouble() - random.nextInt(5));
      double implicit = loss.implicitSlope(u, q, y, 50 * random.nextGaussian());
      assertThat(loss.gap(u - q * implicit, implicit, y))
          .as("the gap of implicitSlope")
          .isLessThan(1e-8 * (1 + Math.abs(implicit)));
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void aLossIsWhatItDeclares(Kind<Loss> kind) throws IOException {
    boolean separates = false;
    for (int draw = 0; draw < DRAWS; draw++) {
      Loss loss = draw(kind).build(D);
      double y = target(loss);
      double z = 3 * random.nextGaussian();
      assertThat(loss.value(z, y))
          .isGreaterThanOrEqualTo(loss.isNonnegative() ? 0 : -Double.MAX_VALUE);
      assertThat(loss.isKinked())
          .as("isKinked")
          .isEqualTo(loss.slope(y + 1e-12, y) - loss.slope(y - 1e-12, y) > 1e-3);
      if (loss.isPiecewiseQuadratic()) {
        assertThat(loss.value(y + 1e-3, y)).isCloseTo(5e-7, within(1e-12));
        assertThat(loss.curvature(z, y)).isIn(0.0, 1.0);
      }
      for (double dz : new double[] {-1, 1}) {
        assertRecession(loss.recession(dz, y), loss.value(1e8 * dz, y) / 1e8);
        boolean falling = loss.recession(dz, y) == 0 && dz * loss.slope(30 * dz, y) < 0;
        assertThat(loss.separationRate(dz, y) > 0).as("separationRate").isEqualTo(falling);
        separates |= falling;
      }
      assertThat(loss.prediction().ofScore().applyAsDouble(z)).isFinite();
    }
    assertThat(draw(kind).build(D).separationCause() != null)
        .as("separationCause")
        .isEqualTo(separates);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aMethodTakesTheExchangesThatItDeclares(Kind<MethodSpec.Traits> kind) throws IOException {
    MethodSpec spec = new MethodSpec(draw(kind));
    Topology topology = Topology.of(Graphs.path(4));
    Plan plan =
        RunSettings.of(Graphs.path(4), spec, new StopRule(0, 1))
            .plan(Layout.numbered(D), topology.place(0), topology::place);
    LocalProblem problem = LocalProblems.of(D, List.of(), List.of(), null);
    Method method = Methods.create(plan, problem, vector(1));
    assertThat(method.phases()).isEqualTo(spec.traits().phases().applyAsInt(3));
  }

  @Test
  void everyKindIsReadHashedAndInTheSchema() throws IOException {
    assertDeclared(LocalProblemSpec.TERMS, "agents: {a: {objective: %s}}");
    assertDeclared(Sets.KINDS, "agents: {a: {set: %s}}");
    assertDeclared(ModelSpec.KINDS, "model: %s");
    assertDeclared(MethodSpec.KINDS, "method: %s");
  }

  private <T> void assertDeclared(Kinds<T> kinds, String place) throws IOException {
    assertThat(kinds.names()).doesNotHaveDuplicates();
    for (Kind<T> kind : kinds.all()) {
      Spec<T> spec = draw(kind);
      Values values = spec.values();
      String yaml =
          values
              .present()
              .map(each -> each.key() + ": " + values.text(each))
              .collect(Collectors.joining(", ", "{" + kinds.selector() + ": " + kind + ", ", "}"));
      Spec<T> read = kinds.read(ConfigDocument.read(write("kind.yaml", yaml)).top().value());
      assertThat(text(read)).isEqualTo(text(spec));
      assertThat(hash(read)).as(yaml).isEqualTo(hash(spec));
      assertThat(SchemaTest.faults(FileKind.PROBLEM, PAIR + place.formatted(yaml)))
          .as("%s in the schema, which SchemaTest can rewrite", yaml)
          .isEmpty();
      assertThat(
              SchemaTest.faults(
                  FileKind.PROBLEM, PAIR + place.formatted("{other: 1, " + yaml.substring(1))))
          .isNotEmpty();
    }
  }

  private static byte[] hash(Spec<?> spec) {
    StateWriter out = new StateWriter();
    spec.values().hash(spec.kind().original(), out);
    return out.toBytes();
  }

  private static void assertRecession(double claimed, double farOut) {
    if (Double.isFinite(claimed)) {
      assertThat(claimed).as("recession").isCloseTo(farOut, within(1e-4));
    } else if (!Double.isNaN(claimed)) {
      assertThat(farOut).as("recession").isGreaterThan(100);
    }
  }

  /** Values for all parameters, which the kind accepts together. */
  private <T> Spec<T> draw(Kind<T> kind) throws IOException {
    BadInputException refusal = null;
    for (int attempt = 0; attempt < 1000; attempt++) {
      Map<String, String> texts = new HashMap<>();
      for (Parameter<?> parameter : kind.parameters().all()) {
        texts.put(parameter.key(), draw(parameter));
      }
      try {
        Spec<T> spec = kind.defaults().parse(texts);
        spec.build(D);
        return spec;
      } catch (BadInputException e) {
        refusal = e;
      }
    }
    throw new AssertionError("no values were found for " + kind, refusal);
  }

  private String draw(Parameter<?> parameter) throws IOException {
    double[] u = vector(1);
    double[][] semidefinite =
        Arrays.stream(u).mapToObj(entry -> Vectors.times(entry, u)).toArray(double[][]::new);
    List<String> texts =
        new ArrayList<>(
            List.of(
                "" + random.nextDouble(0.05, 0.95),
                "" + random.nextDouble(1, 2),
                "" + random.nextDouble(-2, 0),
                "2",
                Arrays.toString(vector(1)),
                Arrays.deepToString(semidefinite),
                Arrays.deepToString(new double[][] {vector(1), vector(1)}),
                "{scale: 2, power: 0.75}",
                "true",
                "false",
                "localhost:9"));
    for (JsonNode word : SchemaTest.parse(parameter.type().schema()).path("enum")) {
      texts.add(word.asText());
    }
    Collections.shuffle(texts, random);
    for (String text : texts) {
      try {
        return Parameters.of(parameter)
            .defaults()
            .parse(Map.of(parameter.key(), text))
            .text(parameter);
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(parameter.key());
      }
    }
    throw new AssertionError("no sample suits " + parameter.key() + "; add one for its type");
  }

  private double target(Loss loss) {
    return random
        .doubles(1000, -4, 4)
        .map(y -> random.nextBoolean() ? Math.rint(y) : y)
        .filter(loss.targets().accepts())
        .findFirst()
        .orElseThrow();
  }

  private static double[] projected(Region set, double[] x) {
    double[] nearest = x.clone();
    set.project(nearest);
    return nearest;
  }

  private double[] vector(double size) {
    return random.doubles(D, -size, size).toArray();
  }

  private double[] direction() {
    double[] direction = vector(1);
    return Vectors.times(1 / Vectors.norm(direction), direction);
  }
}
