package io.mayfly.cli.bench;

import com.google.gson.Gson;
import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.Owner;
import io.mayfly.cli.command.Action;
import io.mayfly.cli.command.Invocation;
import io.mayfly.cli.command.Sink;
import io.mayfly.cli.report.Columns;
import io.mayfly.cli.report.JsonOption;
import io.mayfly.core.internal.settings.ClientSettings;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code mayfly bench}. */
@Command(
    description = "Measure a running store, beside what the hardware does without it.",
    footer = {
      "%nIt works in a folder of its own, which goes when it ends.",
      "%nExamples:",
      "  mayfly bench",
      "  mayfly bench get put --value-size 100k --threads 4 --transport tcp",
      "  mayfly bench read --class flash --dir /mnt/ssd --size 4g --json"
    })
public final class BenchCommand implements Action {
  /** How long the folder outlives a run that was killed. */
  private static final Duration OWNER_TIMEOUT = Duration.ofSeconds(30);

  @Mixin final BenchOptions options = new BenchOptions();
  @Mixin final JsonOption json = new JsonOption();

  private record Report(String server, List<Result> results) {}

  @Override
  public void run(Invocation invocation) throws IOException, InterruptedException {
    options.validate();
    List<Result> results;
    try (Mayfly store = invocation.connect()) {
      results = measureInOwnFolder(invocation, store);
    }
    if (json.wanted()) {
      Report report = new Report(invocation.settings().get(ClientSettings.SERVER).uri(), results);
      JsonOption.print(
          invocation.console(), writer -> new Gson().toJson(report, Report.class, writer));
    } else {
      print(results, invocation.console().out());
    }
  }

  private List<Result> measureInOwnFolder(Invocation invocation, Mayfly store)
      throws IOException, InterruptedException {
    Owner owner = store.openOwner(OWNER_TIMEOUT);
    try (Closeable removal = () -> end(owner)) {
      Bench bench = new Bench(invocation, store, "/bench-" + UUID.randomUUID(), options);
      store.createDirectory(bench.folder(), CreateOptions.defaults().owner(owner.id()));
      // These go first, so that a wrong --class or --size is reported at once.
      List<Work> sequential = options.chosen(true);
      List<Result> passes =
          sequential.isEmpty() ? List.of() : Sequential.measure(bench, sequential);
      List<Work> small = options.chosen(false);
      List<Result> calls = small.isEmpty() ? List.of() : SmallCalls.measure(bench, small);
      return Stream.concat(calls.stream(), passes.stream()).toList();
    }
  }

  /** A pending interrupt would leave the folder there until the owner times out. */
  private static void end(Owner owner) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      owner.close();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void print(List<Result> results, Sink out) throws IOException {
    Columns table =
        new Columns().row("WORK", "OF", "PATH", "MAYFLY", "PLAIN", "RATIO", "REFERENCE");
    for (Result result : results) {
      Result.Beside plain = result.reference();
      table.row(
          result.name(),
          result.setup(),
          result.path(),
          number(result.median()) + " " + result.unit(),
          plain == null ? "-" : number(plain.median()) + " " + result.unit(),
          plain == null ? "-" : number(result.median() / plain.median()),
          plain == null ? "none: " + result.note() : plain.name());
    }
    table.printTo(out);
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
