package io.saddlemesh.agent.oracle;

import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.term.OracleTerm;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.AddressTypes;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** A function served by an Oracle gRPC service. Nothing is dialled before its first call. */
public final class RemoteTerm {
  private static final Parameter<Address> ADDRESS =
      Parameter.required(
          "address", AddressTypes.DIALABLE, "Where the oracle listens, as HOST:PORT.");
  public static final Kind<Term> KIND = kind((oracle, dimension) -> {});

  private RemoteTerm() {}

  /** The same terms, of which the remote ones tell a listener before each call. */
  public static List<Spec<Term>> observed(List<Spec<Term>> terms, ObjIntConsumer<String> calls) {
    return terms.stream()
        .map(
            term ->
                term.kind().name().equals(KIND.name())
                    ? new Spec<>(kind(calls), term.values())
                    : term)
        .toList();
  }

  private static Kind<Term> kind(ObjIntConsumer<String> calls) {
    return Kind.of(
        "remote",
        "A function served by an Oracle gRPC service.",
        (values, d) -> of(values, d, calls),
        ADDRESS);
  }

  private static Term of(Values values, int d, ObjIntConsumer<String> calls) {
    RemoteOracle oracle = new RemoteOracle(values.get(ADDRESS), RemoteOracle.PATIENCE, calls);
    return new OracleTerm(oracle.name(), oracle, d);
  }
}
