package io.mayfly.datanode.dram;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.testing.DatanodeContract;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.transport.internal.data.DatanodeLink;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DramContractTest extends DatanodeContract {
  @TempDir Path dir;

  @Override
  protected Datanode start(Settings settings) throws IOException {
    return DramDatanode.start(settings, 16 << 20, dir);
  }

  @Test
  void staleMappingCannotReachTheNextIncarnation() throws IOException {
    DatanodeLink stale = store.attach("shm", 1, 1);
    assertThat(stale.data().isMapped()).isTrue();
    Sample.at(0, CHUNK, 1).write(stale);

    store.restartNamenode();
    DatanodeLink fresh = store.attach("shm", 1, 1);
    Sample kept = Sample.at(0, CHUNK, 2);
    kept.write(fresh);
    Sample.at(0, CHUNK, 3).write(stale);

    kept.check(fresh);
    assertThat(dir.toFile().list()).hasSize(1);
  }
}
