package io.mayfly.cli;

import io.mayfly.cli.command.Flags;
import io.mayfly.cli.command.Installation;
import io.mayfly.cli.command.UsageException;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.settings.SettingsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The options that every subcommand takes, before or after its name. */
@Command(
    name = "mayfly",
    description = "A store for a cluster's temporary data, over DRAM and flash.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "%nExamples:",
      "  mayfly up                          start a store; then, in another terminal:",
      "  mayfly put report.csv /in/         store a file",
      "  mayfly get /in/report.csv -        print it",
      "  mayfly put --help                  explain one command",
      "%nExit status: 0 done, 1 failed, 2 wrong usage."
    })
final class RootCommand {
  @Option(
      names = "--server",
      paramLabel = "ADDRESS",
      scope = ScopeType.INHERIT,
      description = "The namenode. Default: mayfly://127.0.0.1:9060.")
  @Nullable String server;

  @Option(
      names = "--transport",
      paramLabel = "KIND",
      scope = ScopeType.INHERIT,
      description = "auto (default), shm, rdma or tcp.")
  @Nullable String transport;

  @Option(
      names = "--conf",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Read settings from here instead of conf/mayfly.conf.")
  @Nullable Path conf;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show the version.")
  boolean version;

  @Option(
      names = "-D",
      paramLabel = "KEY=VALUE",
      scope = ScopeType.INHERIT,
      description = "Set any setting in docs/settings.md.")
  List<String> definitions = List.of();

  /** Defaults, then the file, the environment, system properties and flags. */
  Settings settings(Installation installation, ParseResult parsed) throws IOException {
    Path file = conf != null ? conf : installation.settingsFile();
    Settings settings = Settings.DEFAULTS;
    if (conf != null || Files.exists(file)) {
      settings = SettingsFile.load(file, settings);
    }
    settings = settings.withProcessOverrides();
    // Each level of the command keeps its own matches, and the field has only the last level's.
    for (ParseResult level = parsed; level != null; level = level.subcommand()) {
      if (level.hasMatchedOption("-D")) {
        for (String definition : level.matchedOption("-D").originalStringValues()) {
          settings = define(settings, definition);
        }
      }
    }
    settings = Flags.apply(settings, ClientSettings.SERVER.key(), server, "--server");
    return Flags.apply(settings, ClientSettings.TRANSPORT.key(), transport, "--transport");
  }

  private static Settings define(Settings settings, String definition) throws UsageException {
    int equals = definition.indexOf('=');
    if (equals < 0) {
      throw new UsageException("-D takes KEY=VALUE, not " + Text.quote(definition));
    }
    return Flags.apply(
        settings, definition.substring(0, equals), definition.substring(equals + 1), "-D");
  }
}
