package io.saddlemesh.cli.config;

import io.saddlemesh.cli.config.section.EndpointReader;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** The part of an agent file that is enough to reach the coordinator, whatever else is wrong. */
public record AgentContact(String name, Address coordinator, Endpoint endpoint) {
  /** Empty if that part is at fault too, or if the file is a pipe and cannot be read again. */
  public static Optional<AgentContact> read(Path file, Map<String, String> environment) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try {
      ConfigSection top = ConfigDocument.read(file).top();
      EndpointReader network = new EndpointReader(top, environment);
      return Optional.of(
          new AgentContact(top.get("name").text(), network.coordinator(), network.unchecked()));
    } catch (BadInputException unusable) {
      return Optional.empty();
    }
  }
}
