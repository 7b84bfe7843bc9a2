package io.mayfly.cli.report;

import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.UsageException;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.util.Map;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code mayfly classpath}. */
@Command(
    description = "Print the path of a self-contained jar, for other programs.",
    footer = {"%nExample:", "  java -cp \"$(mayfly classpath client)\" MyProgram.java"})
public final class ClasspathCommand implements Action {
  /** The module that builds each jar, by the jar's name here. */
  private static final Map<String, String> MODULES =
      Map.of("client", "client", "hadoop", "hadoop-fs-adapter", "ycsb", "ycsb-binding");

  @Parameters(paramLabel = "NAME", description = "The jar: client, hadoop or ycsb.")
  String name = "";

  @Override
  public void run(Invocation invocation) throws IOException {
    String module = MODULES.get(name);
    if (module == null) {
      throw new UsageException(
          Text.quote(name)
              + " is not one of "
              + String.join(", ", new TreeSet<>(MODULES.keySet())));
    }
    invocation.console().out().println(invocation.installation().bundle(module).toString());
  }
}
