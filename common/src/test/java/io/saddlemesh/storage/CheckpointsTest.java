package io.saddlemesh.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointsTest {
  @TempDir Path path;

  @Test
  void everyTornOrFlippedByteIsNoticed() throws IOException {
    Checkpoints checkpoints = new Checkpoints(new DiskFolder(path, true));
    checkpoints.write(-7, 12, new byte[] {1, 2, 3});
    Path file = path.resolve("fffffffffffffff9-12.checkpoint");
    byte[] whole = Files.readAllBytes(file);
    assertThat(checkpoints.read(damage -> {}).get(0).state()).containsExactly(1, 2, 3);
    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 1;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
        Files.write(file, damaged);
        List<String> reports = new ArrayList<>();
        assertThat(checkpoints.read(reports::add)).isEmpty();
        assertThat(reports).hasSize(1);
      }
    }
  }

  @Test
  void aRunReadsAndDeletesOnlyItsOwnFiles() throws IOException {
    Checkpoints checkpoints = new Checkpoints(new DiskFolder(path, false));
    List<String> others =
        List.of(
            "notes.txt", "0000000000000002-5.checkpoint", ".0000000000000002-9.checkpoint.part");
    for (String name : others) {
      Files.writeString(path.resolve(name), "not of run 1");
    }
    Files.writeString(path.resolve(".0000000000000001-15.checkpoint.part"), "torn");
    checkpoints.write(1, 10, new byte[0]);
    checkpoints.write(1, 20, new byte[0]);

    checkpoints.prune(1, 20);
    List<String> damage = new ArrayList<>();
    assertThat(checkpoints.read(1, damage::add)).extracting("round").containsExactly(20L);
    assertThat(damage).isEmpty();

    checkpoints.clear(1);
    assertThat(path.toFile().list()).containsExactlyInAnyOrderElementsOf(others);
    assertThat(checkpoints.holdsOtherRuns(1)).isTrue();
    assertThat(checkpoints.holdsOtherRuns(2)).isFalse();
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = Files.writeString(path.resolve("result.json"), "old");
    Folder.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> DiskFolder.write(file, failing))
        .hasMessage("cannot write result.json: No space left on device");
    assertThat(file).hasContent("old");
    assertThat(path.toFile().list()).containsExactly("result.json");
  }

  @Test
  void onlyItsOwnerCanReadACheckpoint() throws IOException {
    new Checkpoints(new DiskFolder(path.resolve("new"), true)).write(-7, 12, new byte[1]);

    assertThat(Files.getPosixFilePermissions(path.resolve("new/fffffffffffffff9-12.checkpoint")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }
}
