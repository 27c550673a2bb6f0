package io.saddlemesh.optim.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A DC power flow in two to five areas, as a textbook writes it: in MW, with free angles and one
 * reference bus. Each area is a ring of buses with some chords, and shares its tie lines' flows and
 * the angles at their far ends.
 */
public final class RandomPowerFlow {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final SplittableRandom random;
  private final List<Area> areas = new ArrayList<>();
  private final Map<String, double[]> limits = new HashMap<>();
  private final Set<String> shared = new LinkedHashSet<>();
  private int lines;

  private record Bus(int area, int number) {
    String angle() {
      return "angle_" + area + "_" + number;
    }
  }

  private record Area(List<Map<String, Double>> balances, List<Map<String, Double>> lines) {}

  public RandomPowerFlow(int seed) {
    random = new SplittableRandom(seed);
    for (int count = random.nextInt(2, 6); areas.size() < count; ) {
      addArea(areas.size(), random.nextInt(4, 16));
    }
    for (int area = 1; area < areas.size(); area++) {
      for (int ties = random.nextInt(1, 4); ties > 0; ties--) {
        addLine(anyBus(random.nextInt(area)), anyBus(area));
      }
    }
    limits.put(new Bus(0, 0).angle(), new double[] {0, 0, 0});
  }

  private double oneOf(double... values) {
    return values[random.nextInt(values.length)];
  }

  private Bus anyBus(int area) {
    return new Bus(area, random.nextInt(areas.get(area).balances.size()));
  }

  private void addArea(int area, int buses) {
    areas.add(new Area(new ArrayList<>(), new ArrayList<>()));
    for (int bus = 0; bus < buses; bus++) {
      Map<String, Double> balance = new TreeMap<>();
      areas.get(area).balances.add(balance);
      if (random.nextInt(4) > 0) {
        String unit = "unit_" + area + "_" + bus;
        balance.put(unit, 1.0);
        limits.put(unit, new double[] {random.nextInt(10, 60), 0, oneOf(155, 200, 350)});
      }
    }
    for (int bus = 0; bus < buses; bus++) {
      addLine(new Bus(area, bus), new Bus(area, (bus + 1) % buses));
      if (random.nextInt(4) == 0) {
        addLine(new Bus(area, bus), new Bus(area, (bus + 2) % buses));
      }
    }
  }

  private void addLine(Bus from, Bus to) {
    String flow = "flow_" + lines++;
    double susceptance = oneOf(800, 1200, 2000, 4000);
    double rating = oneOf(175, 500);
    limits.put(flow, new double[] {0, -rating, rating});
    areas
        .get(from.area)
        .lines
        .add(new TreeMap<>(Map.of(flow, 1.0, from.angle(), -susceptance, to.angle(), susceptance)));
    areas.get(from.area).balances.get(from.number).put(flow, -1.0);
    areas.get(to.area).balances.get(to.number).put(flow, 1.0);
    if (from.area != to.area) {
      shared.addAll(List.of(flow, to.angle()));
    }
  }

  public List<String> shared() {
    return List.copyOf(shared);
  }

  /** The areas' programmes, with new loads at each call. */
  public List<ProgramPart> parts() {
    return areas.stream().map(this::part).toList();
  }

  private ProgramPart part(Area area) {
    Set<String> sorted = new TreeSet<>();
    Stream.concat(area.balances.stream(), area.lines.stream())
        .forEach(row -> sorted.addAll(row.keySet()));
    List<String> names = List.copyOf(sorted);
    List<QuadraticProgram.Variable> variables = new ArrayList<>();
    for (String name : names) {
      double[] own = limits.getOrDefault(name, new double[] {0, -NONE, NONE});
      variables.add(new QuadraticProgram.Variable(name, own[0], own[1], own[2], 0));
    }
    List<QuadraticProgram.Row> rows = new ArrayList<>();
    area.lines.forEach(line -> rows.add(equation(rows.size(), line, 0, names)));
    area.balances.forEach(bus -> rows.add(equation(rows.size(), bus, random.nextInt(151), names)));
    sorted.retainAll(shared);
    return new ProgramPart(
        new QuadraticProgram(false, 0, variables, List.of(), rows), sorted, Set.of());
  }

  private static QuadraticProgram.Row equation(
      int number, Map<String, Double> terms, double rightSide, List<String> names) {
    return new QuadraticProgram.Row(
        "row_" + number,
        terms.keySet().stream().mapToInt(names::indexOf).toArray(),
        terms.values().stream().mapToDouble(value -> value).toArray(),
        rightSide,
        rightSide,
        0);
  }
}
