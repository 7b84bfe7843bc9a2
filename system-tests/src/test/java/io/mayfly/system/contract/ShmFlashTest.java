package io.mayfly.system.contract;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;

class ShmFlashTest extends Contract {
  ShmFlashTest() {
    super(TransportKind.SHM, Backend.FLASH_FILE);
  }
}
