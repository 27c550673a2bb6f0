package io.saddlemesh.cli.config;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.storage.DiskFolder;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipFile;

/**
 * The jars that a party's owner has named, and all the methods that the party then has.
 *
 * @param hashes the SHA-256 of each jar, by its path
 */
public record MethodJars(List<Path> paths, Methods methods, Map<String, String> hashes) {
  public static final MethodJars NONE = new MethodJars(List.of(), Methods.BUILT_IN, Map.of());

  /**
   * Loads the jars together, so that some may be libraries, and makes each method that they list.
   *
   * @throws BadInputException naming the jar and the cause
   */
  public static MethodJars load(List<Path> paths) {
    if (paths.isEmpty()) {
      return NONE;
    }
    Map<String, String> hashes = new LinkedHashMap<>();
    Set<String> entries = new TreeSet<>();
    List<URL> urls = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.isRegularFile(path)) {
        throw new BadInputException(
            path
                + (Files.isDirectory(path)
                    ? ": is a folder, not a jar"
                    : ": there is no such jar"));
      }
      try (ZipFile jar = new ZipFile(path.toFile())) {
        // Unlike the jar's own bytes, these stay the same when the same source is built again.
        jar.stream()
            .filter(entry -> !entry.getName().startsWith("META-INF/"))
            .forEach(entry -> entries.add(entry.getName() + " " + entry.getCrc()));
        hashes.put(path.normalize().toString(), Hashes.of(Files.readAllBytes(path)));
        urls.add(path.toUri().toURL());
      } catch (IOException e) {
        throw new BadInputException(path + ": cannot be read as a jar: " + DiskFolder.cause(e), e);
      }
    }
    // The loader stays open, since a method may load a class in any round.
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), DecentralizedMethod.class.getClassLoader());
    try {
      return new MethodJars(paths, methods(loader, Hashes.of(entries.toString())), hashes);
    } catch (BadInputException e) {
      throw new BadInputException(String.join(", ", hashes.keySet()) + ": " + e.getMessage(), e);
    }
  }

  private static Methods methods(ClassLoader loader, String version) {
    Methods methods = Methods.BUILT_IN;
    try {
      for (DecentralizedMethod<?> method : ServiceLoader.load(DecentralizedMethod.class, loader)) {
        methods = methods.plus(method, version);
      }
    } catch (UnsupportedClassVersionError e) {
      throw new BadInputException(
          "it was built for a newer Java than this one; compile it with --release "
              + Runtime.version().feature(),
          e);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException(
          "a method cannot be loaded: "
              + e.getMessage()
              + (e.getCause() == null ? "" : ": " + e.getCause()),
          e);
    }
    if (methods.equals(Methods.BUILT_IN)) {
      throw new BadInputException(
          "no method is listed in META-INF/services/" + DecentralizedMethod.class.getName());
    }
    return methods;
  }
}
