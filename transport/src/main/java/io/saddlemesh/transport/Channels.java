package io.saddlemesh.transport;

import io.grpc.ChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.stream.Stream;

/** Channels that suit a LAN: no stale names and no long waits. */
public final class Channels {
  private static final int CONNECT_MILLIS = 2_000;

  static {
    NettySettings.apply();
    // A restarted container often has a new address behind the same name.
    java.security.Security.setProperty("networkaddress.cache.ttl", "1");
    java.security.Security.setProperty("networkaddress.cache.negative.ttl", "0");
  }

  private Channels() {}

  /** Looks up every address of a host, in the system's order. It may block. */
  public static List<InetSocketAddress> resolve(Address address) throws UnknownHostException {
    return Stream.of(InetAddress.getAllByName(address.host()))
        .map(host -> new InetSocketAddress(host, address.port()))
        .toList();
  }

  /** Starts a channel to one address. No name is looked up: a redial takes a fresh channel. */
  public static NettyChannelBuilder to(InetSocketAddress socket, ChannelCredentials credentials) {
    return to(socket, new Address(socket.getHostString(), socket.getPort()), credentials);
  }

  /**
   * The same by any route to a server, whose name is sent in TLS for load balancers to route by.
   */
  static NettyChannelBuilder to(
      SocketAddress route, Address server, ChannelCredentials credentials) {
    // Some names resolve but are no valid authority, such as those with an underscore.
    Address named = new Address(server.host().replaceFirst("%.*|\\.$", ""), server.port());
    boolean valid = URI.create("//" + named).getHost() != null;
    return NettyChannelBuilder.forAddress(route, credentials)
        .overrideAuthority(valid ? named.toString() : "saddlemesh")
        .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
        .disableRetry();
  }
}
