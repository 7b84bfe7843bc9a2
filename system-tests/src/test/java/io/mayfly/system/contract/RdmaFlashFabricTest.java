package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import org.junit.jupiter.api.Tag;

@Tag("fabric")
class RdmaFlashFabricTest extends Contract {
  RdmaFlashFabricTest() {
    super(TransportKind.RDMA, Backend.FLASH_FILE);
  }
}
