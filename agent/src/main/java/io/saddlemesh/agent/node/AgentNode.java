package io.saddlemesh.agent.node;

import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.Caveats;
import io.saddlemesh.protocol.Layout;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.Offer;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Place;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.Status;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.Verdict;
import io.saddlemesh.storage.Checkpoints;
import io.saddlemesh.storage.Folder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An agent, as a state machine that its {@link AgentHost} drives from one serial context. It has no
 * thread, socket or timer of its own, so the same code runs in every mode and under simulation.
 */
public final class AgentNode {
  private final AgentSettings settings;
  private final AgentHost host;
  private final AgentOutput output;
  private final String fingerprint;
  private final Offer offer;
  private final Checkpoints checkpoints;
  private final LinkAcceptor acceptor = new LinkAcceptor();
  private final CoordinatorLink coordinator;

  private @Nullable AgentGeneration generation;
  private long run;
  private long latestGeneration;
  private Layout layout = Layout.numbered(0);
  private double[] answer = new double[0];
  private @Nullable Verdict verdict;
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
    fingerprint = settings.party().fingerprint();
    offer = settings.party().offer();
    checkpoints = new Checkpoints(state);
    coordinator = new CoordinatorLink(host, this::registration, this::onMessage);
  }

  public void start() {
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

  /** Ends the whole run as failed. */
  public void fail(Throwable fault) {
    abort(AgentExit.of(Status.FAILED, FailureMessages.describe(fault)));
  }

  private ToCoordinator.Register registration() {
    return new ToCoordinator.Register(
        ToCoordinator.PROTOCOL,
        settings.name(),
        host.instance(),
        host.address(),
        latestGeneration,
        fingerprint,
        offer,
        settings.metric());
  }

  private void onMessage(ToAgent message) {
    if (done) {
      return;
    }
    if (message instanceof ToAgent.Ping ping && ping.nonce() != 0) {
      coordinator.send(new ToCoordinator.Pong(ping.nonce()));
    } else if (message instanceof ToAgent.NewGeneration announcement) {
      beginGeneration(announcement);
    } else if (message instanceof ToAgent.Refusal refusal) {
      exit(
          AgentExit.refusal(
              "the coordinator refuses this agent: " + ProtocolVersions.explain(refusal.cause())));
    } else if (message instanceof ToAgent.Close close) {
      // An agent that starts after the last round has heard of no generation, and so of no run.
      run = close.run() == 0 ? run : close.run();
      exit(
          new AgentExit(
              close.status(),
              false,
              close.explanation(),
              answer,
              layout,
              close.caveats(),
              verdict));
    } else if (generation != null) {
      dispatch(generation, message);
    }
  }

  private void beginGeneration(ToAgent.NewGeneration announcement) {
    endGeneration("a new generation has begun");
    run = announcement.run();
    latestGeneration = announcement.generation();
    generation =
        new AgentGeneration(
            settings, host, checkpoints, acceptor, coordinator, this::fail, announcement);
    generation.listCheckpoints();
  }

  private void dispatch(AgentGeneration current, ToAgent message) {
    if (message instanceof ToAgent.Grant grant) {
      current.grant(grant);
    } else if (message instanceof ToAgent.Start start) {
      Optional<String> violation = PlanPolicy.violation(settings, start.plan());
      if (violation.isPresent()) {
        abort(AgentExit.refusal(violation.get()));
      } else {
        host.log().info(describe(start));
        layout = start.plan().layout();
        answer = new double[0];
        verdict = null;
        owesResult = !output.equals(AgentOutput.NONE);
        current.start(start);
      }
    } else if (message instanceof ToAgent.Evaluate evaluate) {
      evaluate(current, evaluate.x());
    }
  }

  /** A verdict is kept first: the run may end on the evaluation, and no restart brings x back. */
  private void evaluate(AgentGeneration current, double[] x) {
    Verdict reached = current.verdict();
    answer = x;
    verdict = reached;
    if (reached == null || !owesResult) {
      current.evaluate(x);
      return;
    }
    owesResult = false;
    AgentExit result =
        new AgentExit(
            reached.status(), false, reached.explanation(), x, layout, Caveats.NONE, reached);
    BackgroundTask.run(host::store, () -> keep(result), kept -> current.evaluate(x), this::fail);
  }

  private AgentExit keep(AgentExit result) {
    output.keep(result);
    return result;
  }

  private static String describe(ToAgent.Start start) {
    List<String> names = new ArrayList<>();
    for (Place.Neighbour neighbour : start.plan().place().neighbours()) {
      names.add(neighbour.name());
    }
    return "running "
        + start.plan().method().name()
        + " from round "
        + Text.grouped(start.round())
        + (names.isEmpty() ? " alone" : " with " + Text.list(names, 6));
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
