package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.internal.Capacity;
import io.mayfly.error.DeviceException;
import io.mayfly.error.MayflyException;
import io.mayfly.transport.internal.spi.Exposure;
import io.mayfly.transport.rdma.internal.nvme.NvmeOptions;
import io.mayfly.transport.rdma.internal.nvme.NvmeTarget;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;

/** All of a namespace of an NVMe-oF target, which RDMA clients reach without the datanode. */
final class TargetVolume implements Volume {
  private static final Logger LOG = System.getLogger(TargetVolume.class.getName());

  /** Commands in flight: 2 MiB of locked memory, of the 8 MiB that many hosts allow. */
  private static final int COMMAND_BUFFERS = 16;

  private static final int FIRST_NAMESPACE = 1;

  private final BlockDevice device;
  private final Exposure.NvmeNamespace namespace;
  private final long capacityBytes;
  private final Tenancy tenancy;

  private TargetVolume(
      BlockDevice device, Exposure.NvmeNamespace namespace, long capacityBytes, Tenancy tenancy) {
    this.device = device;
    this.namespace = namespace;
    this.capacityBytes = capacityBytes;
    this.tenancy = tenancy;
  }

  static TargetVolume open(Settings settings, Address address, String nqn, boolean overwrite)
      throws IOException {
    NvmeTarget target =
        NvmeTarget.connect(
            NvmeOptions.of(address, nqn, settings).withBuffers(COMMAND_BUFFERS), () -> true);
    TargetDevice device =
        new TargetDevice(target, "the namespace of " + Text.quote(nqn) + " at " + address);
    try {
      long capacityBytes =
          Math.min(Capacity.MAX_BYTES, Chunks.floor(device.sizeBytes() - Label.DATA_OFFSET));
      if (capacityBytes <= 0) {
        throw new DeviceException(device.name() + " has no room after a label; use a larger one");
      }
      Tenancy tenancy = Tenancy.take(device, Inspection.ofDevice(device, overwrite));
      LOG.log(Level.INFO, Text.size(capacityBytes) + " of flash in " + device.name());
      Exposure.NvmeNamespace namespace =
          new Exposure.NvmeNamespace(
              address.host(), address.port(), nqn, FIRST_NAMESPACE, Label.DATA_OFFSET);
      return new TargetVolume(device, namespace, capacityBytes, tenancy);
    } catch (IOException | RuntimeException e) {
      device.close();
      throw e;
    }
  }

  @Override
  public BlockDevice device() {
    return device;
  }

  @Override
  public String id() {
    return tenancy.id();
  }

  @Override
  public long capacityBytes() {
    return capacityBytes;
  }

  @Override
  public Exposure.NvmeNamespace target() {
    return namespace;
  }

  @Override
  public void recordWriterGrace(Duration grace) throws IOException {
    tenancy.recordWriterGrace(grace);
  }

  @Override
  public void checkOwned() throws MayflyException {
    tenancy.checkHeld();
  }

  @Override
  public void close() {
    tenancy.close();
    device.close();
  }
}
