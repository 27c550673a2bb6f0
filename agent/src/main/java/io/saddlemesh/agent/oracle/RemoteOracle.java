package io.saddlemesh.agent.oracle;

import io.grpc.ConnectivityState;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.saddlemesh.api.function.Cut;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.oracle.Oracle;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Channels;
import io.saddlemesh.wire.v1.OracleGrpc;
import io.saddlemesh.wire.v1.OracleProto.EvaluateRequest;
import io.saddlemesh.wire.v1.OracleProto.EvaluateResponse;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls an Oracle gRPC service without TLS. It dials at the first call, and waits for an answer as
 * long as the connection lives. {@link #close} may be called from any thread and ends a wait.
 */
public final class RemoteOracle implements Oracle {
  /** How long an oracle may take to start, or to come back. */
  public static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final int ATTEMPTS = 3;
  private static final long POLL_MILLIS = 10;
  private static final long REDIAL_MILLIS = 200;

  /** By default, gRPC servers hang up on a client that pings more often than every five minutes. */
  private static final long PING_MINUTES = 6;

  private final Address address;
  private final Duration patience;
  private final ObjIntConsumer<String> calls;
  private volatile @Nullable ManagedChannel channel;
  private volatile boolean closed;

  public RemoteOracle(Address address, Duration patience) {
    this(address, patience, (oracle, dimension) -> {});
  }

  /** The listener hears this oracle's name and the length of x before each request leaves. */
  RemoteOracle(Address address, Duration patience, ObjIntConsumer<String> calls) {
    this.calls = calls;
    this.address = address;
    this.patience = patience;
  }

  /** The words by which errors call this oracle. */
  public String name() {
    return "the oracle at " + address;
  }

  @Override
  public Cut ask(double[] x, double budget) {
    EvaluateRequest.Builder request = EvaluateRequest.newBuilder().setBudget(budget);
    for (double entry : x) {
      request.addX(entry);
    }
    EvaluateResponse response = call(request.build());
    double[] subgradient = new double[response.getSubgradientCount()];
    Arrays.setAll(subgradient, response::getSubgradient);
    return new Cut(
        response.getValue(), subgradient, response.getEpsilon(), Math.max(1, response.getWork()));
  }

  private EvaluateResponse call(EvaluateRequest request) {
    ManagedChannel current = channel;
    if (current == null) {
      current = connect("cannot be reached");
    }
    for (int attempt = 1; ; attempt++) {
      calls.accept(name(), request.getXCount());
      try {
        return OracleGrpc.newBlockingStub(current).evaluate(request);
      } catch (StatusRuntimeException e) {
        if (e.getStatus().getCode() != Status.Code.UNAVAILABLE || attempt == ATTEMPTS) {
          throw new RunFailedException(name() + " " + explain(e.getStatus()), e);
        }
        current.shutdownNow();
        current = connect("has died or dropped off the network");
      }
    }
  }

  private static String explain(Status status) {
    if (status.getCode() == Status.Code.UNIMPLEMENTED) {
      return "does not serve saddlemesh.v1.Oracle/Evaluate";
    }
    String description = status.getDescription();
    return "failed with "
        + status.getCode()
        + (description == null ? "" : ": " + Text.printable(description));
  }

  private ManagedChannel connect(String trouble) {
    long deadline = System.nanoTime() + patience.toNanos();
    String cause = "no gRPC service answered there";
    try {
      while (!closed && System.nanoTime() - deadline < 0) {
        try {
          for (InetSocketAddress socket : Channels.resolve(address)) {
            ManagedChannel fresh = dial(socket);
            if (becomesReady(fresh, deadline)) {
              return fresh;
            }
            fresh.shutdownNow();
          }
        } catch (UnknownHostException e) {
          cause = "its host name did not resolve";
        }
        Thread.sleep(REDIAL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
    }
    channel = null;
    throw new RunFailedException(
        name()
            + (closed
                ? " was left, because the agent stopped"
                : " "
                    + trouble
                    + ": "
                    + cause
                    + " in "
                    + Text.number(patience.toMillis() / 1e3, 3)
                    + " s"));
  }

  private ManagedChannel dial(InetSocketAddress socket) {
    ManagedChannel fresh =
        Channels.to(socket, InsecureChannelCredentials.create())
            .directExecutor()
            .maxInboundMessageSize(1 << 28)
            .keepAliveTime(PING_MINUTES, TimeUnit.MINUTES)
            .keepAliveTimeout(PING_MINUTES, TimeUnit.MINUTES)
            .build();
    channel = fresh;
    return fresh;
  }

  private boolean becomesReady(ManagedChannel fresh, long deadline) throws InterruptedException {
    while (!closed && System.nanoTime() - deadline < 0) {
      ConnectivityState state = fresh.getState(true);
      if (state != ConnectivityState.IDLE && state != ConnectivityState.CONNECTING) {
        return state == ConnectivityState.READY;
      }
      Thread.sleep(POLL_MILLIS);
    }
    return false;
  }

  @Override
  public void close() {
    closed = true;
    ManagedChannel current = channel;
    if (current != null) {
      current.shutdownNow();
    }
  }
}
