package io.mayfly.datanode.testing;

import io.mayfly.datanode.Datanode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Runs a class of the test class path in a process of its own. */
public final class ChildJvm implements AutoCloseable {
  private final Process process;

  public ChildJvm(List<String> jvmOptions, Class<?> main, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("--add-exports=java.base/sun.nio.ch=ALL-UNNAMED");
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  /** For the child: prints "ready" or the failure, then serves for as long as the parent lives. */
  public static void serve(Callable<Datanode> start) {
    try (Datanode datanode = start.call()) {
      System.out.println("ready " + datanode.address());
      System.in.readAllBytes();
    } catch (Exception e) {
      System.out.println(e);
    }
  }

  public String firstLine() throws IOException {
    return process.inputReader(StandardCharsets.UTF_8).readLine();
  }

  /** Ends it as kill -9 does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
