package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;

class TcpDramTest extends Contract {
  TcpDramTest() {
    super(TransportKind.TCP, Backend.DRAM);
  }
}
