package io.mayfly.datanode.nvmef;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.testing.DatanodeContract;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.transport.internal.data.DatanodeLink;
import io.mayfly.transport.internal.spi.Transfer;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fabric")
class TargetContractFabricTest extends DatanodeContract {
  @Override
  protected Settings settings() {
    return Settings.DEFAULTS;
  }

  @Override
  protected Datanode start(Settings settings) throws IOException {
    return Namespace.start(settings, true);
  }

  @Test
  void goesOnAfterTheTargetHasDroppedItsConnection() throws IOException {
    DatanodeLink link = store.attach("tcp", 1, 1);
    Sample before = Sample.at(0, 70_001, 1);
    before.write(link);

    Fabric.stopNvmeTarget();
    Sample during = Sample.at(1 << 20, 70_001, 2);
    Transfer write;
    try {
      write = during.startWrite(link);
    } finally {
      Fabric.startNvmeTarget();
    }

    write.await();
    before.check(link);
    during.check(link);
    assertThat(datanode.ended()).isNotDone();
  }
}
