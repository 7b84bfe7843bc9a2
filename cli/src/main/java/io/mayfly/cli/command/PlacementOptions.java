package io.mayfly.cli.command;

import io.mayfly.CreateOptions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where new data goes, and how long it stays. */
public final class PlacementOptions {
  @Option(names = "--class", paramLabel = "NAME", description = "Try this storage class first.")
  @Nullable String storageClass;

  @Option(names = "--pin", description = "Use no other class than --class.")
  boolean pinned;

  @Option(names = "--host", paramLabel = "HOST", description = "Try this host's datanodes first.")
  @Nullable String host;

  @Option(
      names = "--ttl",
      paramLabel = "TIME",
      converter = Flags.Lifetime.class,
      description = "Remove it after this time, such as 90s, 15m or 2d.")
  @Nullable Duration timeToLive;

  public CreateOptions toCreateOptions() throws UsageException {
    CreateOptions options = CreateOptions.defaults();
    if (storageClass != null) {
      options = pinned ? options.pinToClass(storageClass) : options.preferClass(storageClass);
    } else if (pinned) {
      throw new UsageException("--pin needs --class");
    }
    if (host != null) {
      options = options.preferHost(host);
    }
    return timeToLive == null ? options : options.timeToLive(timeToLive);
  }
}
