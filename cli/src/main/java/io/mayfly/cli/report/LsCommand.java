package io.mayfly.cli.report;

import com.google.gson.stream.JsonWriter;
import io.mayfly.Listing;
import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.StorePath;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mayfly ls}. */
@Command(
    description = "List a Directory, Table or Bag, a name a line.",
    footer = {"%nExamples:", "  mayfly ls", "  mayfly ls -l /job-7", "  mayfly ls --json /users"})
public final class LsCommand implements Action {
  /** Fixed, since lines are printed as their pages arrive. The length fits a terabyte. */
  private static final int TYPE_AND_LENGTH_COLUMNS = 23;

  @Option(
      names = {"-l", "--long"},
      description = "Add the type, the length in bytes and the time of the last change.")
  boolean detailed;

  @Mixin final JsonOption json = new JsonOption();

  @Parameters(arity = "0..1", paramLabel = "PATH", description = "What to list. Default: /.")
  String path = "/";

  private interface Printer {
    void print(NodeStatus node) throws IOException;
  }

  @Override
  public void run(Invocation invocation) throws IOException {
    StorePath target = StorePath.parse(path);
    Console console = invocation.console();
    try (Mayfly store = invocation.connect(List.of(target))) {
      NodeStatus top = store.stat(target.toString());
      if (json.wanted()) {
        JsonOption.print(console, writer -> writeArray(writer, store, top));
      } else {
        list(
            store,
            top,
            node -> console.out().println(details(node) + console.display(node.name())));
      }
    }
  }

  private static void writeArray(JsonWriter writer, Mayfly store, NodeStatus top)
      throws IOException {
    writer.beginArray();
    list(
        store,
        top,
        node -> {
          NodeJson.writeFields(writer.beginObject(), node);
          writer.endObject();
        });
    writer.endArray();
  }

  private static void list(Mayfly store, NodeStatus top, Printer printer) throws IOException {
    if (!top.type().isContainer()) {
      printer.print(top);
      return;
    }
    for (Listing children = store.list(top.path()); children.hasNext(); ) {
      printer.print(children.next());
    }
  }

  private String details(NodeStatus node) {
    if (!detailed) {
      return "";
    }
    String type = node.type().toString();
    String length = node.type().isContainer() ? "-" : Long.toString(node.length());
    String gap = " ".repeat(Math.max(1, TYPE_AND_LENGTH_COLUMNS - type.length() - length.length()));
    Instant modified = node.modified().truncatedTo(ChronoUnit.SECONDS);
    return type + gap + length + "  " + modified + "  ";
  }
}
