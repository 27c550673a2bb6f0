package io.saddlemesh.optim.set;

import io.saddlemesh.api.function.ConvexSet;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Kinds;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.InteriorPoint;
import java.util.ArrayList;
import java.util.List;

/** The sets that a file can name, and how several become one region. */
public final class Sets {
  public static final Kinds<Region> KINDS =
      new Kinds<>(
          "kind",
          List.of(Box.KIND, Ball.KIND, L1Ball.KIND, Halfspace.KIND, Affine.KIND, Simplex.KIND),
          null);

  private Sets() {}

  /** A set written in Java. */
  public static Spec<Region> custom(ConvexSet set) {
    return Kind.<Region>of("custom", "the set", (values, d) -> new CustomRegion(set)).defaults();
  }

  /**
   * Checks an agent's sets.
   *
   * @param dimension 0 if it is not known yet
   * @throws BadInputException if one is malformed or empty, or if they have no point in common
   */
  public static void check(List<Spec<Region>> specs, int dimension) {
    int d = dimension;
    for (Spec<Region> spec : specs) {
      d = d > 0 ? d : spec.dimension();
    }
    if (d > 0) {
      of(specs, d);
    } else {
      // Whether sets meet can depend on the dimension.
      for (Spec<Region> spec : specs) {
        spec.build(1);
      }
    }
  }

  /** Makes the intersection of some sets, with the checks of {@link #check}. */
  public static Region of(List<Spec<Region>> specs, int d) {
    List<Region> parts = new ArrayList<>();
    for (Spec<Region> spec : specs) {
      parts.add(spec.build(d));
    }
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Intersection all = new Intersection(parts, d);
    // The projection can fail on variables of very different sizes.
    ConicProgram program = new ConicProgram(d);
    if (!all.find(new double[d]) && !(all.addTo(program) && InteriorPoint.isFeasible(program))) {
      throw new BadInputException("the agent's own sets do not meet: no point lies in all of them");
    }
    return all;
  }
}
