package io.saddlemesh.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/wire/"))
          .importPackages("io.saddlemesh");

  @Test
  void methodsAreFreeOfInputOutputThreadsAndClocks() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..agent.method..",
            "..agent.metric..",
            "..agent.termination..",
            "..agent.tree..",
            "..saddlemesh.optim..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..",
            "java.net..",
            "java.nio.file..",
            "java.time..",
            "java.util.concurrent..",
            "io.grpc..",
            "..saddlemesh.transport..",
            "..saddlemesh.storage..",
            "..agent.node..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void theCoordinatorIsFreeOfObjectivesSetsAndRows() {
    noClasses()
        .that()
        .resideInAnyPackage("io.saddlemesh.coordinator..", "io.saddlemesh.report..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.saddlemesh.agent..",
            "io.saddlemesh.optim..",
            "io.saddlemesh.data..",
            "io.saddlemesh.api..")
        .check(PRODUCT);
  }

  @Test
  void theRoundLoopAndTheClockKnowNoTransport() {
    noClasses()
        .that()
        .resideInAnyPackage("..agent.node..", "..coordinator.clock..", "..saddlemesh.protocol..")
        .and()
        .resideOutsideOfPackage("..protocol.codec..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.grpc..", "com.google.protobuf..", "..saddlemesh.transport..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandLineKnowsYaml() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.saddlemesh.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.snakeyaml..")
        .check(PRODUCT);
  }

  @Test
  void theMathematicsKnowsNoProtocol() {
    noClasses()
        .that()
        .resideInAPackage("io.saddlemesh.optim..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.saddlemesh.protocol..", "io.saddlemesh.agent..")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.saddlemesh.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }
}
