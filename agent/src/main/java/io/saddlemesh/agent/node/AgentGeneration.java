package io.saddlemesh.agent.node;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.program.ProgramMethod;
import io.saddlemesh.agent.method.prox.Prox;
import io.saddlemesh.agent.method.study.StudyMethod;
import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.agent.node.link.ActivityMeter;
import io.saddlemesh.agent.node.link.CoordinatorLink;
import io.saddlemesh.agent.node.link.LinkAcceptor;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Verdict;
import io.saddlemesh.storage.Checkpoints;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An agent's part in one generation, from its announcement to the next one or the end. */
final class AgentGeneration implements RoundLoop.Session {
  /** What a generation needs from its agent. */
  interface Owner {
    /** Ends the run, for a fault that may hold anything. */
    void fail(Throwable fault);

    /** Ends the run, for a cause that the organiser may hear. */
    void refuse(String cause);
  }

  private record Prepared(Runnable release, MethodDriver driver, ActivityMeter meter) {}

  private final AgentSettings settings;
  private final AgentHost host;
  private final Checkpoints checkpoints;
  private final LinkAcceptor acceptor;
  private final CoordinatorLink coordinator;
  private final AuditLog audit;
  private final Owner owner;
  private final boolean masked;
  private final int coordinatorProtocol;
  private final PeerMessage.Hello hello;
  private final NavigableMap<Long, SavedState> stored = new TreeMap<>();
  private final List<ToAgent.Grant> earlyGrants = new ArrayList<>();

  private @Nullable RoundLoop loop;
  private @Nullable Runnable release;
  private @Nullable MaskKeyExchange keys;
  private List<String> startWarnings = List.of();
  private long view;
  private boolean preparing;
  private boolean closed;

  AgentGeneration(
      AgentSettings settings,
      AgentHost host,
      Checkpoints checkpoints,
      LinkAcceptor acceptor,
      CoordinatorLink coordinator,
      AuditLog audit,
      Owner owner,
      ToAgent.NewGeneration announcement) {
    this.settings = settings;
    this.host = host;
    this.checkpoints = checkpoints;
    this.acceptor = acceptor;
    this.coordinator = coordinator;
    this.audit = audit;
    this.owner = owner;
    masked = announcement.privacy() == Privacy.MASKED;
    view = announcement.view();
    coordinatorProtocol = announcement.protocol();
    hello = new PeerMessage.Hello(settings.name(), announcement.run(), announcement.generation());
  }

  /**
   * Lists the stored checkpoints for the coordinator, behind any checkpoint that is still being
   * written.
   */
  void listCheckpoints() {
    record Found(
        List<Checkpoints.Entry> entries, boolean otherRuns, @Nullable MaskKeyExchange keys) {}
    List<String> damage = new ArrayList<>();
    BackgroundTask.run(
        host::store,
        () ->
            new Found(
                checkpoints.read(hello.run(), damage::add),
                checkpoints.holdsOtherRuns(hello.run()),
                masked
                    ? new MaskKeyExchange(hello, settings.party().contributes(), host.signer())
                    : null),
        found -> {
          damage.forEach(host.log()::warn);
          found
              .entries()
              .forEach(entry -> stored.put(entry.round(), SavedState.read(entry.state())));
          List<Long> rounds =
              stored.entrySet().stream()
                  .filter(each -> each.getValue().view() == view)
                  .map(Map.Entry::getKey)
                  .toList();
          keys = found.keys();
          if (!closed && masked && !stored.values().stream().allMatch(this::isOfSameProblem)) {
            owner.refuse(
                "its data or model have changed since the run began, so its checkpoints do not apply; put them back, or start the coordinator with an empty --out folder");
          }
          send(
              new ToCoordinator.CheckpointList(
                  hello.generation(), rounds, found.otherRuns(), keys == null ? null : keys.own()));
        },
        this::fail);
  }

  private boolean isOfSameProblem(SavedState state) {
    return state.fingerprint().equals(settings.party().fingerprint());
  }

  /** Begins the rounds, or refuses the plan, and says whether it has begun. */
  boolean start(ToAgent.Start start) {
    audit.asked(hello, start.plan().layout().study());
    try {
      audit.accepted(hello, start, check(start));
    } catch (BadInputException e) {
      owner.refuse(FailureMessages.describe(e));
      return false;
    }
    announce(start);
    boolean resumes = start.round() > 0 && start.view() == view;
    SavedState state =
        resumes ? requireNonNull(stored.get(start.round()), "the checkpoint asked for") : null;
    // Every method converges from any start, so the agents' estimates need not be of one round.
    double[] warm =
        resumes || start.round() == 0 || stored.isEmpty()
            ? new double[0]
            : stored.lastEntry().getValue().x();
    view = start.view();
    stored.clear();
    preparing = true;
    BackgroundTask.run(
        host::compute, () -> prepare(start, state, warm), ready -> begin(start, ready), this::fail);
    return true;
  }

  private void announce(ToAgent.Start start) {
    List<String> names =
        start.plan().place().neighbours().stream().map(Place.Neighbour::name).toList();
    String method = (masked ? "masked " : "") + start.plan().method().name();
    String company = names.isEmpty() ? " alone" : " with " + Text.list(names, 6);
    host.log().info("running " + method + " from round " + Text.grouped(start.round()) + company);
    if (!start.coverage().isEmpty()) {
      host.log().warn(Notes.warning(start.coverage()));
    }
    List<String> told = new ArrayList<>(start.warnings());
    if (masked && host.signer() == null) {
      told.add(MaskingRules.UNSIGNED);
    }
    told.forEach(warning -> host.log().info(Notes.warning(warning)));
    told.add(start.coverage());
    startWarnings = told;
  }

