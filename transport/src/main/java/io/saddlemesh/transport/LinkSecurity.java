package io.saddlemesh.transport;

import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.protocol.StartFault;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How one party protects its links and learns who is at the other end. */
public interface LinkSecurity {
  /** The party name of the coordinator, which no agent may have. */
  String COORDINATOR = "coordinator";

  /** No protection: every caller is taken at its word. */
  LinkSecurity PLAINTEXT =
      new LinkSecurity() {
        @Override
        public ServerCredentials server(OutOfDate outOfDate) {
          return InsecureServerCredentials.create();
        }

        @Override
        public ChannelCredentials client(String party) {
          return InsecureChannelCredentials.create();
        }

        @Override
        public Optional<String> refusal(Attributes call, String party) {
          return Optional.empty();
        }

        @Override
        public Optional<String> explain(Throwable failure) {
          return Optional.empty();
        }
      };

  /** Hears, on any thread, of a handshake that failed only for the dates of a certificate. */
  interface OutOfDate {
    OutOfDate IGNORED = (isParty, fault) -> {};

    /** A trusted CA signed for the party, but the caller has not proved that it holds the key. */
    void seen(Predicate<String> isParty, StartFault fault);
  }

  ServerCredentials server(OutOfDate outOfDate);

  /** Says which of this party's certificates will soon expire. */
  default List<String> warnings() {
    return List.of();
  }

  /** What signs for this party; null if it has no key. */
  default @Nullable Signer signer() {
    return null;
  }

  /** The certificate that the other end of a call has shown; null if it has shown none. */
  default @Nullable PartyCertificate certificate(Attributes call) {
    return null;
  }

  /** Credentials that accept only {@code party} as the server, at whatever address. */
  ChannelCredentials client(String party);

  /** Says why the caller is not the {@code party} that it claims to be; empty if it is. */
  Optional<String> refusal(Attributes call, String party);

  /** Says in plain words why a dial failed, if it failed for a reason of security. */
  Optional<String> explain(Throwable failure);
}
