package io.saddlemesh.cli.config.section;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MaskingRules;
import java.util.Map;
import java.util.Optional;

/** Refuses a file whose run cannot be masked, at the line of its {@code privacy}. */
public final class MaskingCheck {
  private MaskingCheck() {}

  public static void ofSettings(ConfigSection top, RunSettings settings) {
    refuse(top, settings.maskingObstacle());
  }

  public static void ofParties(ConfigSection top, Map<String, FileParty> parties, int dimension) {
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