  /** The party's own warnings, then those of the start, and those of any verdict. */
  List<String> warnings() {
    Verdict verdict = verdict();
    return Notes.union(
        List.of(
            settings.party().warnings(),
            startWarnings,
            verdict == null ? List.of() : verdict.warnings()));
  }

  /** Returns the sites with whom masks are shared. */
  private List<AuditLog.Linked> check(ToAgent.Start start) {
    Optional<String> violation =
        ProtocolVersions.refusal(coordinatorProtocol, start.plan())
            .or(() -> settings.refusal(start));
    if (violation.isPresent()) {
      throw new BadInputException(violation.get());
    }
    if (start.plan().isMasked() != masked) {
      throw new BadInputException("the plan's privacy is not that which was announced");
    }
    return masked
        ? requireNonNull(keys).verify(start.plan(), start.root(), start.keys())
        : List.of();
  }

  void grant(ToAgent.Grant grant) {
    if (loop == null) {
      earlyGrants.add(grant);
    } else {
      loop.grant(grant);
    }
  }

  void evaluate(double[] x) {
    if (loop != null) {
      loop.evaluate(x);
    }
  }

  @Nullable Verdict verdict() {
    return loop == null ? null : loop.verdict();
  }

  void tick() {
    if (loop != null) {
      loop.tick();
    }
  }

  void report() {
    if (loop != null) {
      loop.report();
    } else {
      Activity activity = new ActivityMeter(masked).activity(preparing, isReceiving(), Map.of());
      send(new ToCoordinator.Report(hello.generation(), -1, List.of(), activity, List.of()));
    }
  }

  void close(String why) {
    closed = true;
    acceptor.serve(null);
    if (loop != null) {
      loop.close(why);
    }
    if (release != null) {
      host.compute(release, () -> {});
    }
  }

  @Override
  public void send(ToCoordinator message) {
    if (!closed) {
      coordinator.send(message);
    }
  }

  @Override
  public void checkpoint(long round, long keepFrom, double[] x, Stateful... parts) {
    byte[] state = SavedState.write(view, x, masked ? settings.party().fingerprint() : "", parts);
    BackgroundTask.run(
        host::store,
        () -> {
          checkpoints.write(hello.run(), round, state);
          checkpoints.prune(hello.run(), keepFrom);
          return new ToCoordinator.Saved(hello.generation(), round);
        },
        this::send,
        this::fail);
  }

  @Override
  public void finish(Evaluation evaluation, @Nullable ProgramSolution solution) {
    ToCoordinator evaluated = new ToCoordinator.Evaluated(hello.generation(), evaluation);
    if (solution == null) {
      send(evaluated);
      return;
    }
    List<String> warnings = warnings();
    BackgroundTask.run(
        host::store,
        () -> settings.party().keep(solution, warnings),
        line -> {
          if (!line.isEmpty()) {
            host.log().warn(line);
          }
          send(evaluated);
        },
        this::fail);
  }

  @Override
  public boolean isReceiving() {
    return coordinator.isReceiving();
  }

  @Override
  public void fail(Throwable fault) {
    if (!closed) {
      owner.fail(fault);
    }
  }

  private Prepared prepare(ToAgent.Start start, @Nullable SavedState state, double[] warm) {
    Plan plan = start.plan();
    Party party = settings.party();
    if (plan.layout().study() != null) {
      PairwiseMasks masks =
          masked ? requireNonNull(keys).masks(plan, start.root(), start.keys()) : null;
      StudyTable table = requireNonNull(party.studyTable());
      return resume(
          new StudyMethod(plan, settings.name(), table, masks, host.log()::warn),
          () -> {},
          start,
          state);
    }
    if (plan.layout().program() != null) {
      return resume(new ProgramMethod(plan, party.programPart()), () -> {}, start, state);
    }
    LocalProblem made =
        party.problem(plan.layout(), plan.place().graph().agents(), audit::callingOracle);
    int dimension = plan.layout().dimension();
    try {
      Method method =
          masked
              ? Prox.masked(
                  plan, made, requireNonNull(keys).masks(plan, start.root(), start.keys()))
              : settings
                  .methods()
                  .make(
                      plan,
                      settings.name(),
                      made,
                      warm.length == dimension ? warm : party.start(dimension));
      return resume(method, made::close, start, state);
    } catch (RuntimeException e) {
      made.close();
      throw e;
    }
  }

  private Prepared resume(
      Method method, Runnable release, ToAgent.Start start, @Nullable SavedState state) {
    ActivityMeter meter = new ActivityMeter(masked);
    if (state != null) {
      meter.restore(state.rest());
      method.restore(state.rest());
    }
    return new Prepared(release, new MethodDriver(method, start.trace(), start.round()), meter);
  }

  private void begin(ToAgent.Start start, Prepared ready) {
    if (closed) {
      host.compute(ready.release(), () -> {});
      return;
    }
    release = ready.release();
    host.limitFrames(ready.driver().method().longestMessage());
    RoundLoop begun = new RoundLoop(host, audit, this, hello, start, ready.driver(), ready.meter());
    loop = begun;
    acceptor.serve(begun.open());
    earlyGrants.forEach(begun::grant);
  }
}
