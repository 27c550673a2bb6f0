package io.saddlemesh.coordinator.clock.run;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.View;
import io.saddlemesh.coordinator.result.CoefficientsFile;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.StudyFiles;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.settings.SettingsHash;
import io.saddlemesh.coordinator.trace.DivergenceCheck;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.TraceRule;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.storage.Checkpoints;
import io.saddlemesh.storage.Folder;
import io.saddlemesh.storage.SealedFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator's files: its checkpoints, which say how long the trace was at each round, and the
 * result. Its memory holds nothing that these cannot bring back.
 */
public final class RunStore {
  /** The file that marks a run whose result is written, and whose agents may not know yet. */
  private static final String CLOSING = "closing";

  /**
   * How every checkpoint begins. The timeline follows, and in later releases the metric, the view
   * and the growth.
   */
  private record Head(String settingsHash, TraceFile.Position position, List<Fingerprint> agents) {}

  private record Fingerprint(String agent, String hash) {}

  private final Folder out;
  private final Folder state;
  private final Checkpoints checkpoints;
  private final String settingsHash;
  private final List<String> names;
  private final List<String> damage = new ArrayList<>();
  private final NavigableMap<Long, TraceFile.Position> positions = new TreeMap<>();
  private final Map<String, String> fingerprints = new HashMap<>();
  private long run;
  private DivergenceCheck growth = new DivergenceCheck();
  private boolean sameSettings = true;
  private boolean startedOver;
  private @Nullable StateReader savedTimeline;
  private @Nullable MetricKind metric;
  private View view = View.FIRST;
  private boolean viewIsNew;

  /** Reads what an earlier coordinator left in the folders, and changes nothing. */
  public RunStore(Folder out, Folder state, RunSettings settings) {
    this.out = out;
    this.state = state;
    checkpoints = new Checkpoints(state);
    settingsHash = SettingsHash.of(settings);
    names = settings.graph().names();
    for (Checkpoints.Entry entry : checkpoints.read(damage::add)) {
      StateReader in = new StateReader(entry.state());
      run = entry.run();
      Head head = in.getRecord(Head.class);
      sameSettings = head.settingsHash().equals(settingsHash);
      positions.put(entry.round(), head.position());
      head.agents().forEach(known -> fingerprints.put(known.agent(), known.hash()));
      savedTimeline = in;
    }
  }

  /** Whether there is a run to go on with. */
  public boolean holdsRun() {
    return !positions.isEmpty();
  }

  /** Whether that run has the same graph, method, tolerance and trace settings. */
  public boolean hasSameSettings() {
    return sameSettings;
  }

  public long newestRound() {
    return holdsRun() ? positions.lastKey() : 0;
  }

  /**
   * Whether the agent's problem is the one that the run began with. A masked run knows no
   * fingerprints, and each agent checks that itself.
   */
  public boolean accepts(String agent, String fingerprint) {
    String known = fingerprints.getOrDefault(agent, "");
    return known.isEmpty() || known.equals(fingerprint);
  }

  /** Whether the run has ended, and only the shutdown handshake was cut off. */
  public boolean isClosing() {
    return closing().isPresent();
  }

  /** Forgets the run, and keeps its trace and result. */
  public void clear() {
    checkpoints.clearAll();
    state.delete(CLOSING);
    positions.clear();
    fingerprints.clear();
    sameSettings = true;
    savedTimeline = null;
    metric = null;
    growth = new DivergenceCheck();
    view = View.FIRST;
  }

  /** Forgets a run that has no checkpoint beyond round 0, so that its problem may have changed. */
  public void startOver() {
    clear();
    startedOver = true;
  }

  /** Why the first generation is a recovery; empty for a new run. */
  public String restartCause() {
    if (startedOver) {
      return "the run had stopped before its first checkpoint";
    }
    return holdsRun() ? "the run was started again" : "";
  }

  public List<String> damage() {
    return damage;
  }

  public long run(LongSupplier newRun) {
    if (!holdsRun()) {
      run = newRun.getAsLong();
    }
    return run;
  }

  public void restore(RunTimeline into) {
    if (savedTimeline != null) {
      into.restore(savedTimeline.getRecord(RunTimeline.Saved.class));
      metric = savedTimeline.hasRemaining() ? MetricKind.valueOf(savedTimeline.getString()) : null;
      view = savedTimeline.hasRemaining() ? savedTimeline.getRecord(View.class) : View.FIRST;
      if (savedTimeline.hasRemaining()) {
        growth.restore(savedTimeline);
      }
      savedTimeline = null;
    }
  }

  /** The agents of the given graph, absent or not. */
  public List<String> names() {
    return names;
  }

  public DivergenceCheck growth() {
    return growth;
  }

  public View view() {
    return view;
  }

