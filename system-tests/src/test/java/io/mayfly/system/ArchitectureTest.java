package io.mayfly.system;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The import rules of docs/architecture.md, over every module's compiled classes. */
class ArchitectureTest {
  private static final Path CHECKOUT = Path.of("..").toAbsolutePath().normalize();

  /** Each module, and the modules that it may import. */
  private static final Map<String, Set<String>> MAY_IMPORT =
      Map.ofEntries(
          Map.entry("core", Set.of()),
          Map.entry("transport", Set.of("core")),
          Map.entry("transport-rdma", Set.of("core", "transport")),
          Map.entry("datanode", Set.of("core", "transport")),
          Map.entry("datanode-dram", Set.of("core", "transport", "datanode")),
          Map.entry("datanode-nvmef", Set.of("core", "transport", "transport-rdma", "datanode")),
          Map.entry("namenode", Set.of("core", "transport")),
          Map.entry("client", Set.of("core", "transport")),
          Map.entry("hadoop-fs-adapter", Set.of("core", "client")),
          Map.entry("ycsb-binding", Set.of("core", "client")),
          Map.entry(
              "cli",
              Set.of(
                  "core",
                  "transport",
                  "client",
                  "namenode",
                  "datanode",
                  "datanode-dram",
                  "datanode-nvmef")),
          Map.entry(
              "benchmarks",
              Set.of("core", "transport", "client", "hadoop-fs-adapter", "ycsb-binding")));

  private static final List<String> ADAPTERS = List.of("hadoop-fs-adapter", "ycsb-binding");

  /** What other programs load. */
  private static final List<String> GUESTS =
      List.of("core", "transport", "transport-rdma", "client", "hadoop-fs-adapter", "ycsb-binding");

  private static JavaClasses classes;

  @BeforeAll
  static void importClasses() {
    classes = new ClassFileImporter().importPaths(modules().map(ArchitectureTest::output).toList());
  }

  static Stream<String> modules() {
    return MAY_IMPORT.keySet().stream().sorted();
  }

  private static Path output(String module) {
    return CHECKOUT.resolve(module).resolve("target/classes");
  }

  private static DescribedPredicate<JavaClass> in(Collection<String> modules) {
    List<String> folders =
        modules.stream().map(module -> output(module).toUri().getPath()).toList();
    return DescribedPredicate.describe(
        "in " + modules,
        type ->
            type.getSource()
                .map(source -> source.getUri().getPath())
                .filter(path -> folders.stream().anyMatch(path::startsWith))
                .isPresent());
  }

  @Test
  void everyModuleWithSourcesHasARule() throws IOException {
    try (Stream<Path> folders = Files.list(CHECKOUT)) {
      assertThat(
              folders
                  .filter(folder -> Files.isDirectory(folder.resolve("src/main/java")))
                  .map(folder -> folder.getFileName().toString()))
          .containsExactlyInAnyOrderElementsOf(MAY_IMPORT.keySet());
    }
  }

  @ParameterizedTest
  @MethodSource("modules")
  void importsPointOnlyDown(String module) {
    List<String> forbidden =
        modules()
            .filter(other -> !other.equals(module) && !MAY_IMPORT.get(module).contains(other))
            .toList();
    noClasses()
        .that(in(List.of(module)))
        .should()
        .dependOnClassesThat(in(forbidden))
        .check(classes);
  }

  @Test
  void adaptersUseOnlyThePublicApi() {
    noClasses()
        .that(in(ADAPTERS))
        .should()
        .dependOnClassesThat(in(List.of("core", "client")).and(resideInAnyPackage("..internal..")))
        .check(classes);
  }

  @Test
  void onlyTheTcpServerUsesNetty() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.tcp\\.Tcp(Listener|Link).*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.netty..")
        .check(classes);
  }

  @Test
  void guestsNeverEndOrReconfigureTheirHost() {
    noClasses()
        .that(in(GUESTS))
        .should()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "halt", int.class)
        .orShould()
        .callMethod(Runtime.class, "addShutdownHook", Thread.class)
        .check(classes);
  }

  @Test
  void theClientHasNoMutableStatics() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat(in(List.of("core", "transport", "client")))
        .should()
        .beFinal()
        .check(classes);
  }

  @Test
  void theStateMachineReadsNoClockAndNoDice() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..namenode.internal.state..",
            "..namenode.internal.tree..",
            "..namenode.internal.space..")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Random.class)
        .check(classes);
  }
}
