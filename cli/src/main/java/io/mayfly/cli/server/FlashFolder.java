package io.mayfly.cli.server;

import io.mayfly.cli.command.LocalFiles;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.transport.internal.shm.ShmFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The private folder for the flash file of one {@code up}. It goes when the store stops, or after a
 * kill when the next store starts in the same place.
 */
final class FlashFolder implements AutoCloseable {
  /** Unlike /tmp, which is often memory, this is meant to be on a disk. */
  private static final Path DISK_TEMP = Path.of("/var/tmp");

  private final ShmFolder folder;
  private final List<Path> createdParents;

  private FlashFolder(ShmFolder folder, List<Path> createdParents) {
    this.folder = folder;
    this.createdParents = createdParents;
  }

  /** Makes the folder in {@code dir}, or with none in the place for temporary files. */
  static FlashFolder create(@Nullable Path dir) throws IOException {
    Path parent = (dir != null ? dir : defaultParent()).toAbsolutePath();
    List<Path> missing = new ArrayList<>();
    for (Path path = parent; path != null && Files.notExists(path); path = path.getParent()) {
      missing.add(path);
    }
    try {
      // Default settings, because a group that shares memory has no business with this file.
      Path real = missing.isEmpty() ? parent.toRealPath() : parent;
      return new FlashFolder(ShmFolder.create(real, Settings.DEFAULTS), missing);
    } catch (IOException e) {
      remove(missing);
      throw LocalFiles.failure(
          "keep flash in " + LocalFiles.quote(parent) + " (--dir)",
          e.getCause() instanceof IOException cause ? cause : e);
    }
  }

  private static Path defaultParent() {
    String chosen = System.getenv("TMPDIR");
    if (chosen != null && !chosen.isEmpty()) {
      return Path.of(chosen);
    }
    return Files.isWritable(DISK_TEMP) ? DISK_TEMP : Path.of(System.getProperty("java.io.tmpdir"));
  }

  Path path() {
    return folder.path();
  }

  @Override
  public void close() {
    folder.close();
    remove(createdParents);
  }

  /** A folder that somebody else has put something in since is not empty, and so stays. */
  private static void remove(List<Path> folders) {
    folders.forEach(folder -> Closeables.closeQuietly(() -> Files.deleteIfExists(folder)));
  }
}
