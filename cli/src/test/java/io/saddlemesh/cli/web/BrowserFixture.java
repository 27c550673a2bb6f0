package io.saddlemesh.cli.web;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives the tests of a class one browser, and each test a folder. */
abstract class BrowserFixture {
  static final Path ROOT = Path.of(System.getProperty("saddlemesh.root"));

  @TempDir static Path downloads;
  static Browser browser;

  @TempDir Path folder;

  /** Started by the first test, so that without Chromium each test is reported as skipped. */
  @BeforeEach
  void needBrowser() {
    startBrowser();
  }

  private static void startBrowser() {
    if (browser == null) {
      browser = new Browser(downloads);
    }
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
      browser = null;
    }
  }
}
