package io.saddlemesh.cli.config.yaml;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.storage.DiskFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A YAML file that is being read, with what is learnt on the way.
 *
 * @param hashes the SHA-256 of each file read for it
 * @param notes what was assumed or left out, as lines for people
 */
public record ConfigDocument(ConfigSection top, Map<String, String> hashes, List<String> notes) {
  private static final int VERSION = 1;

  public static ConfigDocument read(Path file) {
    YamlNode root = YamlTree.parse(file, TextFiles.read(file));
    if (!(root instanceof YamlNode.Mapping)) {
      throw BadInputException.at(
          file,
          root.line(),
          "this is not a problem, agent or coordinator file, which has lines such as 'version: 1' and 'graph: ...'");
    }
    ConfigSection top = new ConfigValue(file, root.line(), "", root).section();
    if (top.has("version") && top.get("version").number() != VERSION) {
      ConfigValue version = top.get("version");
      throw version.number() > VERSION
          ? version.error(
              "the file has version "
                  + version.text()
                  + ", but this Saddlemesh reads version "
                  + VERSION
                  + "; use a newer release")
          : version.expected(Integer.toString(VERSION));
    }
    ConfigDocument document = new ConfigDocument(top, new LinkedHashMap<>(), new ArrayList<>());
    document.hash(file);
    return document;
  }

  /** Records the hash of a small file. A pipe cannot be read again, and has none. */
  public void hash(Path file) {
    try {
      if (Files.isRegularFile(file)) {
        hash(file, Hashes.of(Files.readAllBytes(file)));
      }
    } catch (IOException e) {
      throw new BadInputException("cannot read " + file + ": " + DiskFolder.cause(e), e);
    }
  }

  public void hash(Path file, String sha256) {
    hashes.put(file.normalize().toString(), sha256);
  }
}
