package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Installation;
import io.mayfly.cli.command.Sink;
import io.mayfly.core.internal.Threads;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A command that runs in this process, on a thread of its own. */
final class Job implements AutoCloseable {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final Thread thread;

  Job(Path home, ReadableByteChannel in, boolean terminal, String... args) {
    PrintStream errors = new PrintStream(err, true, StandardCharsets.UTF_8);
    Sink sink = new Sink(Channels.newChannel(out), "standard output");
    Cli cli = new Cli(new Console(in, sink, errors, terminal, terminal), new Installation(home));
    thread = Threads.start("job", () -> status.complete(cli.run(args)));
  }

  static Job start(Path home, String... args) {
    return new Job(home, input(new byte[0]), false, args);
  }

  static ReadableByteChannel input(byte[] bytes) {
    return Channels.newChannel(new ByteArrayInputStream(bytes));
  }

  /** The address in a server's ready line. */
  String awaitReady() {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMinutes(1))
        .until(() -> out.size() > 0 || status.isDone());
    String line = out.toString(StandardCharsets.UTF_8);
    assertThat(line).as(err()).matches("ready mayfly://\\S+:[1-9][0-9]*\n");
    return line.substring("ready ".length()).strip();
  }

  String err() {
    return err.toString(StandardCharsets.UTF_8);
  }

  Result result() {
    return new Result(status.orTimeout(1, TimeUnit.MINUTES).join(), out.toByteArray(), err());
  }

  Result interrupt() {
    thread.interrupt();
    return result();
  }

  @Override
  public void close() {
    interrupt();
  }
}
