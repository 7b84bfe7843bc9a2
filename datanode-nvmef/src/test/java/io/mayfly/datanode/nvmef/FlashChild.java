package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.testing.ChildJvm;
import io.mayfly.datanode.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A flash datanode in a process of its own. Its arguments: "file" and a path and size, or "target"
 * and an address and NQN.
 */
final class FlashChild {
  private FlashChild() {}

  /** Keeps its rings in {@code dir}, so that killing it leaves nothing elsewhere. */
  static ChildJvm start(TestStore store, Path dir, List<String> jvmOptions, String... where)
      throws IOException {
    List<String> options = new ArrayList<>(jvmOptions);
    options.add("-Dmayfly.server=" + store.settings().get(ClientSettings.SERVER));
    options.add("-Dmayfly.shm.dir=" + dir);
    return new ChildJvm(options, FlashChild.class, where);
  }

  public static void main(String[] args) {
    ChildJvm.serve(
        () -> {
          Settings settings = Settings.DEFAULTS.withProcessOverrides();
          return args[0].equals("file")
              ? FlashDatanode.startOnFile(
                  settings, Path.of(args[1]), Long.parseLong(args[2]), false)
              : FlashDatanode.startOnTarget(settings, Address.parse(args[1]), args[2], false);
        });
  }
}
