package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Something that a test needs from the machine. */
public final class Prerequisite {
  private Prerequisite() {}

  /** Skips the test for want of something, or fails it where everything is required. */
  public static void need(boolean present, String what) {
    if ("true".equals(System.getenv("SADDLEMESH_REQUIRE_ALL"))) {
      assertThat(present).as("this test needs " + what).isTrue();
    }
    assumeTrue(present, "this test needs " + what);
  }
}
