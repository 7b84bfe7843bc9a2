package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.cli.command.Installation;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * When the launcher builds. It runs in a copy of a checkout's outline, with a script in Maven's
 * place that overwrites the jars as a build does, because a test must not rebuild its own checkout.
 */
class CheckoutIT {
  private static final String OUTLINE =
      """
      mkdir -p bin tools cli/src/main core/src/main client/target hadoop-fs-adapter/target
      cp "$ROOT/bin/mayfly" bin
      touch pom.xml cli/pom.xml core/src/main/A.java
      cat >tools/mvn <<'END'
      #!/bin/sh
      echo built >>builds; echo noise; cat >/dev/null
      mkdir -p cli/target/lib
      for jar in cli/target/lib/*.jar; do [ ! -f "$jar" ] || : >"$jar"; done
      [ ! -e broken ] || exit 1
      touch client/target/mayfly-client-all.jar
      case "$*" in *hadoop*) touch "hadoop-fs-adapter/target/$ADAPTER" ;; esac
      cp "$ROOT"/cli/target/lib/*.jar cli/target/lib
      END
      chmod +x tools/mvn
      """;

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void makeCheckout() throws Exception {
    shell = new Shell(folder, folder.resolve("bin/mayfly"));
    shell.set("ROOT", Path.of("..").toAbsolutePath());
    shell.set("PATH", folder.resolve("tools") + ":" + System.getenv("PATH"));
    shell.set("MAYFLY_SHM_DIR", folder);
    shell.run(OUTLINE).done();
  }

  @AfterEach
  void closeShell() {
    shell.close();
  }

  @Test
  void buildsOnceAndAgainAfterAChangeWithoutDisturbingAServerOrTheInput() throws Exception {
    Shell.Running other = shell.start("\"$M\" --version");
    Shell.Running store = shell.start("exec \"$M\" up --port 0 --dram 1m --flash 0");
    shell.set("MAYFLY_SERVER", store.awaitReady());
    assertThat(other.result().out()).isEqualTo("mayfly " + Installation.version() + "\n");
    shell.run("\"$M\" ls").done();
    assertThat(folder.resolve("builds")).hasContent("built");

    Result put = shell.run("rm core/src/main/A.java; echo kept | \"$M\" put - /f");
    assertThat(put.err()).startsWith("mayfly: building").hasLineCount(1);
    assertThat(put.out()).isEmpty();
    assertThat(shell.run("\"$M\" get --transport tcp /f -").done()).isEqualTo("kept\n");
    assertThat(folder.resolve("builds")).hasContent("built\nbuilt");
  }

  @Test
  void anAdapterIsBuiltOnlyWhenItsJarIsAskedFor() throws Exception {
    String jar = "mayfly-hadoop-fs-adapter-" + Installation.version() + "-all.jar";
    shell.set("ADAPTER", jar);
    shell.run("\"$M\" --version");
    assertThat(folder.resolve("hadoop-fs-adapter/target")).isEmptyDirectory();

    assertThat(shell.run("\"$M\" classpath hadoop").out()).endsWith("/target/" + jar + "\n");
    shell.run("\"$M\" classpath hadoop").done();
    assertThat(folder.resolve("builds")).hasContent("built\nbuilt");

    shell.run("touch hadoop-fs-adapter/pom.xml; \"$M\" classpath hadoop");
    assertThat(folder.resolve("builds")).hasContent("built\nbuilt\nbuilt");
  }

  @Test
  void aFailedBuildNamesItsLogAndIsTriedAgain() throws Exception {
    for (int attempt = 0; attempt < 2; attempt++) {
      Result result = shell.run("touch broken; \"$M\" ls");
      Path log = folder.toRealPath().resolve("cli/target/run/build.log");
      assertThat(result.status()).isEqualTo(Cli.FAILED);
      assertThat(result.err()).endsWith("\nmayfly: the build failed; see " + log + "\n");
      assertThat(log).hasContent("noise");
    }
    assertThat(folder.resolve("builds")).hasContent("built\nbuilt");
  }
}
