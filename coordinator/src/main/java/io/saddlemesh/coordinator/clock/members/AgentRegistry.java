package io.saddlemesh.coordinator.clock.members;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.plan.Privacy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Registers agents and keeps their links.
 *
 * <p>A new process may claim a name that is in use, either because the old one died without a sound
 * or by mistake. The old one is pinged: if it answers, the newcomer is refused, and if it stays
 * silent, the newcomer takes its place.
 */
public final class AgentRegistry {
  /** Hears of the registered agents. */
  public interface Listener {
    /** Says why a registration cannot be taken, beyond its name and protocol. */
    Optional<String> refusal(ToCoordinator.Register registration);

    /** The answer to a standing agent's enquiry. */
    ToAgent.Invitation invitation(AgentRecord agent);

    void onJoined(AgentRecord agent, boolean restarted);

    void onMessage(AgentRecord agent, ToCoordinator message);

    void note(String line);
  }

  private static final int WAIT_FOR_REGISTRATION = 100;
  private static final int WAIT_FOR_PONG = 20;

  private final int leastProtocol;
  private final Privacy privacy;
  private final Listener listener;
  private final List<AgentRecord> agents = new ArrayList<>();
  private final Map<String, AgentRecord> byName = new HashMap<>();
  private final Set<Connection> unregistered = new LinkedHashSet<>();
  private final Map<AgentRecord, Connection> claims = new LinkedHashMap<>();
  private int connected;
  private long lastNonce;
  private long ticks;

  public AgentRegistry(List<String> names, int leastProtocol, Privacy privacy, Listener listener) {
    this.privacy = privacy;
    this.leastProtocol = leastProtocol;
    this.listener = listener;
    for (String name : names) {
      AgentRecord agent = new AgentRecord(name, agents.size());
      agents.add(agent);
      byName.put(name, agent);
    }
  }

  public List<AgentRecord> agents() {
    return agents;
  }

  public Optional<AgentRecord> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Whether all that take part have a link. */
  public boolean isComplete(List<AgentRecord> members) {
    return connected >= members.size() && members.stream().allMatch(agent -> agent.link != null);
  }

  public boolean isEmpty() {
    return connected == 0;
  }

  public Link.Listener<ToCoordinator> accept(Link<ToAgent> link) {
    Connection connection = new Connection(link);
    unregistered.add(connection);
    return connection;
  }

  public void tick() {
    agents.forEach(AgentRecord::tick);
    if (++ticks % Ticks.HEARTBEAT == 0) {
      agents.forEach(agent -> agent.send(new ToAgent.Ping(0)));
    }
    for (Connection connection : List.copyOf(unregistered)) {
      connection.tick();
    }
  }

  /** Notes why an agent is missing. That changes only the words, and the run goes on waiting. */
  public void explainAbsence(Predicate<String> isAgent, StartFault fault) {
    for (AgentRecord agent : agents) {
      if (agent.link == null && agent.startFault != fault && isAgent.test(agent.name)) {
        agent.startFault = fault;
        listener.note(agent.name + " cannot join: " + fault.description());
      }
    }
  }

  public void close(String why) {
    List.copyOf(unregistered).forEach(connection -> connection.drop(why));
    agents.forEach(agent -> disconnect(agent, why));
  }

  public void disconnect(AgentRecord agent, String why) {
    if (agent.link != null) {
      agent.link.close(why);
      agent.link = null;
      connected--;
    }
  }

  private final class Connection implements Link.Listener<ToCoordinator> {
    private final Link<ToAgent> link;
    private ToCoordinator.@Nullable Register registration;
    private @Nullable AgentRecord claimed;
    private @Nullable AgentRecord registeredAs;
    private boolean asked;
    private long nonce;
    private int waited;

    Connection(Link<ToAgent> link) {
      this.link = link;
    }

