package io.mayfly.testing;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.dram.DramDatanode;
import io.mayfly.datanode.nvmef.FlashDatanode;
import io.mayfly.transport.rdma.internal.nvme.NvmeOptions;
import io.mayfly.transport.rdma.internal.nvme.NvmeTarget;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Where a datanode keeps its bytes. */
public enum Backend {
  DRAM,
  FLASH_FILE,
  /** The guest's NVMe-oF namespace. It has one size, and one datanode at a time. */
  NVME_TARGET;

  /** The storage class that such a datanode joins by default. */
  public String storageClass() {
    return this == DRAM ? "dram" : "flash";
  }

  Datanode start(Settings settings, long sizeBytes, Path flashFile) throws IOException {
    return switch (this) {
      case DRAM ->
          DramDatanode.start(settings, sizeBytes, Path.of(settings.get(ServerSettings.SHM_DIR)));
      case FLASH_FILE -> FlashDatanode.startOnFile(settings, flashFile, sizeBytes, false);
      case NVME_TARGET -> {
        eraseTarget(settings);
        yield FlashDatanode.startOnTarget(settings, Fabric.nvmeAddress(), Fabric.nqn(), true);
      }
    };
  }

  /** Erases the label, or a datanode would wait for the clients of the test before. */
  public static void eraseTarget(Settings settings) throws IOException {
    try (NvmeTarget target =
        NvmeTarget.connect(
            NvmeOptions.of(Fabric.nvmeAddress(), Fabric.nqn(), settings), () -> true)) {
      target.write(0, ByteBuffer.allocate(Limits.CHUNK_BYTES));
    }
  }
}
