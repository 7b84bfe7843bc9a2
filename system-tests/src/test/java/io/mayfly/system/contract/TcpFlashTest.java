package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;

class TcpFlashTest extends Contract {
  TcpFlashTest() {
    super(TransportKind.TCP, Backend.FLASH_FILE);
  }
}
