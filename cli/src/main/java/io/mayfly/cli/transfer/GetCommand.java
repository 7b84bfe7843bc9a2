package io.mayfly.cli.transfer;

import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.LocalFiles;
import io.mayfly.cli.command.StorePath;
import io.mayfly.cli.command.Totals;
import io.mayfly.cli.command.UsageException;
import io.mayfly.core.internal.Text;
import io.mayfly.error.WrongTypeException;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mayfly get}. */
@Command(
    description = "Copy from the store to a local file, a directory or standard output.",
    footer = {
      "%nA local file is replaced only once all of its bytes have arrived.",
      "%nExamples:",
      "  mayfly get /in/report.csv .            gives ./report.csv",
      "  mayfly get -r /job-7/logs logs         makes logs the copy of /job-7/logs",
      "  mayfly get /job-7/parts - | wc -l      reads a whole Bag as one stream"
    })
public final class GetCommand implements Action {
  @Option(
      names = {"-r", "-R", "--recursive"},
      description = "Copy a Directory, Table or Bag to a local directory.")
  boolean recursive;

  @Parameters(index = "0", paramLabel = "PATH", description = "A path in the store.")
  String path = "";

  @Parameters(
      index = "1",
      paramLabel = "LOCAL",
      description = "A local path, or - for standard output.")
  String local = "";

  @Override
  public void run(Invocation invocation) throws IOException, InterruptedException {
    StorePath source = StorePath.parse(path);
    Path target = LocalFiles.parse(local);
    Console console = invocation.console();
    try (Mayfly store = invocation.connect(List.of(source))) {
      NodeStatus node = store.stat(source.toString());
      boolean tree = isTree(node);
      try (Progress progress = startProgress(console, store, node)) {
        Downloader downloader = new Downloader(store, progress);
        if (tree) {
          downloader.toDirectory(node, target);
        } else if (local.equals("-")) {
          downloader.toSink(node, console.out(), Copiers.newBuffer());
        } else {
          boolean inside = local.endsWith("/") || Files.isDirectory(target);
          Path file = inside ? LocalFiles.child(target, node.name()) : target;
          downloader.toFile(node, file, Copiers.newBuffer());
        }
      }
    }
  }

  private boolean isTree(NodeStatus node) throws IOException {
    if (!node.type().isContainer() || (node.type() == NodeType.BAG && !recursive)) {
      return false;
    }
    if (!recursive) {
      throw new WrongTypeException(
          "%s is a %s; add -r to copy it to a local directory"
              .formatted(Text.quote(node.path()), node.type()));
    }
    if (local.equals("-")) {
      throw new UsageException("-r needs a local directory, not standard output");
    }
    return true;
  }

  private Progress startProgress(Console console, Mayfly store, NodeStatus node)
      throws IOException {
    // A bar would land in the middle of data that goes to the same terminal.
    boolean visible = console.errIsTerminal() && !(local.equals("-") && console.outIsTerminal());
    return new Progress(console.err(), visible, visible ? Totals.of(store, node).bytes() : 0);
  }
}
