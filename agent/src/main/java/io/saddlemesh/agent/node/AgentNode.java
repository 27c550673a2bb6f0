package io.saddlemesh.agent.node;

import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentHost;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.agent.node.link.CoordinatorLink;
import io.saddlemesh.agent.node.link.LinkAcceptor;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Notes;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import io.saddlemesh.storage.Checkpoints;
import io.saddlemesh.storage.Folder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An agent, as a state machine that its {@link AgentHost} drives from one serial context. It has no
 * thread, socket or timer of its own, so the same code runs in every mode and under simulation.
 */
public final class AgentNode implements AgentGeneration.Owner {
  private final AgentSettings settings;
  private final AgentHost host;
  private final AgentOutput output;
  private final AuditLog audit;
  private final Offer offer;
  private final Checkpoints checkpoints;
  private final LinkAcceptor acceptor = new LinkAcceptor();
  private final CoordinatorLink coordinator;
  private final OneRunRule oneRun = new OneRunRule();

  private @Nullable AgentGeneration generation;

  /** Until a run is known to be plain, the agent is as discreet as in a masked one. */
  private Privacy privacy = Privacy.MASKED;

  private long run;
  private long latestGeneration;
  private Layout layout = Layout.numbered(0);
  private String coverage = "";
  private String root = "";
  private List<String> warnings;
  private double[] answer = new double[0];
  private @Nullable Verdict verdict;
  private List<SolverAttempt> solvers = List.of();
  private boolean owesResult;
  private long ticks;
  private boolean done;

  public AgentNode(AgentSettings settings, AgentHost host, Folder state) {
    this(settings, host, state, AgentOutput.NONE);
  }

  public AgentNode(AgentSettings settings, AgentHost host, Folder state, AgentOutput output) {
    this.output = output;
    this.settings = settings;
    this.host = host;
    audit = new AuditLog(output);
    offer = settings.party().offer();
    warnings = settings.party().warnings();
    checkpoints = new Checkpoints(state);
    coordinator = new CoordinatorLink(host, audit, this::opening, this::onMessage);
  }

  public void start() {
    audit.started(settings.name());
    coordinator.dial();
  }

  /** Takes a link that someone dialled. The transport vouches for the name in its hello. */
  public Link.Listener<PeerMessage> accept(Link<PeerMessage> link) {
    Link.Listener<PeerMessage> listener = acceptor.accept(link);
    if (done) {
      acceptor.close("the agent has exited");
    }
    return listener;
  }

  /** To be called every {@link Ticks#MILLIS}, without catching up on ticks that were missed. */
  public void tick() {
    if (done) {
      return;
    }
    audit.tick();
    coordinator.tick();
    acceptor.tick();
    if (generation != null) {
      generation.tick();
    }
    if (++ticks % Ticks.HEARTBEAT == 0) {
      if (generation != null) {
        generation.report();
      } else {
        coordinator.send(new ToCoordinator.Pong(0));
      }
    }
    if (coordinator.ticksUnheard() > Ticks.in(settings.patience())) {
      String waited = Ticks.text(Ticks.in(settings.patience()));
      exit(
          AgentExit.of(Status.FAILED, "no coordinator for " + waited + ": " + coordinator.cause()));
    }
  }

  /** Leaves the run, which waits for this agent to be started again. */
  public void interrupt() {
    exit(AgentExit.of(Status.INTERRUPTED, "start this agent again to go on"));
  }

  /**
   * Ends the whole run as failed. A fault's text may hold figures, so a masked run keeps it here.
   */
  @Override
  public void fail(Throwable fault) {
    String cause = FailureMessages.describe(fault);
    if (privacy == Privacy.MASKED && !done) {
      host.log().warn(cause);
      cause = "it cannot go on; its own output says why";
    }
    abort(AgentExit.of(Status.FAILED, cause));
  }

  @Override
  public void refuse(String cause) {
    abort(AgentExit.refusal(cause));
  }

  /** A standing agent has read its files for one run, so it registers with no other. */
  private ToCoordinator opening() {
    return settings.run() == 0 ? registration() : new ToCoordinator.Enquiry(settings.name());
  }

  private ToCoordinator.Register registration() {
    return new ToCoordinator.Register(
        ToCoordinator.PROTOCOL,
        settings.name(),
        host.instance(),
        host.address(),
        latestGeneration,
        "",
        offer.withDroppedRows(false),
        settings.accepts().metric());
  }

  /** An agent that accepts only masked runs discloses nothing, and refuses once all are present. */
  private ToCoordinator.Disclosure disclosure() {
    return settings.accepts().violation(Privacy.PLAIN).isPresent()
        ? new ToCoordinator.Disclosure("", false)
        : new ToCoordinator.Disclosure(
            settings.party().fingerprint(), offer.data() != null && offer.data().droppedRows());
  }

