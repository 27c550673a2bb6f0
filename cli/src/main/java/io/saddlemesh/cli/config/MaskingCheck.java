package io.saddlemesh.cli.config;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.MaskingRules;
import java.util.Map;
import java.util.Optional;

/** Refuses a file whose run cannot be masked, at the line of its {@code privacy}. */
final class MaskingCheck {
  private MaskingCheck() {}

  static void ofSettings(ConfigSection top, RunSettings settings) {
    refuse(top, settings.maskingObstacle());
  }

  static void ofParties(ConfigSection top, Map<String, FileParty> parties, int dimension) {
    parties.values().forEach(party -> refuse(top, party.maskingObstacle()));
    long withRows = parties.values().stream().filter(FileParty::contributes).count();
    refuse(top, MaskingRules.obstacle(dimension, withRows));
  }

  private static void refuse(ConfigSection top, Optional<String> obstacle) {
    if (obstacle.isPresent()) {
      throw top.get("privacy").error(MaskingRules.refusal(obstacle.get()));
    }
  }
}
