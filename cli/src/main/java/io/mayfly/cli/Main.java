package io.mayfly.cli;

import io.mayfly.cli.command.Console;
import io.mayfly.cli.command.Installation;
import io.mayfly.cli.command.LocalFiles;
import io.mayfly.core.internal.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The process around {@link Cli}: real streams, signals and the exit status. */
public final class Main {
  /** How long a signal waits for the command to clean up, before the process ends regardless. */
  private static final Duration CLEAN_UP_TIME = Duration.ofSeconds(20);

  private Main() {}

  public static void main(String[] args) {
    // Libraries must not add to a command's one line of error. Servers install their own log.
    if (System.getProperty("java.util.logging.config.file") == null) {
      System.setProperty("java.util.logging.config.file", "/dev/null");
    }
    // No option has these types, and loading their converters slows every start.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Thread command = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(Threads.create("stop", () -> stop(command, status)));
    try {
      status.complete(run(args));
    } finally {
      status.complete(Cli.FAILED);
    }
    System.exit(status.join());
  }

  private static int run(String[] args) {
    Console console = Console.ofProcess();
    for (String arg : args) {
      if (arg.indexOf('\ufffd') >= 0 && !isCommandLineUtf8()) {
        console.complain(LocalFiles.notUtf8(arg).getMessage());
        return Cli.FAILED;
      }
    }
    return new Cli(console, new Installation(Path.of(System.getProperty("launcher.home", "."))))
        .run(args);
  }

  /** Java has replaced what it could not decode, with a character that a valid name may hold. */
  private static boolean isCommandLineUtf8() {
    try {
      Files.readString(Path.of("/proc/self/cmdline"));
      return System.getProperty("sun.jnu.encoding", "").equals("UTF-8");
    } catch (IOException notUtf8OrUnknown) {
      return false;
    }
  }

  /** Turns a signal into an interrupt. A server that then stops cleanly has done its job. */
  private static void stop(Thread command, CompletableFuture<Integer> status) {
    if (!status.isDone()) {
      command.interrupt();
      if (status.completeOnTimeout(Cli.FAILED, CLEAN_UP_TIME.toSeconds(), TimeUnit.SECONDS).join()
          == Cli.DONE) {
        Runtime.getRuntime().halt(Cli.DONE);
      }
    }
  }
}
