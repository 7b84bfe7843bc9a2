package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import org.junit.jupiter.api.Tag;

@Tag("fabric")
class TcpTargetFabricTest extends Contract {
  TcpTargetFabricTest() {
    super(TransportKind.TCP, Backend.NVME_TARGET);
  }
}
