package io.mayfly.cli.command;

import io.mayfly.core.internal.Text;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A command's three streams. Text on them is always UTF-8. */
public record Console(
    ReadableByteChannel in,
    Sink out,
    PrintStream err,
    boolean outIsTerminal,
    boolean errIsTerminal) {

  /** This process's streams. Java cannot tell which are terminals, so the launcher says. */
  public static Console ofProcess() {
    return new Console(
        new FileInputStream(FileDescriptor.in).getChannel(),
        new Sink(new FileOutputStream(FileDescriptor.out).getChannel(), "standard output"),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8),
        Boolean.getBoolean("launcher.outIsTerminal"),
        Boolean.getBoolean("launcher.errIsTerminal"));
  }

  /** Writes the one line that explains a failure. */
  public void complain(@Nullable String problem) {
    err.println("mayfly: " + Text.escape(String.valueOf(problem)));
  }

  /** A name as standard output shows it: exact for a program, harmless for a terminal. */
  public String display(String name) {
    return outIsTerminal ? Text.escape(name) : name;
  }
}
