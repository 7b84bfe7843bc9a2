package io.mayfly.datanode.dram;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.datanode.testing.TestStore;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.data.DatanodeLink;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fabric")
class DramRdmaFabricTest {
  @Test
  void fenceTakesOneSidedAccessAway() throws IOException {
    try (TestStore store =
            new TestStore(Settings.DEFAULTS.with(ServerSettings.BIND, Fabric.host()));
        Datanode datanode = DramDatanode.start(store.settings(), 1 << 20, null)) {
      long session = store.openSession();
      DatanodeLink oneSided = store.attach("rdma", session, 1);
      Sample kept = Sample.at(4096, 10_000, 1);
      kept.write(oneSided);

      store.fence(session, 1);
      TestStore.eventually().until(() -> store.usedBytes() == 0);

      assertThatThrownBy(() -> Sample.at(4096, 10_000, 2).write(oneSided))
          .isInstanceOf(UnavailableException.class);
      kept.check(store.attach("shm", session, 2));
    }
  }
}
