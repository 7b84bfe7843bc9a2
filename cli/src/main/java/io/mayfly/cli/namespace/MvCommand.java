package io.mayfly.cli.namespace;

import io.mayfly.Mayfly;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.StorePath;
import io.mayfly.core.internal.Text;
import io.mayfly.error.AlreadyExistsException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mayfly mv}. */
@Command(
    description = "Move or rename a node, with everything in it, atomically.",
    footer = {
      "%nExamples:",
      "  mayfly mv /job-7/tmp /job-7/out",
      "  mayfly mv -f /in/report.csv /archive/"
    })
public final class MvCommand implements Action {
  @Option(
      names = {"-f", "--force"},
      description = "Replace a node of the same type, unless it has children.")
  boolean force;

  @Parameters(index = "0", paramLabel = "PATH", description = "What to move.")
  String from = "";

  @Parameters(
      index = "1",
      paramLabel = "TARGET",
      description = "Its new path, or a container for it.")
  String to = "";

  @Override
  public void run(Invocation invocation) throws IOException {
    StorePath source = StorePath.parse(from);
    StorePath target = StorePath.parse(to);
    try (Mayfly store = invocation.connect(List.of(source, target))) {
      String destination = target.destinationOf(source.path().name(), store).toString();
      if (force) {
        store.batch().moveReplacing(source.toString(), destination).commit();
      } else {
        move(store, source.toString(), destination);
      }
    }
  }

  private static void move(Mayfly store, String source, String destination) throws IOException {
    try {
      store.move(source, destination);
    } catch (AlreadyExistsException e) {
      throw new AlreadyExistsException(
          Text.quote(destination) + " already exists; choose another name, or add -f to replace it",
          e);
    }
  }
}
