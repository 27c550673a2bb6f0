package io.saddlemesh.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.coordinator.result.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Joins the page's HTML, style, scripts, chart library and data into one file. */
final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  /** In the order in which they depend on each other. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom",
          "format",
          "theme",
          "run",
          "axes",
          "svg",
          "figure",
          "plot",
          "chart",
          "charts",
          "layout",
          "network",
          "summary",
          "forest",
          "inference",
          "survival",
          "lasso",
          "study",
          "program",
          "party",
          "agents",
          "costs",
          "print",
          "page",
          "live",
          "main");

  /** The files that have been read. A run may write a page for each of a thousand parties. */
  private static final Map<String, byte[]> RESOURCES = new ConcurrentHashMap<>();

  private Page() {}

  /** Writes the page. Whatever the data holds, it cannot end its element or start another. */
  static void write(Object data, OutputStream out) throws IOException {
    String template = new String(resource("page.html"), UTF_8);
    int at = 0;
    for (int open; (open = template.indexOf("{{", at)) >= 0; ) {
      out.write(template.substring(at, open).getBytes(UTF_8));
      int close = template.indexOf("}}", open);
      fill(template.substring(open + 2, close), data, out);
      at = close + 2;
    }
    out.write(template.substring(at).getBytes(UTF_8));
  }

  /** One of the page's files. The caller must not change it. */
  static byte[] resource(String name) throws IOException {
    byte[] content = RESOURCES.get(name);
    if (content == null) {
      try (InputStream in = Page.class.getResourceAsStream(name)) {
        content = requireNonNull(in, name).readAllBytes();
      }
      RESOURCES.put(name, content);
    }
    return content;
  }

  private static void fill(String slot, Object data, OutputStream out) throws IOException {
    if (slot.equals("data")) {
      Json.write(data, out);
    } else if (slot.equals("scripts")) {
      for (String script : SCRIPTS) {
        out.write(resource(script + ".js"));
      }
    } else {
      out.write(resource(slot.replace("uplot/", UPLOT)));
    }
  }
}