    @Override
    public void onMessage(ToCoordinator message) {
      if (registeredAs != null) {
        registeredAs.silence.onMessage();
        Connection claimant = claims.get(registeredAs);
        if (claimant != null
            && message instanceof ToCoordinator.Pong pong
            && pong.nonce() == claimant.nonce) {
          claimant.refuse(inUse(registeredAs));
        }
        listener.onMessage(registeredAs, message);
      } else if (registration == null && message instanceof ToCoordinator.Register register) {
        registration = register;
        register(register);
      } else if (registration != null
          && asked
          && message instanceof ToCoordinator.Disclosure more) {
        asked = false;
        registration = registration.with(more);
        claimUnlessRefused(requireNonNull(byName.get(registration.agent())), registration);
      } else if (registration == null && message instanceof ToCoordinator.Enquiry enquiry) {
        AgentRecord agent = byName.get(enquiry.agent());
        link.send(agent == null ? new ToAgent.Refusal(notInGraph()) : listener.invitation(agent));
      } else if (registration == null && message instanceof ToCoordinator.CannotStart notice) {
        explainAbsence(notice.agent()::equals, notice.fault());
        link.send(new ToAgent.Ping(0));
        drop("the agent cannot start");
      }
    }

    @Override
    public void onBytes() {
      if (registeredAs != null) {
        registeredAs.silence.onBytes();
      } else if (registration == null && waited >= Ticks.HEARTBEAT) {
        // The registration is long, and the agent has to hear something while it is on its way.
        waited = 0;
        link.send(new ToAgent.Ping(0));
      }
    }

    @Override
    public void onClosed(String cause) {
      if (registeredAs == null) {
        drop(cause);
        return;
      }
      disconnect(registeredAs, cause);
      Connection claimant = claims.get(registeredAs);
      if (claimant != null) {
        claimant.admit(registeredAs);
      }
    }

    void tick() {
      waited++;
      if (claimed != null && waited > WAIT_FOR_PONG && !claimed.isTransferring()) {
        admit(claimed);
      } else if (waited > WAIT_FOR_REGISTRATION) {
        drop("no registration came");
      }
    }

    private void register(ToCoordinator.Register register) {
      AgentRecord agent = byName.get(register.agent());
      Optional<String> mismatch = ProtocolVersions.refusal(register.protocol(), leastProtocol);
      if (mismatch.isPresent()) {
        refuse(mismatch.get());
      } else if (agent == null) {
        refuse(notInGraph());
      } else if (privacy == Privacy.PLAIN
          && register.protocol() > ProtocolVersions.FIRST
          && register.fingerprint().isEmpty()) {
        asked = true;
        waited = 0;
        link.send(new ToAgent.AskDisclosure());
      } else {
        claimUnlessRefused(agent, register);
      }
    }

    private void claimUnlessRefused(AgentRecord agent, ToCoordinator.Register register) {
      listener.refusal(register).ifPresentOrElse(this::refuse, () -> claim(agent, register));
    }

    private void claim(AgentRecord agent, ToCoordinator.Register register) {
      if (agent.link == null || agent.registered().instance() == register.instance()) {
        admit(agent);
        return;
      }
      Connection earlier = claims.get(agent);
      if (earlier != null) {
        earlier.drop("another process claims the same name");
      }
      claims.put(agent, this);
      claimed = agent;
      nonce = ++lastNonce;
      waited = 0;
      agent.send(new ToAgent.Ping(nonce));
    }

    private void admit(AgentRecord agent) {
      ToCoordinator.Register register = requireNonNull(registration);
      boolean restarted =
          agent.registration != null && agent.registration.instance() != register.instance();
      withdraw();
      disconnect(agent, "a newer link replaces this one");
      registeredAs = agent;
      agent.link = link;
      agent.registration = register;
      agent.startFault = null;
      agent.silence.onNewLink();
      connected++;
      listener.onJoined(agent, restarted);
      Connection claimant = claims.get(agent);
      if (claimant != null) {
        agent.send(new ToAgent.Ping(claimant.nonce));
      }
    }

    private void refuse(String cause) {
      listener.note("refused " + requireNonNull(registration).agent() + ": " + cause);
      link.send(new ToAgent.Refusal(cause));
      drop(cause);
    }

    private void drop(String why) {
      withdraw();
      link.close(why);
    }

    private void withdraw() {
      unregistered.remove(this);
      if (claimed != null) {
        claims.remove(claimed, this);
      }
    }

    private String notInGraph() {
      List<String> names = agents.stream().map(each -> each.name).toList();
      return "the graph has no agent of that name; it has " + Text.list(names, 8);
    }

    private static String inUse(AgentRecord agent) {
      return "the name "
          + agent.name
          + " is in use by a running agent"
          + (agent.listens() ? " at " + agent.registered().address() : "");
    }
  }
}
