package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.Prerequisite;
import java.util.List;

/** The Docker engine and its command-line tools. */
final class Docker {
  private static final String IMAGE = "saddlemesh:test";
  private static boolean built;

  private Docker() {}

  /** Builds the root Dockerfile, once for all tests, and returns the image's name. */
  static String image(Lab lab) throws Exception {
    needEngine(lab);
    if (!built) {
      lab.run("docker", "build", "--build-arg", "BASE_IMAGE", "--tag", IMAGE, Lab.ROOT);
      built = true;
    }
    return IMAGE;
  }

  /** The words that start whichever Compose is installed. */
  static List<String> compose(Lab lab) throws InterruptedException {
    needEngine(lab);
    if (lab.succeeds("docker", "compose", "version")) {
      return List.of("docker", "compose");
    }
    Prerequisite.need(lab.succeeds("docker-compose", "version"), "Docker Compose");
    return List.of("docker-compose");
  }

  private static void needEngine(Lab lab) throws InterruptedException {
    Prerequisite.need(lab.succeeds("docker", "info"), "a Docker engine");
  }
}
