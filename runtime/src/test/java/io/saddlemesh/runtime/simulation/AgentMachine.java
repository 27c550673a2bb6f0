package io.saddlemesh.runtime.simulation;

import io.saddlemesh.agent.node.AgentNode;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import java.util.Arrays;
import java.util.List;

/** Hosts the real {@link AgentNode}, at a new address after each start. */
final class AgentMachine extends Machine implements AgentHost {
  private final Cluster cluster;
  private final long[] laneFreeAt = new long[2];
  private AgentNode node;
  private long instance;
  AgentSettings settings;
  AgentOutput output = AgentOutput.NONE;
  SimulatedDisk disk;
  long computeNanos = 4 * World.MILLI;
  boolean listens = true;
  AgentExit exit;

  AgentMachine(Cluster cluster, AgentSettings settings) {
    super(cluster.world, cluster.network, settings.name());
    this.cluster = cluster;
    this.settings = settings;
    disk = new SimulatedDisk(world);
  }

  AgentNode node() {
    return node;
  }

  @Override
  void boot() {
    instance = world.random.nextLong();
    super.boot();
  }

  @Override
  void launch() {
    Arrays.fill(laneFreeAt, 0);
    node = new AgentNode(settings, this, disk, output);
    node.start();
  }

  @Override
  void tick() {
    node.tick();
  }

  @Override
  void guarded(Runnable task) {
    try {
      task.run();
    } catch (RunFailedException e) {
      node.fail(e);
    }
  }

  @Override
  List<SimulatedDisk> disks() {
    return List.of(disk);
  }

  @Override
  public long instance() {
    return instance;
  }

  @Override
  public String address() {
    return listens ? name + ":" + instance : "";
  }

  @Override
  public long nanos() {
    return world.now();
  }

  @Override
  public Link<ToCoordinator> dialCoordinator(Link.Listener<ToAgent> listener) {
    return network.dial(this, listener, cluster.coordinator, cluster.coordinator::accept);
  }

  @Override
  public Link<PeerMessage> dial(
      String neighbour, String address, Link.Listener<PeerMessage> listener) {
    AgentMachine far =
        cluster.agents.stream()
            .filter(each -> each.address().equals(address))
            .findAny()
            .orElse(null);
    return network.dial(this, listener, far, link -> far.node.accept(link));
  }

  @Override
  public void compute(Runnable work, Runnable then) {
    inLane(0, world.upTo(computeNanos), work, then);
  }

  @Override
  public void store(Runnable work, Runnable then) {
    inLane(1, world.upTo(60 * World.MILLI), work, then);
  }

  /** Overwrites the values, so that a method which kept them cannot end with the right bits. */
  @Override
  public void release(double[] values) {
    if (cluster.corruptsMessages) {
      Arrays.fill(values, Double.NaN);
    }
  }

  @Override
  public AgentLog log() {
    return line -> cluster.notes.add(name + ": " + line);
  }

  @Override
  public void exit(AgentExit last) {
    exit = last;
    exit();
  }

  /** Does the work halfway, so that the serial context goes on before and after it. */
  private void inLane(int lane, long nanos, Runnable work, Runnable then) {
    laneFreeAt[lane] = Math.max(laneFreeAt[lane], world.now()) + nanos;
    post(laneFreeAt[lane] - world.now() - nanos / 2, work);
    post(laneFreeAt[lane] - world.now(), then);
  }
}
