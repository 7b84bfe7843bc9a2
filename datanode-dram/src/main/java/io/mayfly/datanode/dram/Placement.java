package io.mayfly.datanode.dram;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.internal.AvailableMemory;
import io.mayfly.datanode.internal.Capacity;
import io.mayfly.error.DeviceException;
import io.mayfly.error.MayflyException;
import io.mayfly.transport.internal.shm.ShmFolder;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Picks the folder for a datanode's regions, and refuses one that cannot hold them. */
final class Placement {
  private static final Logger LOG = System.getLogger(Placement.class.getName());

  /** Left free where the rings live too: enough for about sixty connections. */
  private static final long RING_ROOM_BYTES = 8 << 20;

  private final Settings settings;
  private final long capacityBytes;
  private final Path shmDir;

  private Placement(Settings settings, long capacityBytes) {
    this.settings = settings;
    this.capacityBytes = capacityBytes;
    shmDir = Path.of(settings.get(ServerSettings.SHM_DIR));
  }

  /** Makes the regions in {@code dir}, or with none in the best folder that this host offers. */
  static MappedRegions allocate(Settings settings, long capacityBytes, @Nullable Path dir)
      throws MayflyException {
    Placement placement = new Placement(settings, capacityBytes);
    // A killed server's regions count as used memory, whichever folder is taken now.
    reclaim(placement.shmDir);
    HugePageMount.all().forEach(mount -> reclaim(mount.path()));
    return dir == null ? placement.inBestFolder() : placement.in(dir);
  }

  private MappedRegions inBestFolder() throws MayflyException {
    for (HugePageMount mount : HugePageMount.all()) {
      try {
        if (Files.isWritable(mount.path())) {
          return inHugePages(mount.path(), mount);
        }
      } catch (DeviceException e) {
        LOG.log(Level.DEBUG, () -> "no huge pages: " + Text.cause(e));
      }
    }
    return in(shmDir);
  }

  private MappedRegions in(Path dir) throws MayflyException {
    try {
      if (!Files.isDirectory(dir)) {
        Files.createDirectories(dir);
      }
    } catch (IOException e) {
      throw new DeviceException(
          "cannot use %s as a folder for DRAM regions (%s); choose another with mayfly.shm.dir (for a lone datanode, --dir)"
              .formatted(Text.quote(dir.toString()), e.getClass().getSimpleName()),
          e);
    }
    reclaim(dir);
    for (HugePageMount mount : HugePageMount.all()) {
      if (onSameFileSystem(dir, mount.path())) {
        return inHugePages(dir, mount);
      }
    }
    return inOrdinaryPages(dir);
  }

  private MappedRegions inOrdinaryPages(Path dir) throws MayflyException {
    long regionBytes = MappedRegions.footprintBytes(capacityBytes, Limits.CHUNK_BYTES);
    requireRoom(
        dir,
        regionBytes + (onSameFileSystem(dir, shmDir) ? RING_ROOM_BYTES : 0),
        Capacity.freeBytes(dir),
        "enlarge it (for a container, with --shm-size)");
    AvailableMemory.require(regionBytes, Text.size(capacityBytes) + " of DRAM");
    return create(dir, null, "ordinary pages");
  }

  /** The kernel has set these pages aside, so they do not come out of the available memory. */
  private MappedRegions inHugePages(Path dir, HugePageMount mount) throws MayflyException {
    String pages = "huge pages of " + Text.size(mount.pageBytes());
    if (mount.pageBytes() > HugePageMount.MAX_PAGE_BYTES) {
      throw new DeviceException(
          "%s has %s, which are too large for regions; mount it with pagesize=2M"
              .formatted(Text.quote(dir.toString()), pages));
    }
    requireRoom(
        dir,
        MappedRegions.footprintBytes(capacityBytes, mount.pageBytes()),
        Math.min(Capacity.freeBytes(dir), mount.freePoolBytes()),
        "set more huge pages aside (vm.nr_hugepages)");
    return create(dir, mount, pages);
  }

  private MappedRegions create(Path dir, @Nullable HugePageMount mount, String pages)
      throws MayflyException {
    MappedRegions regions = MappedRegions.create(dir, mount, capacityBytes, settings);
    LOG.log(
        Level.INFO,
        "%s of DRAM in %s, on %s"
            .formatted(Text.size(capacityBytes), Text.quote(dir.toString()), pages));
    return regions;
  }

  private void requireRoom(Path dir, long neededBytes, long freeBytes, String remedy)
      throws DeviceException {
    if (neededBytes > freeBytes) {
      throw new DeviceException(
          "%s of DRAM needs %s in %s, which has %s free; %s, choose a smaller size, or name another folder with mayfly.shm.dir (for a lone datanode, --dir)"
              .formatted(
                  Text.size(capacityBytes),
                  Text.size(neededBytes),
                  Text.quote(dir.toString()),
                  Text.size(freeBytes),
                  remedy));
    }
  }

  private static boolean onSameFileSystem(Path one, Path other) {
    try {
      return Files.getAttribute(one, "unix:dev").equals(Files.getAttribute(other, "unix:dev"));
    } catch (IOException unreachable) {
      return false;
    }
  }

  private static void reclaim(Path dir) {
    Closeables.closeQuietly(() -> ShmFolder.reclaim(dir));
  }
}
