package io.mayfly.cli.report;

import com.google.gson.stream.JsonWriter;
import io.mayfly.cli.command.Console;
import java.io.IOException;
import java.io.Writer;
import picocli.CommandLine.Option;

/** The flag that every report takes. */
public final class JsonOption {
  /** Writes one JSON value. */
  public interface Body {
    void writeTo(JsonWriter json) throws IOException;
  }

  @Option(names = "--json", description = "Print JSON instead.")
  boolean wanted;

  public boolean wanted() {
    return wanted;
  }

  /** Prints the value as it is written, so it may be of any size. */
  public static void print(Console console, Body body) throws IOException {
    JsonWriter json = new JsonWriter(new Lines(console));
    json.setIndent("  ");
    body.writeTo(json);
    json.close();
  }

  /** Hands over whole lines. What a terminal must not see is escaped in a way that JSON shares. */
  private static final class Lines extends Writer {
    private final Console console;
    private final StringBuilder line = new StringBuilder();

    Lines(Console console) {
      this.console = console;
    }

    @Override
    public void write(char[] chars, int offset, int length) throws IOException {
      for (int i = offset; i < offset + length; i++) {
        if (chars[i] == '\n') {
          endLine();
        } else {
          line.append(chars[i]);
        }
      }
    }

    @Override
    public void flush() throws IOException {
      console.out().flush();
    }

    @Override
    public void close() throws IOException {
      endLine();
    }

    private void endLine() throws IOException {
      console.out().println(console.display(line.toString()));
      line.setLength(0);
    }
  }
}
