package io.saddlemesh.cli.config.yaml;

import java.util.Map;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Writes settings as YAML. */
public final class YamlWriter {
  private YamlWriter() {}

  /** Writes maps, lists, strings, numbers and booleans so that they read back bit for bit. */
  public static String write(Map<String, ?> settings) {
    DumpSettings style =
        DumpSettings.builder()
            .setSchema(new CoreSchema())
            .setDereferenceAliases(true)
            .setWidth(100)
            .build();
    return new Dump(style).dumpToString(settings);
  }
}
