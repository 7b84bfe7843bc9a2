package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import org.junit.jupiter.api.Tag;

@Tag("fabric")
class RdmaTargetFabricTest extends Contract {
  RdmaTargetFabricTest() {
    super(TransportKind.RDMA, Backend.NVME_TARGET);
  }
}
