package io.mayfly.cli.bench;

import io.mayfly.Mayfly;
import io.mayfly.cli.command.Invocation;
import io.mayfly.core.internal.settings.ServerSettings;
import java.nio.file.Path;

/** One run: its client, its folder in the store, and its options. */
record Bench(Invocation invocation, Mayfly store, String folder, BenchOptions options) {
  Path shmDir() {
    return Path.of(invocation.settings().get(ServerSettings.SHM_DIR));
  }
}
