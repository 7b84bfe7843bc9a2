package io.mayfly.testing;

import io.mayfly.model.TransportKind;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Runs {@code bin/mayfly} from a copy that is laid out like the package, so it never builds. The
 * store owns every process. For one thread at a time.
 */
public final class Launcher {
  private final TestStore store;
  private final Path script;

  /** Copies the script, and the jars that {@code mvn package} left in the checkout above. */
  public Launcher(TestStore store) throws IOException {
    this.store = store;
    Path home = store.folder().resolve("mayfly");
    script = Files.createDirectories(home.resolve("bin")).resolve("mayfly");
    Files.copy(Path.of("../bin/mayfly"), script, StandardCopyOption.COPY_ATTRIBUTES);
    Path lib = Files.createDirectories(home.resolve("lib"));
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(Path.of("../cli/target/lib"), "*.jar")) {
      for (Path jar : jars) {
        Files.copy(jar, lib.resolve(jar.getFileName()));
      }
    }
  }

  /** Starts {@code up} or {@code namenode} on a free port, as the store's namenode. */
  public void startStore(String... arguments) throws IOException, InterruptedException {
    List<String> all = new ArrayList<>(List.of(arguments));
    all.addAll(List.of("--port", "0"));
    store.set("mayfly.server", start(all).awaitLine("ready"));
  }

  public void startDatanode(String... arguments) throws IOException, InterruptedException {
    List<String> all = new ArrayList<>(List.of("datanode"));
    all.addAll(List.of(arguments));
    all.addAll(List.of("--server", store.address()));
    start(all).awaitLine("ready");
  }

  /** Runs a command over one path, to a successful end, and returns what it printed. */
  public String run(TransportKind path, String... arguments)
      throws IOException, InterruptedException {
    List<String> all =
        new ArrayList<>(List.of("--server", store.address(), "--transport", path.toString()));
    all.addAll(List.of(arguments));
    return start(all).awaitSuccess();
  }

  private Child start(List<String> arguments) throws IOException {
    ProcessBuilder command = new ProcessBuilder(script.toString());
    command.command().addAll(arguments);
    Map<String, String> environment = command.environment();
    environment.keySet().removeIf(name -> name.startsWith("MAYFLY_"));
    store
        .settingTexts()
        .forEach(
            (key, value) -> environment.put(key.toUpperCase(Locale.ROOT).replace('.', '_'), value));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put(
        "MAYFLY_JAVA_OPTS", Guest.isRunning() ? "-Xmx256m -XX:TieredStopAtLevel=1" : "-Xmx256m");
    return store.own(new Child(command));
  }
}
