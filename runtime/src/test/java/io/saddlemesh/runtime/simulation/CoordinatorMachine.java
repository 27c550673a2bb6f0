package io.saddlemesh.runtime.simulation;

import io.saddlemesh.coordinator.clock.Coordinator;
import io.saddlemesh.coordinator.clock.run.CoordinatorHost;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import java.util.List;
import java.util.Map;

/** Hosts the real {@link Coordinator}. */
final class CoordinatorMachine extends Machine implements CoordinatorHost, RunObserver {
  private final Cluster cluster;
  private final SimulatedDisk state;
  private Coordinator coordinator;
  RunSettings settings;
  SimulatedDisk out;
  RunOutcome outcome;
  Progress progress;

  CoordinatorMachine(Cluster cluster, RunSettings settings) {
    super(cluster.world, cluster.network, "coordinator");
    this.cluster = cluster;
    this.settings = settings;
    out = new SimulatedDisk(world);
    state = new SimulatedDisk(world);
  }

  Link.Listener<ToCoordinator> accept(Link<ToAgent> link) {
    return coordinator.accept(link);
  }

  void interrupt() {
    post(0, () -> coordinator.interrupt());
  }

  /** Whether the result is written, after which the agents exit and nothing can be redone. */
  boolean hasPublished() {
    return out.list().stream().anyMatch(file -> file.contains(ResultFile.NAME));
  }

  @Override
  void launch() {
    RunStore store = new RunStore(out, state, settings);
    if (outcome == null && out.list().contains(ResultFile.NAME) && !store.isClosing()) {
      exit(); // The process died after its last act, and the command would refuse to go on.
    } else {
      coordinator = new Coordinator(new RunSetup(settings, Map.of(), store, this), this);
    }
  }

  @Override
  void tick() {
    coordinator.tick();
  }

  @Override
  List<SimulatedDisk> disks() {
    return List.of(state, out);
  }

  @Override
  public long nanos() {
    return world.now();
  }

  @Override
  public long newRun() {
    return world.random.nextLong();
  }

  @Override
  public void note(String line) {
    cluster.notes.add(line);
  }

  @Override
  public void progress(Progress latest) {
    progress = latest;
  }

  @Override
  public void exit(RunOutcome last) {
    outcome = last;
    exit();
  }
}
