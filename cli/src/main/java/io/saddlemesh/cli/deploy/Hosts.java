package io.saddlemesh.cli.deploy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.AddressTypes;
import io.saddlemesh.transport.LinkSecurity;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads a hosts file: lines {@code NAME HOST:PORT} or {@code NAME none}, blank lines and {@code #}
 * comments.
 */
final class Hosts {
  private static final int LONGEST_NAME = 4_096;

  private Hosts() {}

  /** The address of every party that opens a port. Each party must have exactly one line. */
  static Map<String, Address> read(Path file, List<String> parties, Graph graph) {
    Set<String> portless = new HashSet<>();
    Set<String> known = Set.copyOf(parties);
    Map<String, Address> addresses = new LinkedHashMap<>();
    List<String> lines = TextFiles.read(file).lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      try {
        add(lines.get(i), known, addresses, portless);
        graph.requireListeners(portless);
      } catch (BadInputException e) {
        throw BadInputException.at(file, i + 1L, String.valueOf(e.getMessage()));
      }
    }
    List<String> missing =
        parties.stream()
            .filter(party -> !addresses.containsKey(party) && !portless.contains(party))
            .toList();
    if (!missing.isEmpty()) {
      throw new BadInputException(
          file
              + ": no address for "
              + Text.list(missing, 5)
              + "; each party needs a line NAME HOST:PORT");
    }
    return addresses;
  }

  private static void add(
      String line, Set<String> known, Map<String, Address> addresses, Set<String> portless) {
    String party = leadingName(line, known);
    String text = line.substring(party.length()).replaceFirst("\\s#.*", "").strip();
    if (addresses.containsKey(party) || portless.contains(party)) {
      throw new BadInputException("'" + party + "' has an address already");
    }
    if (party.equals(LinkSecurity.COORDINATOR) && text.equals(AddressTypes.NONE)) {
      throw new BadInputException("every agent dials the coordinator, so it needs a port");
    }
    if (!party.isEmpty() && text.equals(AddressTypes.NONE)) {
      portless.add(party);
    } else if (!party.isEmpty()) {
      Address address = Address.parse(text);
      check(party, address, addresses);
      addresses.put(party, address);
    } else if (!line.isEmpty() && !line.startsWith("#")) {
      String names = Text.list(known.stream().sorted().toList(), 8);
      throw new BadInputException(
          "expected NAME HOST:PORT, where NAME is one of " + names + "; found '" + line + "'");
    }
  }

  /** The longest name that the line starts with, since names may hold spaces; empty if none. */
  private static String leadingName(String line, Set<String> known) {
    for (int end = Math.min(line.length() - 1, LONGEST_NAME); end > 0; end--) {
      if (Character.isWhitespace(line.charAt(end)) && known.contains(line.substring(0, end))) {
        return line.substring(0, end);
      }
    }
    return "";
  }

  private static void check(String party, Address address, Map<String, Address> earlier) {
    if (address.isWildcard() || address.port() == 0) {
      throw new BadInputException(
          "nobody can dial "
              + address
              + "; give the address at which the others reach '"
              + party
              + "'");
    }
    earlier.forEach(
        (other, its) -> {
          if (its.equals(address)) {
            throw new BadInputException(
                "'" + other + "' has " + address + " already; give each party its own port");
          }
          if (its.isLoopback() != address.isLoopback()) {
            throw new BadInputException(
                "'"
                    + party
                    + "' is at "
                    + address
                    + " and '"
                    + other
                    + "' at "
                    + its
                    + ", but no other machine can reach a loopback address; use them for all parties or for none");
          }
        });
  }
}
