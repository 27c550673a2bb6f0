package io.saddlemesh.cli.config;

import io.saddlemesh.cli.config.section.EndpointReader;
import io.saddlemesh.cli.config.section.GraphReader;
import io.saddlemesh.cli.config.section.SettingsCheck;
import io.saddlemesh.cli.config.section.StudyReader;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.transport.Endpoint;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The organiser's file, which holds no objective, set or row.
 *
 * @param hashes the SHA-256 of every file read
 * @param notes what was assumed or left out, as lines for people
 */
public record CoordinatorFile(
    RunSettings settings, Endpoint endpoint, Map<String, String> hashes, List<String> notes) {

  /**
   * Reads the file, its graph and its keys.
   *
   * @param environment in which SADDLEMESH_LISTEN overrides {@code listen}
   * @throws BadInputException naming the file, the line and the cause
   */
  public static CoordinatorFile read(Path file, Map<String, String> environment) {
    ConfigDocument document = FileKind.COORDINATOR.read(file);
    RunSettings settings =
        new RunSettings(GraphReader.read(document), RunSettings.PARAMETERS.read(document.top()));
    StudyReader.analyses(document.top());
    Endpoint endpoint = new EndpointReader(document.top(), environment).ofCoordinator();
    Optional<String> doubt = SettingsCheck.doubt(settings.method());
    try {
      SettingsCheck.ofSettings(document.top(), settings);
    } catch (BadInputException e) {
      throw new BadInputException(e.getMessage() + Notes.below(doubt.stream().toList()), e);
    }
    doubt.ifPresent(document.notes()::add);
    if (settings.isMasked() && endpoint.security().signer() == null) {
      document.notes().add(Notes.warning(MaskingRules.UNSIGNED));
    }
    return new CoordinatorFile(
        settings,
        endpoint,
        Collections.unmodifiableMap(document.hashes()),
        List.copyOf(document.notes()));
  }
}
