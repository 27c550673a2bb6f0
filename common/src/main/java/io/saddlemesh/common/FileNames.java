package io.saddlemesh.common;

import java.util.Optional;

/** Java encodes file names as the locale says, and under the locale C that is ASCII. */
public final class FileNames {
  /** What Java makes of a byte that its locale has no letter for. */
  private static final char UNDECODED = 0xFFFD;

  private FileNames() {}

  /** Names the locale as the cause, if it is not one of UTF-8. */
  public static Optional<String> localeFault() {
    String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
    return encoding.equals("UTF-8") || System.getProperty("os.name").startsWith("Windows")
        ? Optional.empty()
        : Optional.of(
            "the locale's encoding, "
                + encoding
                + ", lacks some of its letters; set LC_ALL=C.UTF-8");
  }

  /** Refuses a name that came from the system garbled, and would lead to another file or folder. */
  public static void requireDecoded(String name) {
    Optional<String> fault = name.indexOf(UNDECODED) < 0 ? Optional.empty() : localeFault();
    if (fault.isPresent()) {
      throw new BadInputException("'" + name + "' cannot be a path here: " + fault.get());
    }
  }
}
