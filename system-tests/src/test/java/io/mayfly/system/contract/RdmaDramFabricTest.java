package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import org.junit.jupiter.api.Tag;

@Tag("fabric")
class RdmaDramFabricTest extends Contract {
  RdmaDramFabricTest() {
    super(TransportKind.RDMA, Backend.DRAM);
  }
}
