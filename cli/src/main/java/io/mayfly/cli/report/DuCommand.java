package io.mayfly.cli.report;

import com.google.gson.stream.JsonWriter;
import io.mayfly.Mayfly;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.StorePath;
import io.mayfly.cli.command.Totals;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code mayfly du}. */
@Command(
    description = "Add up the lengths of everything under a path.",
    footer = {
      "%nThe first column is in bytes. 'mayfly status' shows the space that they take.",
      "%nExamples:",
      "  mayfly du",
      "  mayfly du --json /job-7"
    })
public final class DuCommand implements Action {
  @Mixin final JsonOption json = new JsonOption();

  @Parameters(arity = "0..1", paramLabel = "PATH", description = "What to add up. Default: /.")
  String path = "/";

  @Override
  public void run(Invocation invocation) throws IOException {
    StorePath target = StorePath.parse(path);
    Console console = invocation.console();
    Totals totals;
    try (Mayfly store = invocation.connect(List.of(target))) {
      totals = Totals.of(store, store.stat(target.toString()));
    }
    if (json.wanted()) {
      JsonOption.print(console, writer -> writeJson(writer, target, totals));
      return;
    }
    String files = totals.files() + (totals.files() == 1 ? " file" : " files");
    String unlisted = totals.unlisted() == 0 ? "" : ", without " + totals.unlisted() + " unlisted";
    console
        .out()
        .println(
            String.join(
                "\t",
                Long.toString(totals.bytes()),
                Text.size(totals.bytes()),
                files + unlisted,
                console.display(target.toString())));
  }

  private static void writeJson(JsonWriter writer, StorePath target, Totals totals)
      throws IOException {
    writer.beginObject();
    writer.name("path").value(target.toString());
    writer.name("lengthBytes").value(totals.bytes());
    writer.name("files").value(totals.files());
    writer.name("containers").value(totals.containers());
    writer.name("unlisted").value(totals.unlisted());
    writer.endObject();
  }
}