  /** Sets the view of the next generation, which {@link #begin} saves if it is new. */
  public void setView(View next) {
    viewIsNew = next.id() != view.id();
    view = next;
  }

  /**
   * Fixes the metric, on which the agents' checkpoints depend: a new run or a changed graph takes
   * {@code chosen}, and a stored run keeps its own.
   *
   * @param unnamed the metric of a stored run whose checkpoints name none
   */
  public MetricKind fixMetric(MetricKind chosen, MetricKind unnamed, boolean graphChanged) {
    if (metric == null || graphChanged) {
      metric = holdsRun() && !graphChanged ? unnamed : chosen;
    }
    return metric;
  }

  /** The newest round that all agents hold and the trace is whole up to; 0 if there is none. */
  public long newestUsable(Predicate<Long> heldByAll) {
    for (Map.Entry<Long, TraceFile.Position> entry : positions.descendingMap().entrySet()) {
      if (heldByAll.test(entry.getKey()) && TraceFile.holds(out, entry.getValue())) {
        return entry.getKey();
      }
    }
    return 0;
  }

  /** Begins a generation: fixes the agents' problems, and opens the trace behind the round. */
  public TraceFile begin(
      long round, List<AgentRecord> agents, Layout layout, TraceRule rule, RunTimeline timeline) {
    agents.forEach(agent -> fingerprints.put(agent.name, agent.registered().fingerprint()));
    if (round == 0 || viewIsNew) {
      checkpoint(round, positions.getOrDefault(round, TraceFile.Position.START), 0, timeline);
    }
    if (viewIsNew) {
      // A restart takes its view from the newest checkpoint.
      positions.tailMap(round, false).keySet().forEach(later -> checkpoints.delete(run, later));
      positions.tailMap(round, false).clear();
    }
    StudyFiles.delete(out);
    out.delete(ResultFile.NAME);
    out.delete(ResultFile.REPORT_NAME);
    out.delete(CoefficientsFile.NAME);
    TraceFile file =
        new TraceFile(out, names, layout, rule.vectors(), requireNonNull(positions.get(round)));
    Set<String> present = agents.stream().map(agent -> agent.name).collect(Collectors.toSet());
    IntStream.range(0, names.size())
        .filter(i -> !present.contains(names.get(i)))
        .forEach(file::markAbsent);
    return file;
  }

  public void checkpoint(
      long round, TraceFile.Position position, long keepFrom, RunTimeline timeline) {
    List<Fingerprint> agents =
        names.stream()
            .map(name -> new Fingerprint(name, fingerprints.getOrDefault(name, "")))
            .toList();
    StateWriter content = new StateWriter();
    content.putRecord(new Head(settingsHash, position, agents));
    content.putRecord(timeline.saved());
    content.putString(requireNonNull(metric).name());
    content.putRecord(view);
    growth.save(content);
    checkpoints.write(run, round, content.toBytes());
    checkpoints.prune(run, keepFrom);
    positions.put(round, position);
    positions.headMap(keepFrom).clear();
  }

  /** Writes the result, such that a restart at any point either ends the run or goes on with it. */
  public void publish(RunResult result, Map<String, String> inputs) {
    Map<String, String> hashes = new HashMap<>(inputs);
    result
        .settings()
        .graph()
        .names()
        .forEach(name -> hashes.put("agent " + name, fingerprints.getOrDefault(name, "")));
    hashes.values().removeIf(String::isEmpty);
    CoefficientsFile.publish(result, out);
    StudyFiles.publish(result.analyses(), out);
    String draft = out.draft(ResultFile.NAME, stream -> ResultFile.write(result, hashes, stream));
    if (!result.status().isCutShort()) {
      StateWriter content = new StateWriter();
      content.putString(result.status().name());
      content.putString(result.explanation());
      content.putRecord(result.caveats());
      SealedFile.write(state, CLOSING, content.toBytes());
    }
    out.rename(draft, ResultFile.NAME);
  }

  /** The end of a run whose shutdown handshake was cut off. */
  public Optional<ToAgent.Close> closing() {
    return SealedFile.read(state, CLOSING)
        .map(StateReader::new)
        .map(
            in ->
                new ToAgent.Close(
                    run, Status.valueOf(in.getString()), in.getString(), caveats(in)));
  }

  private static Caveats caveats(StateReader in) {
    return in.hasRemaining() ? in.getRecord(Caveats.class) : Caveats.NONE;
  }

  /** Puts a result in place that a crash left as a draft. */
  public void finishPublishing() {
    if (out.list().contains(Folder.draftOf(ResultFile.NAME))) {
      out.rename(Folder.draftOf(ResultFile.NAME), ResultFile.NAME);
    }
  }

  public void closed(Status status) {
    if (!status.isResumable()) {
      checkpoints.clearAll();
    }
    state.delete(CLOSING);
  }
}
