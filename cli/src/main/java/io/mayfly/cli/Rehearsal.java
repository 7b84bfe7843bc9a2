package io.mayfly.cli;

import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Installation;
import io.mayfly.cli.command.Sink;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Threads;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Runs the common commands against a tiny private store. The launcher has the JVM archive the
 * classes that this loads, which makes every later start faster.
 */
public final class Rehearsal {
  private static final Duration STOP_TIME = Duration.ofSeconds(10);
  private static final int FILE_BYTES = 64 << 10;

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("mayfly-rehearsal");
    Pipe announcement = Pipe.open();
    Thread store = Threads.start("up", () -> serve(folder, announcement.sink()));
    try {
      String ready =
          new BufferedReader(Channels.newReader(announcement.source(), StandardCharsets.UTF_8))
              .readLine();
      rehearse(folder, Objects.requireNonNull(ready, "the store did not start").split(" ", -1)[1]);
    } finally {
      store.interrupt();
      Threads.join(store, STOP_TIME);
      Files.delete(folder);
    }
  }

  private static void serve(Path folder, WritableByteChannel out) {
    String line = "up --port 0 --dram 1m --flash 1m --dir";
    run(folder, out, line, folder.toString(), "-Dmayfly.shm.dir=" + folder);
    Closeables.closeQuietly(out);
  }

  private static void rehearse(Path folder, String server) {
    for (String line :
        List.of(
            "mkdir /a",
            "put - /a/b",
            "put --class flash --transport tcp - /a/c",
            "get /a/b /dev/null",
            "get --transport tcp /a/c -",
            "ls -l /a",
            "stat /a/b",
            "du /a",
            "status",
            "status --json",
            "mv /a /d",
            "rm -r /d",
            "ls /missing",
            "--help")) {
      run(folder, Channels.newChannel(OutputStream.nullOutputStream()), line, "--server", server);
    }
  }

  private static void run(Path home, WritableByteChannel out, String line, String... more) {
    ReadableByteChannel in = Channels.newChannel(new ByteArrayInputStream(new byte[FILE_BYTES]));
    Console console = new Console(in, new Sink(out, "nowhere"), System.err, false, false);
    String[] args =
        Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray(String[]::new);
    new Cli(console, new Installation(home)).run(args);
  }
}
