package io.saddlemesh.coordinator.settings;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.protocol.plan.MethodSpec;
import java.util.List;
import java.util.Optional;

/**
 * Hashes the settings that the iterates and the trace depend on. Checkpoints hold this hash, so
 * what goes into it cannot change without a new checkpoint version.
 */
public final class SettingsHash {
  private SettingsHash() {}

  public static String of(RunSettings settings) {
    StateWriter out = new StateWriter();
    settings.graph().names().forEach(out::putString);
    settings.graph().edges().forEach(edge -> put(edge, out));
    for (List<Graph.Edge> arcs : settings.graph().sequence().graphs()) {
      out.putString("arcs " + arcs.size());
      arcs.forEach(arc -> put(arc, out));
    }
    MethodSpec method = settings.method();
    out.putString(method.name());
    method.values().hash(method.spec().kind().original(), out);
    out.putDouble(settings.stop().tolerance());
    out.putString(String.valueOf(settings.traceVectors()));
    out.putLong(settings.traceEvery());
    settings.values().hashOthers(RunSettings.FIXED, out);
    Optional.ofNullable(settings.graph().root()).ifPresent(root -> out.putString("root " + root));
    return Hashes.of(out.toBytes());
  }

  private static void put(Graph.Edge edge, StateWriter out) {
    out.putInt(edge.from());
    out.putInt(edge.to());
    out.putDouble(edge.weight());
  }
}
