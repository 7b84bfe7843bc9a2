package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.error.DeviceException;
import io.mayfly.error.MayflyException;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;

/** A local block device, or a sparse file whose blocks are given back at each start and close. */
final class FileVolume implements Volume {
  private static final Logger LOG = System.getLogger(FileVolume.class.getName());

  /** The kinds of file in a Unix mode. */
  private static final int KIND_MASK = 0xF000;

  private static final int BLOCK_DEVICE = 0x6000;

  private final FileDevice device;
  private final boolean regular;
  private final Label label;
  private final long capacityBytes;

  private FileVolume(FileDevice device, boolean regular, Label label, long capacityBytes) {
    this.device = device;
    this.regular = regular;
    this.label = label;
    this.capacityBytes = capacityBytes;
  }

  static FileVolume open(Path file, long capacityBytes, boolean overwrite) throws MayflyException {
    FileDevice device = null;
    try {
      long neededBytes = Label.DATA_OFFSET + capacityBytes;
      if (Files.notExists(file)) {
        create(file.toAbsolutePath(), neededBytes);
      }
      boolean regular = Files.isRegularFile(file);
      if (!regular && ((int) Files.getAttribute(file, "unix:mode") & KIND_MASK) != BLOCK_DEVICE) {
        throw new DeviceException(
            Text.quote(file.toString()) + " is neither a file nor a block device; choose another");
      }
      device = FileDevice.open(file);
      Label label =
          regular
              ? takeFile(file, device, neededBytes, overwrite)
              : takeDevice(device, neededBytes, overwrite);
      LOG.log(
          Level.INFO,
          "%s of flash in %s, with %s"
              .formatted(
                  Text.size(capacityBytes),
                  device.name(),
                  device.isDirect()
                      ? "direct I/O"
                      : "buffered I/O, since its file system refuses direct I/O"));
      return new FileVolume(device, regular, label, capacityBytes);
    } catch (IOException e) {
      Closeables.closeQuietly(device);
      throw e instanceof MayflyException typed
          ? typed
          : new DeviceException(
              "cannot use %s for flash (%s: %s); check the path and its permissions"
                  .formatted(
                      Text.quote(file.toString()), e.getClass().getSimpleName(), Text.cause(e)),
              e);
    }
  }

  private static void create(Path file, long neededBytes) throws IOException {
    Path folder = Objects.requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    requireDiskSpace(folder, neededBytes, 0);
    Files.createFile(
        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
  }

  private static Label takeFile(Path file, FileDevice device, long neededBytes, boolean overwrite)
      throws IOException {
    Label label = Inspection.ofFile(device, overwrite);
    // How much of a sparse file is really on the disk shows only once it has been given back.
    requireDiskSpace(file, neededBytes, device.sizeBytes());
    label.format(device);
    device.truncate(Label.DATA_OFFSET);
    requireDiskSpace(file, neededBytes, Label.DATA_OFFSET);
    try (AlignedMemory zeros = new AlignedMemory(Limits.CHUNK_BYTES, "a label")) {
      device.write(neededBytes - Limits.CHUNK_BYTES, zeros.slice(0, Limits.CHUNK_BYTES));
    }
    return label;
  }

  private static Label takeDevice(FileDevice device, long neededBytes, boolean overwrite)
      throws IOException {
    if (device.sizeBytes() < neededBytes) {
      throw new DeviceException(
          "%s has room for %s bytes after its label; choose a size of at most that"
              .formatted(
                  device.name(),
                  Chunks.floor(Math.max(0, device.sizeBytes() - Label.DATA_OFFSET))));
    }
    Label label = Inspection.ofDevice(device, overwrite);
    // A lock holds on one host only, and this device may be a namespace that a target exports too.
    Tenancy.requireVacant(device, label);
    label = new Label(label.datanodeId(), Label.NOBODY, 0, 0);
    label.format(device);
    return label;
  }

  private static void requireDiskSpace(Path place, long neededBytes, long heldBytes)
      throws DeviceException {
    long freeBytes = place.toFile().getUsableSpace();
    boolean bounded = place.toFile().getTotalSpace() > 0;
    if (bounded && neededBytes - heldBytes > freeBytes) {
      throw new DeviceException(
          "flash needs %s on the disk of %s, which has %s free; make room, choose a smaller size, or use another disk"
              .formatted(
                  Text.size(neededBytes), Text.quote(place.toString()), Text.size(freeBytes)));
    }
  }

  @Override
  public BlockDevice device() {
    return device;
  }

  @Override
  public String id() {
    return label.idText();
  }

  @Override
  public long capacityBytes() {
    return capacityBytes;
  }

  @Override
  public void close() {
    if (regular) {
      Closeables.closeQuietly(() -> device.truncate(Label.DATA_OFFSET));
    }
    device.close();
  }
}
