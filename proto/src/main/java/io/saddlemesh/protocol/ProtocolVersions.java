package io.saddlemesh.protocol;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.ColumnCodes;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which versions of the protocol can share a run, and who must upgrade when they cannot. */
public final class ProtocolVersions {
  /** The protocol of release 0.1.0. */
  public static final int FIRST = 1;

  /** The protocol of release 0.2.0. */
  public static final int SECOND = 2;

  /** The protocol of release 0.3.0. */
  public static final int THIRD = 3;

  private static final Set<String> FIRST_LOSSES =
      Set.of("squared", "absolute", "quantile", "huber", "logistic", "hinge", "poisson");

  private ProtocolVersions() {}

  /**
   * The least protocol that an agent must speak to take part in such a run. A setting that older
   * agents would ignore or misread raises it here.
   */
  public static int needed(MethodSpec method, StopRule stop) {
    if (hasSolverFrames(method, stop.tolerance())
        || stop.isTimed()
        || MethodSpec.REPLACEABLE.contains(method.name())) {
      return THIRD;
    }
    Parameters original = method.spec().kind().original();
    boolean paper =
        method.spec().kind().equals(MethodSpec.PD) || method.spec().kind().equals(MethodSpec.NPD);
    boolean newerParameter =
        method
            .values()
            .present()
            .anyMatch(each -> !original.has(each) && !method.values().isDefault(each));
    return paper && !newerParameter ? FIRST : SECOND;
  }

  /** Whether neighbours send the frames of prox or of the stop rule, which each version changed. */
  private static boolean hasSolverFrames(MethodSpec method, double tolerance) {
    return method.spec().kind().equals(MethodSpec.PROX) || tolerance > 0;
  }

  /** The same for simulated links, which version 1 would ignore. */
  public static int needed(SimulatedLinks links) {
    return links.isReliable() ? FIRST : SECOND;
  }

  /**
   * The same for the layout that these offers gave. Version 1 knows one positive label and loose
   * spelling, and its checkpoints count the minus of two signed labels as positive. It knows no
   * weights, exposures, baselines or inference, and fewer losses.
   */
  public static int needed(Layout layout, Collection<Offer> offers) {
    Layout.Data data = layout.data();
    if (data == null) {
      return layout.program() == null ? FIRST : THIRD;
    }
    Coding coding = data.coding();
    boolean named =
        offers.stream()
            .anyMatch(
                offer -> offer.data() != null && !offer.data().coding().positives().isEmpty());
    boolean bySign = !named && Spelling.isPlusOf(coding.positiveName(), data.negative());
    boolean laterModel =
        !FIRST_LOSSES.contains(data.loss())
            || data.inference().isPresent()
            || !data.design().describing(Map.of(), ColumnCodes.NONE).equals(Design.NONE)
            || data.columns().stream().anyMatch(column -> column.baseline().isPresent());
    return laterModel || coding.positives().size() > 1 || coding.exactSpelling() || bySign
        ? SECOND
        : FIRST;
  }

  /** Whether this program knows what the messages of that version mean. */
  public static boolean isKnown(int protocol) {
    return protocol >= FIRST && protocol <= ToCoordinator.PROTOCOL;
  }

  /** Why the coordinator cannot take an agent that speaks {@code spoken}. */
  public static Optional<String> refusal(int spoken, int needed) {
    String speaks = "it speaks protocol version " + spoken;
    if (spoken > ToCoordinator.PROTOCOL) {
      return Optional.of(
          speaks
              + ", and the coordinator version "
              + ToCoordinator.PROTOCOL
              + upgrade("coordinator"));
    }
    if (spoken < needed) {
      return Optional.of(
          speaks + ", and this run's settings need version " + needed + upgrade("agent"));
    }
    return Optional.empty();
  }

  /**
   * Why an agent cannot take a plan from a coordinator that speaks {@code spoken}. A coordinator of
   * version 2 cannot tell agents of versions 2 and 3 apart, so it might give them one run.
   */
  public static Optional<String> refusal(int spoken, Plan plan) {
    return spoken < THIRD && hasSolverFrames(plan.method(), plan.tolerance())
        ? Optional.of(
            "this run's settings need protocol version "
                + THIRD
                + ", and the coordinator speaks version "
                + spoken
                + upgrade("coordinator"))
        : Optional.empty();
  }

  /**
   * Completes the refusal of a coordinator of version 1, which names the versions and no remedy.
   */
  public static String explain(String refusal) {
    return refusal.endsWith(", and the coordinator version " + FIRST)
        ? refusal + upgrade("coordinator")
        : refusal;
  }

  private static String upgrade(String party) {
    return "; the " + party + " must upgrade to a newer Saddlemesh";
  }
}
