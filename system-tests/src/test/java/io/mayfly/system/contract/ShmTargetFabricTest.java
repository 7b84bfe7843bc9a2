package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import org.junit.jupiter.api.Tag;

@Tag("fabric")
class ShmTargetFabricTest extends Contract {
  ShmTargetFabricTest() {
    super(TransportKind.SHM, Backend.NVME_TARGET);
  }
}
