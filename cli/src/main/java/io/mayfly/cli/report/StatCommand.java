package io.mayfly.cli.report;

import com.google.gson.stream.JsonWriter;
import io.mayfly.BlockLocation;
import io.mayfly.Mayfly;
import io.mayfly.NodeReader;
import io.mayfly.NodeStatus;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.StorePath;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code mayfly stat}. */
@Command(
    description = "Describe one node, and where its bytes are.",
    footer = {"%nExamples:", "  mayfly stat /in/report.csv", "  mayfly stat --json /users/ada"})
public final class StatCommand implements Action {
  @Mixin final JsonOption json = new JsonOption();

  @Parameters(paramLabel = "PATH", description = "The node.")
  String path = "";

  /**
   * A node's bytes on datanodes. Holes and what the namenode keeps itself are in neither figure.
   */
  private record Stored(Map<String, Long> bytesByClass, long lostBytes) {
    static Stored of(NodeReader reader) throws IOException {
      Map<String, Long> bytesByClass = new LinkedHashMap<>();
      long lostBytes = 0;
      for (BlockLocation piece : reader.locations(0, reader.length())) {
        lostBytes += piece.holders().isEmpty() ? piece.length() : 0;
        for (BlockLocation.Holder holder : piece.holders()) {
          bytesByClass.merge(holder.storageClass(), piece.length(), Long::sum);
        }
      }
      return new Stored(bytesByClass, lostBytes);
    }
  }

  @Override
  public void run(Invocation invocation) throws IOException {
    StorePath target = StorePath.parse(path);
    try (Mayfly store = invocation.connect(List.of(target))) {
      NodeStatus node = store.stat(target.toString());
      if (node.type().isContainer()) {
        print(invocation.console(), node, new Stored(Map.of(), 0));
      } else {
        try (NodeReader reader = store.read(target.toString())) {
          print(invocation.console(), reader.status(), Stored.of(reader));
        }
      }
    }
  }

  private void print(Console console, NodeStatus node, Stored stored) throws IOException {
    if (json.wanted()) {
      JsonOption.print(console, writer -> writeJson(writer, node, stored));
    } else {
      describe(node, stored).printTo(console.out());
    }
  }

  private static void writeJson(JsonWriter writer, NodeStatus node, Stored stored)
      throws IOException {
    NodeJson.writeFields(writer.beginObject(), node);
    writer.name("bytesByClass").beginObject();
    for (Map.Entry<String, Long> share : stored.bytesByClass().entrySet()) {
      writer.name(share.getKey()).value(share.getValue());
    }
    writer.endObject().name("lostBytes").value(stored.lostBytes()).endObject();
  }

  private static Columns describe(NodeStatus node, Stored stored) {
    Columns lines = new Columns().row("path", node.path());
    lines.row("type", node.type() + (node.isEnumerable() ? "" : ", not enumerable"));
    if (node.type().isContainer()) {
      lines.row("children", node.childCount());
    } else {
      lines.row("length", bytes(node.length()) + (node.isBeingWritten() ? ", being written" : ""));
    }
    stored.bytesByClass().forEach((name, bytes) -> lines.row("in " + name, bytes(bytes)));
    if (stored.lostBytes() > 0) {
      lines.row("lost", bytes(stored.lostBytes()));
    }
    lines.row("version", node.version()).row("modified", node.modified());
    node.expires().ifPresent(time -> lines.row("expires", time));
    node.attributes().forEach((key, value) -> lines.row("attribute", key + "=" + value));
    return lines;
  }

  private static String bytes(long count) {
    return count + " (" + Text.size(count) + ")";
  }
}
