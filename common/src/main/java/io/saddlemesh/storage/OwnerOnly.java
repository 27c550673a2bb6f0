package io.saddlemesh.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Makes files that only their owner can read, by POSIX modes or else by an access control list. */
public final class OwnerOnly {
  private static final Set<PosixFilePermission> MODE = PosixFilePermissions.fromString("rw-------");

  private OwnerOnly() {}

  /**
   * Creates an empty file, and says whether it is restricted. FAT and some network shares take a
   * mode or a list and then ignore it, so the answer is read back.
   */
  public static boolean create(Path file) throws IOException {
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(file, PosixFilePermissions.asFileAttribute(MODE));
      return Files.getPosixFilePermissions(file).stream()
          .allMatch(each -> each.name().startsWith("OWNER"));
    }
    Files.createFile(file);
    AclFileAttributeView view = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (view == null) {
      return false;
    }
    try {
      AclEntry own =
          AclEntry.newBuilder()
              .setType(AclEntryType.ALLOW)
              .setPrincipal(view.getOwner())
              .setPermissions(EnumSet.allOf(AclEntryPermission.class))
              .build();
      view.setAcl(List.of(own));
      return view.getAcl().stream()
          .map(AclEntry::principal)
          .toList()
          .equals(List.of(own.principal()));
    } catch (IOException noLists) {
      return false;
    }
  }
}
