package io.saddlemesh.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.security.auth.module.UnixSystem;
import io.saddlemesh.cli.Prerequisite;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. Both programs come from PATH, so Selenium has nothing to download. */
final class Browser implements AutoCloseable {
  /** If it were taken for markup, it would set {@code window.attacked}. */
  static final String HOSTILE = "</script><img src=x onerror=attacked=1><!--";

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Axes, grids and text are grey, so pixels with a hue belong to lines and nodes. */
  private static final String COLOURED_PIXELS =
      """
      const canvas = document.querySelector(`#${arguments[0]} .canvas canvas`);
      if (!canvas) return 0;
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] > 100 && Math.abs(data[i] - data[i + 2]) > 60) count++;
      }
      return count;
      """;

  final ChromeDriver driver;

  /** Skips the tests if Chromium is missing, or fails them under SADDLEMESH_REQUIRE_ALL. */
  Browser(Path downloads) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1400,1000");
    if (new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  private static File onPath(String... names) {
    Optional<File> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
            .filter(File::canExecute)
            .findFirst();
    Prerequisite.need(found.isPresent(), names[0] + " on PATH");
    return found.orElseThrow();
  }

  /** Opens a page with an empty console. */
  void open(String url) {
    driver.get("about:blank");
    consoleErrors();
    driver.get(url);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Read in one step, since the live page replaces its elements. Empty if there is none. */
  String text(String selector) {
    return (String)
        driver.executeScript(
            "return document.querySelector(arguments[0])?.textContent ?? ''", selector);
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** The texts in the SVG of a figure. */
  List<String> labels(String figure) {
    String script =
        "return [...document.getElementById(arguments[0]).figure.svg().querySelectorAll('text')]"
            + ".map((text) => text.textContent)";
    return ((List<?>) script(script, figure)).stream().map(String::valueOf).toList();
  }

  /** Runs the checks with the screen and the touch of a phone. */
  void asPhone(Runnable checks) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", true));
    driver.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", true));
    try {
      checks.run();
    } finally {
      driver.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", false));
      driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  /** The ids of the figures, in order. */
  List<String> figures() {
    return driver.findElements(By.tagName("figure")).stream()
        .map(figure -> figure.getDomAttribute("id"))
        .toList();
  }

  long colouredPixels(String figure) {
    return (Long) driver.executeScript(COLOURED_PIXELS, figure);
  }

  /** What a figure shows, for telling whether it has changed. */
  int picture(String figure) {
    String script = "return document.querySelector(`#${arguments[0]} .canvas canvas`).toDataURL()";
    return driver.executeScript(script, figure).hashCode();
  }

  void awaitText(String selector, String part) {
    await(selector + " says " + part, () -> text(selector).contains(part));
  }

  void awaitDrawn(String... figures) {
    for (String figure : figures) {
      await(figure + " is drawn", () -> colouredPixels(figure) > 100);
    }
  }

  void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("never true: " + what + "; console: " + consoleErrors());
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  /** The errors since the last call. */
  List<String> consoleErrors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  /** No name has become an element or run as a script, and the console has no error. */
  void assertUnharmed() {
    assertThat(driver.executeScript("return window.attacked")).isNull();
    assertThat(driver.findElements(By.tagName("img"))).isEmpty();
    assertThat(consoleErrors()).isEmpty();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
