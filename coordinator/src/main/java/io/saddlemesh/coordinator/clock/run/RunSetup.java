package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.coordinator.result.SaddlePoint;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.storage.NoFolder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a coordinator needs, wherever it runs.
 *
 * @param inputs the SHA-256 of each input, by its name
 * @param notes on the organiser's own files. Their warnings go into its result, and to no agent
 * @param saddlePoint for the result's Δ; null unless one process holds all agents' problems
 */
public record RunSetup(
    RunSettings settings,
    Map<String, String> inputs,
    RunStore store,
    RunObserver observer,
    List<String> notes,
    @Nullable SaddlePoint saddlePoint) {
  public RunSetup(
      RunSettings settings,
      Map<String, String> inputs,
      RunStore store,
      RunObserver observer,
      List<String> notes) {
    this(settings, inputs, store, observer, notes, null);
  }

  public RunSetup(
      RunSettings settings, Map<String, String> inputs, RunStore store, RunObserver observer) {
    this(settings, inputs, store, observer, List.of());
  }

  /** A run that writes no file and that nobody watches. */
  public static RunSetup unrecorded(RunSettings settings) {
    RunStore store = new RunStore(new NoFolder(), new NoFolder(), settings);
    return new RunSetup(settings, Map.of(), store, RunObserver.NONE);
  }
}
