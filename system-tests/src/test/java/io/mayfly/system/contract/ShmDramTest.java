package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;

class ShmDramTest extends Contract {
  ShmDramTest() {
    super(TransportKind.SHM, Backend.DRAM);
  }
}
