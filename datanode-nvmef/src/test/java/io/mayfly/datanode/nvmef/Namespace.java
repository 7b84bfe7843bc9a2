package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.testing.Guest;
import io.mayfly.transport.rdma.internal.nvme.NvmeOptions;
import io.mayfly.transport.rdma.internal.nvme.NvmeTarget;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.nio.file.Path;

/** The guest's NVMe-oF namespace, which all the fabric tests share. */
final class Namespace {
  /** The block device behind it. */
  static final Path BLOCK_DEVICE = Path.of("/dev/ram0");

  private Namespace() {}

  static void makeBlank() throws IOException {
    Fabric.startNvmeTarget();
    Guest.run("blkdiscard", "--force", "--zeroout", BLOCK_DEVICE.toString());
  }

  static NvmeTarget connect() throws IOException {
    return NvmeTarget.connect(
        NvmeOptions.of(Fabric.nvmeAddress(), Fabric.nqn(), Settings.DEFAULTS), () -> true);
  }

  static Datanode start(Settings settings, boolean overwrite) throws IOException {
    return FlashDatanode.startOnTarget(settings, Fabric.nvmeAddress(), Fabric.nqn(), overwrite);
  }
}
