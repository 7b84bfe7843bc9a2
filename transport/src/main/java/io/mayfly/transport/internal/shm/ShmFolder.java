package io.mayfly.transport.internal.shm;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.error.BadSettingException;
import io.mayfly.error.DeviceException;
import io.mayfly.error.MayflyException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One server's private folder of shared-memory files, open to its user or a configured group. The
 * server holds a lock in it while it lives, so a folder whose lock is free was left by a killed
 * one.
 */
public final class ShmFolder implements AutoCloseable {
  private static final String PREFIX = "mayfly-";
  private static final String LOCK_NAME = "lock";

  /** A folder this old with no lock in it is not about to get one. */
  private static final Duration SET_UP_TIME = Duration.ofMinutes(1);

  /**
   * Tells this process's folders from those of a dead one with the same pid, as in a container.
   * Probing our own would drop their locks: closing any descriptor of a file does.
   */
  private static final String OWN_PREFIX =
      PREFIX
          + ProcessHandle.current().pid()
          + "-"
          + Long.toHexString(new Random().nextLong())
          + "-";

  private final Path path;
  private final @Nullable GroupPrincipal group;
  private final FileChannel lock;

  private ShmFolder(Path path, @Nullable GroupPrincipal group) throws IOException {
    this.path = path;
    this.group = group;
    // Locked before it gets its name, so that nobody finds it unlocked.
    Path unnamed = path.resolve("new-" + LOCK_NAME);
    lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      lock.lock();
      Files.move(unnamed, path.resolve(LOCK_NAME));
      share(path, "rwxr-x---");
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /** Makes a new folder in {@code parent}, after removing those that killed servers left there. */
  public static ShmFolder create(Path parent, Settings settings) throws MayflyException {
    GroupPrincipal group = findGroup(parent, settings.get(ServerSettings.SHM_GROUP));
    Path path =
        parent
            .toAbsolutePath()
            .resolve(OWN_PREFIX + Integer.toHexString(ThreadLocalRandom.current().nextInt()));
    try {
      Files.createDirectories(parent);
      reclaim(parent);
      Files.createDirectory(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      return new ShmFolder(path, group);
    } catch (IOException | UnsupportedOperationException e) {
      delete(path);
      throw new DeviceException(
          "cannot make a folder for shared memory in "
              + Text.quote(parent.toString())
              + " ("
              + e.getClass().getSimpleName()
              + ": "
              + Text.cause(e)
              + "); check mayfly.shm.dir",
          e);
    }
  }

  /** Removes the folders that this user's killed servers left in {@code parent}. */
  public static synchronized void reclaim(Path parent) throws IOException {
    try (DirectoryStream<Path> folders =
        Files.newDirectoryStream(parent, ShmFolder::isAnothersFolder)) {
      for (Path folder : folders) {
        if (isAbandoned(folder)) {
          delete(folder);
        }
      }
    }
  }

  public Path path() {
    return path;
  }

  /** Creates an empty file that the folder's users may read and write. */
  public Path createFile(String name) throws IOException {
    Path file =
        Files.createFile(
            path.resolve(name),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    share(file);
    return file;
  }

  /** Opens a file or socket to the configured group, if there is one. */
  void share(Path file) throws IOException {
    share(file, "rw-rw----");
  }

  private void share(Path file, String mode) throws IOException {
    if (group != null) {
      Files.getFileAttributeView(file, PosixFileAttributeView.class).setGroup(group);
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
    }
  }

  /** Removes the folder. Memory that is still mapped goes when its last mapping does. */
  @Override
  public void close() {
    delete(path);
    Closeables.closeQuietly(lock);
  }

  private static @Nullable GroupPrincipal findGroup(Path parent, String name)
      throws BadSettingException {
    try {
      return name.isEmpty()
          ? null
          : parent.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByGroupName(name);
    } catch (IOException e) {
      throw new BadSettingException(
          "mayfly.shm.group is " + Text.quote(name) + ", but this host has no such group", e);
    }
  }

  private static boolean isAnothersFolder(Path folder) {
    String name = folder.getFileName().toString();
    return name.matches(PREFIX + "[0-9]+-[0-9a-f]+-[0-9a-f]+")
        && !name.startsWith(OWN_PREFIX)
        && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS);
  }

  private static boolean isAbandoned(Path folder) {
    try {
      if (Files.notExists(folder.resolve(LOCK_NAME))) {
        return Files.getLastModifiedTime(folder)
            .toInstant()
            .plus(SET_UP_TIME)
            .isBefore(Instant.now());
      }
      try (FileChannel probe =
          FileChannel.open(
              folder.resolve(LOCK_NAME), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
        return probe.tryLock() != null;
      }
    } catch (IOException | java.nio.channels.OverlappingFileLockException notOurs) {
      return false;
    }
  }

  private static void delete(Path folder) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      Files.deleteIfExists(folder);
    } catch (IOException e) {
      System.getLogger(ShmFolder.class.getName()).log(Level.DEBUG, "cannot remove " + folder, e);
    }
  }
}
