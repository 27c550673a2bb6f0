package io.saddlemesh.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.storage.Folder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Files in memory, whose process can die in the middle of any operation. */
class SimulatedDisk implements Folder {
  /** Unwinds a process that has died. No product code catches it. */
  static final class Crash extends Error {
    private static final long serialVersionUID = 1;
  }

  private static final class Data {
    byte[] bytes = new byte[0];
    int synced;
  }

  private final Map<String, Data> files = new TreeMap<>();
  private final Map<String, SimulatedDisk> children = new TreeMap<>();
  private final World world;
  private int operationsLeft = -1;

  SimulatedDisk(World world) {
    this.world = world;
  }

  void crashAfter(int operations) {
    operationsLeft = operations;
  }

  /** Loses any part of what was not synced. */
  void losePower() {
    for (Data file : files.values()) {
      int kept = world.random.nextInt(file.synced, file.bytes.length + 1);
      file.bytes = Arrays.copyOf(file.bytes, kept);
    }
  }

  /** Tears a file with the suffix, or flips one of its bits. */
  void damage(String suffix) {
    List<String> names = list().stream().filter(name -> name.endsWith(suffix)).toList();
    Data file = names.isEmpty() ? new Data() : files.get(world.anyOf(names));
    if (file.bytes.length > 0) {
      int at = world.random.nextInt(file.bytes.length);
      if (world.chance(0.5)) {
        file.bytes[at] ^= 4;
      } else {
        file.bytes = Arrays.copyOf(file.bytes, at);
        file.synced = Math.min(file.synced, at);
      }
    }
  }

  void wipe() {
    files.clear();
  }

  String text(String name) {
    return files.containsKey(name) ? new String(files.get(name).bytes, UTF_8) : "";
  }

  @Override
  public SimulatedDisk child(String name) {
    return children.computeIfAbsent(name, key -> new SimulatedDisk(world));
  }

  @Override
  public List<String> list() {
    return List.copyOf(files.keySet());
  }

  @Override
  public InputStream read(String name) throws IOException {
    if (!files.containsKey(name)) {
      throw new NoSuchFileException(name);
    }
    return new ByteArrayInputStream(files.get(name).bytes);
  }

  @Override
  public void append(String name, byte[] bytes, int offset, int length) {
    int written = operationsLeft == 0 ? world.random.nextInt(length + 1) : length;
    Data file = files.computeIfAbsent(name, absent -> new Data());
    int before = file.bytes.length;
    file.bytes = Arrays.copyOf(file.bytes, before + written);
    System.arraycopy(bytes, offset, file.bytes, before, written);
    operate();
  }

  @Override
  public void truncate(String name, long length) {
    operate();
    Data file = files.get(name);
    file.bytes = Arrays.copyOf(file.bytes, (int) length);
    file.synced = Math.min(file.synced, (int) length);
  }

  @Override
  public void sync(String name) {
    operate();
    files.get(name).synced = files.get(name).bytes.length;
  }

  @Override
  public void rename(String from, String to) {
    operate();
    files.put(to, files.remove(from));
  }

  @Override
  public void delete(String name) {
    operate();
    files.remove(name);
  }

  private void operate() {
    if (operationsLeft >= 0 && operationsLeft-- == 0) {
      throw new Crash();
    }
  }
}
