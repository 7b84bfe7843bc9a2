package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.testing.DatanodeContract;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class FileContractTest extends DatanodeContract {
  @TempDir Path dir;

  @Override
  protected Datanode start(Settings settings) throws IOException {
    return FlashDatanode.startOnFile(settings, dir.resolve("flash"), 16 << 20, false);
  }
}