  private void onMessage(ToAgent message) {
    if (done) {
      return;
    }
    if (message instanceof ToAgent.Ping ping && ping.nonce() != 0) {
      coordinator.send(new ToCoordinator.Pong(ping.nonce()));
    } else if (message instanceof ToAgent.Invitation invitation) {
      if (invitation.run() == settings.run()) {
        coordinator.send(registration());
      } else {
        exit(AgentExit.of(Status.INTERRUPTED, "the coordinator has begun another run"));
      }
    } else if (message instanceof ToAgent.AskDisclosure) {
      coordinator.send(disclosure());
    } else if (message instanceof ToAgent.NewGeneration announcement) {
      beginGeneration(announcement);
    } else if (message instanceof ToAgent.Refusal refusal) {
      enter(run);
      exit(
          AgentExit.refusal(
              "the coordinator refuses this agent: " + ProtocolVersions.explain(refusal.cause())));
    } else if (message instanceof ToAgent.Close close) {
      // An agent that starts after the last round has heard of no generation, and so of no run.
      enter(close.run() == 0 ? run : close.run());
      exit(
          new AgentExit(
              close.status(),
              false,
              close.explanation(),
              answer,
              layout,
              close.caveats(),
              verdict,
              solvers,
              coverage,
              root,
              Notes.union(List.of(warnings, List.of(close.caveats().warning())))));
    } else if (generation != null) {
      dispatch(generation, message);
    }
  }

  /** Lets the owner set aside the answers of other runs, before this one can fail. */
  private void enter(long current) {
    run = current;
    output.onRun(run);
    settings.party().onRun(run);
  }

  private void beginGeneration(ToAgent.NewGeneration announcement) {
    endGeneration("a new generation has begun");
    enter(announcement.run());
    latestGeneration = announcement.generation();
    Optional<String> refusal =
        announcement.privacy() == Privacy.MASKED
            ? settings.party().features().with(Feature.MASKED).obstacle()
            : settings.accepts().violation(announcement.privacy());
    if (refusal.isPresent()) {
      refuse(refusal.get());
      return;
    }
    privacy = announcement.privacy();
    generation =
        new AgentGeneration(
            settings, host, checkpoints, acceptor, coordinator, audit, this, announcement);
    generation.listCheckpoints();
  }

  private void dispatch(AgentGeneration current, ToAgent message) {
    if (message instanceof ToAgent.Grant grant) {
      current.grant(grant);
    } else if (message instanceof ToAgent.Start start) {
      Optional<String> secondRun = oneRun.violation(run, start);
      if (secondRun.isPresent()) {
        refuse(secondRun.get());
      } else if (current.start(start)) {
        oneRun.accepted(run, start);
        layout = start.plan().layout();
        coverage = start.coverage();
        root = start.root();
        warnings = current.warnings();
        answer = new double[0];
        verdict = null;
        solvers = List.of();
        owesResult = !output.equals(AgentOutput.NONE);
      }
    } else if (message instanceof ToAgent.Evaluate evaluate) {
      solvers = evaluate.solvers();
      evaluate(current, evaluate.x());
    }
  }

  /** A verdict is kept first: the run may end on the evaluation, and no restart brings x back. */
  private void evaluate(AgentGeneration current, double[] x) {
    Verdict reached = current.verdict();
    answer = x;
    verdict = reached;
    warnings = current.warnings();
    if (reached == null || !owesResult) {
      current.evaluate(x);
      return;
    }
    owesResult = false;
    String explanation = (reached.explanation() + " " + coverage).strip();
    AgentExit result =
        new AgentExit(
            reached.status(),
            false,
            explanation,
            x,
            layout,
            Caveats.NONE,
            reached,
            solvers,
            coverage,
            root,
            warnings);
    BackgroundTask.run(host::store, () -> keep(result), kept -> current.evaluate(x), this::fail);
  }

  private AgentExit keep(AgentExit result) {
    output.keep(result);
    return result;
  }

  private void endGeneration(String why) {
    if (generation != null) {
      generation.close(why);
      generation = null;
    }
  }

  private void abort(AgentExit exit) {
    if (!done) {
      coordinator.send(new ToCoordinator.Failure(exit.explanation()));
      exit(exit);
    }
  }

  /** Exits behind any checkpoint that is being written, and clears those of a run that is over. */
  private void exit(AgentExit exit) {
    if (done) {
      return;
    }
    done = true;
    String why = settings.name() + " has exited";
    endGeneration(why);
    acceptor.close(why);
    Consumer<AgentExit> finish =
        last -> {
          coordinator.send(new ToCoordinator.Leaving());
          coordinator.close(why);
          audit.exited(last.status(), last.refused()).ifPresent(host.log()::warn);
          host.exit(last);
        };
    BackgroundTask.run(
        host::store,
        () -> {
          if (owesResult) {
            output.keep(exit);
          }
          if (!exit.status().isResumable()) {
            checkpoints.clear(run);
          }
          return exit;
        },
        finish,
        fault -> {
          String cause = FailureMessages.describe(fault);
          host.log().warn(cause);
          finish.accept(owesResult && exit.code() == 0 ? AgentExit.of(Status.FAILED, cause) : exit);
        });
  }
}
