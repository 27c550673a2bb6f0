package io.saddlemesh.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Under LC_ALL=C, Java cannot name a folder with an accent. The shell makes one in any locale. */
class LocaleTest {
  @TempDir Path folder;

  private String inAccentedFolder(String command) throws Exception {
    String script = "d=$(printf 'Z\\303\\274rich'); mkdir $d; (cd $d; %s); ls | wc -l; rm -r $d";
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", script.formatted(command));
    shell.environment().put("LC_ALL", "C");
    shell.environment().put("JDK", System.getProperty("java.home"));
    shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = shell.directory(folder.toFile()).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void theProgramNamesTheLocaleAndMakesNoOtherFolder() throws Exception {
    assertThat(inAccentedFolder("$JDK/bin/java " + Main.class.getName() + " certs create"))
        .contains("the locale's encoding", "LC_ALL=C.UTF-8")
        .endsWith("\n1\n");
  }

  @Test
  void theLauncherGivesJavaALocaleOfUtf8() throws Exception {
    String launcher = Files.readString(Path.of("../saddlemesh"));
    String setUp = launcher.substring(0, launcher.indexOf("fail() {"));

    assertThat(inAccentedFolder(setUp + "$JDK/bin/java -XshowSettings:properties -version"))
        .contains("sun.jnu.encoding = UTF-8", "Zürich");
  }
}
