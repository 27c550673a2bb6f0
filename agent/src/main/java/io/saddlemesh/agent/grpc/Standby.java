package io.saddlemesh.agent.grpc;

import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Notes;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Dialler;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.StreamingRpc;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Asks the coordinator, for a standing agent between two runs, whether there is a run to take part
 * in. It sends the agent's name and nothing else, so the data need not have been read.
 */
public final class Standby {
  /** A coordinator hangs up on a caller that has not registered after 10 s. */
  private static final long LONGEST_CALL_SECONDS = 15;

  /** How a coordinator of an earlier release, which overlooks the enquiry, ends the call. */
  private static final String NOT_UNDERSTOOD = "no registration came";

  private final NetworkLoop loop;
  private final Dialler dialler;
  private final String name;
  private final Address coordinator;
  private final AgentLog log;

  /** Each call that gives no run leaves its cause in the log. */
  public Standby(
      NetworkLoop loop, String name, Endpoint endpoint, Address coordinator, AgentLog log) {
    this.loop = loop;
    this.name = name;
    this.coordinator = coordinator;
    this.log = log;
    dialler =
        new Dialler(
            loop, endpoint, GrpcAgent.WORKERS, fault -> log.warn(FailureMessages.describe(fault)));
  }

  /**
   * Makes one call, and returns the number of an open run, or 0 when it ends without one. A
   * coordinator that has no run for this agent is not called again until it hangs up.
   *
   * @param declined a run to treat as closed; 0 for none
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public long enquire(long declined) throws InterruptedException {
    Call call = new Call(declined);
    loop.execute(
        () -> {
          Link<ToCoordinator> link =
              dialler.dial(StreamingRpc.SESSION, LinkSecurity.COORDINATOR, coordinator, call);
          link.send(new ToCoordinator.Enquiry(name));
          call.run.thenRunAsync(() -> link.close("the enquiry is over"), loop);
        });
    try {
      return call.run.get(LONGEST_CALL_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      log.info("waiting for a coordinator: no answer from " + coordinator);
      return 0;
    } finally {
      call.run.complete(0L);
    }
  }

  private final class Call implements Link.Listener<ToAgent> {
    private final CompletableFuture<Long> run = new CompletableFuture<>();
    private final long declined;
    private boolean answered;

    Call(long declined) {
      this.declined = declined;
    }

    @Override
    public void onMessage(ToAgent message) {
      if (message instanceof ToAgent.Invitation invitation) {
        answered = true;
        if (invitation.open() && invitation.run() != declined) {
          run.complete(invitation.run());
        }
      } else if (message instanceof ToAgent.Refusal refusal) {
        answered = true;
        log.warn(Notes.warning("the coordinator refuses this agent: " + refusal.cause()));
      }
    }

    @Override
    public void onClosed(String cause) {
      if (!answered) {
        log.info(
            cause.equals(NOT_UNDERSTOOD)
                ? "the coordinator must upgrade to a newer Saddlemesh for an agent with --serve"
                : "waiting for a coordinator: " + cause);
      }
      run.complete(0L);
    }
  }
}
