package io.mayfly.cli.bench;

import io.mayfly.cli.command.Flags;
import io.mayfly.cli.command.UsageException;
import io.mayfly.core.internal.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What to measure, and how much of it. */
final class BenchOptions {
  /** Each thread holds two values, and larger ones are what read and write measure. */
  private static final long MAX_VALUE_BYTES = 4 << 20;

  /** Each takes a connection and a thread of the reference, too. */
  private static final int MAX_THREADS = 256;

  /** Their names are made beforehand, on this command's heap. */
  private static final int MAX_KEYS = 1_000_000;

  /** Every round's histogram is kept until its work ends. */
  private static final int MAX_ROUNDS = 1000;

  private static final int DEFAULT_KEYS = 10_000;
  private static final long DEFAULT_TABLE_BYTES = 32 << 20;

  @Parameters(
      paramLabel = "WORK",
      description = "Any of get, put, lookup, write and read. Default: all.")
  List<Work> works = List.of();

  @Option(
      names = "--value-size",
      paramLabel = "SIZE",
      converter = Flags.Size.class,
      description = "The values of get and put. Default: 1k.")
  long valueBytes = 1 << 10;

  @Option(
      names = "--keys",
      paramLabel = "N",
      description =
          "The keys that calls choose from, uniformly. Default: 10000, or as many as make 32m.")
  @Nullable Integer keys;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The callers of get, put and lookup. Default: 1.")
  int threads = 1;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      converter = Flags.Lifetime.class,
      description = "One round of get, put or lookup. Default: 300ms.")
  Duration roundTime = Duration.ofMillis(300);

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      converter = Flags.Size.class,
      description =
          "The file of write and read, in whole MiB. Default: half the free space, up to 256m.")
  @Nullable Long fileBytes;

  @Option(
      names = "--class",
      paramLabel = "NAME",
      description = "The storage class of that file. Default: the first with room.")
  @Nullable String storageClass;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Compare write and read with direct I/O in this local folder.")
  @Nullable Path directDir;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "The rounds after warm-up. Default: 5.")
  int rounds = 5;

  void validate() throws UsageException {
    requireUpTo("--value-size", valueBytes, MAX_VALUE_BYTES);
    requireUpTo("--keys", keyCount(), MAX_KEYS);
    requireUpTo("--threads", threads, MAX_THREADS);
    requireUpTo("--rounds", rounds, MAX_ROUNDS);
    if (fileBytes != null && (fileBytes == 0 || fileBytes % Blocks.BYTES != 0)) {
      throw new UsageException("--size must be a whole number of MiB, such as 64m");
    }
    if (directDir != null && !Files.isDirectory(directDir)) {
      throw new UsageException(
          "--dir must be a folder, and " + Text.quote(directDir.toString()) + " is not");
    }
  }

  private static void requireUpTo(String flag, long value, long max) throws UsageException {
    if (value < 1 || value > max) {
      throw new UsageException(flag + " must be from 1 to " + max + ", not " + value);
    }
  }

  int keyCount() {
    return keys != null ? keys : (int) Math.min(DEFAULT_KEYS, DEFAULT_TABLE_BYTES / valueBytes);
  }

  /** The chosen works of one kind, each once. */
  List<Work> chosen(boolean sequential) {
    return Stream.of(Work.values())
        .filter(work -> work.isSequential() == sequential)
        .filter(work -> works.isEmpty() || works.contains(work))
        .toList();
  }
}
