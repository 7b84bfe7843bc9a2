package io.mayfly.cli.namespace;

import io.mayfly.Mayfly;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.StorePath;
import io.mayfly.core.internal.NodePath;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.NotEmptyException;
import io.mayfly.error.NotFoundException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mayfly rm}. */
@Command(
    description = "Remove nodes, and free their space.",
    footer = {"%nExamples:", "  mayfly rm /in/report.csv", "  mayfly rm -rf /job-7 /job-8"})
public final class RmCommand implements Action {
  @Option(
      names = {"-r", "-R", "--recursive"},
      description = "Remove a container with everything in it, atomically.")
  boolean recursive;

  @Option(
      names = {"-f", "--force"},
      description = "Accept a path that does not exist.")
  boolean force;

  @Parameters(arity = "1..*", paramLabel = "PATH", description = "What to remove.")
  List<String> paths = List.of();

  @Override
  public void run(Invocation invocation) throws IOException {
    List<StorePath> targets = StorePath.parseAll(paths);
    try (Mayfly store = invocation.connect(targets)) {
      for (StorePath target : targets) {
        remove(store, target.path());
      }
    }
  }

  private void remove(Mayfly store, NodePath path) throws IOException {
    if (path.isRoot()) {
      throw new BadRequestException("the root, '/', cannot be removed; name what is in it instead");
    }
    try {
      if (recursive) {
        store.removeRecursively(path.toString());
      } else {
        store.remove(path.toString());
      }
    } catch (NotEmptyException e) {
      throw new NotEmptyException(path.quoted() + " is not empty; add -r to remove all of it", e);
    } catch (NotFoundException e) {
      if (!force) {
        throw e;
      }
    }
  }
}
