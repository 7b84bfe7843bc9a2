package io.mayfly.cli.transfer;

import io.mayfly.cli.command.LocalFiles;
import io.mayfly.cli.command.Sink;
import io.mayfly.core.internal.Closeables;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A local file being written. A regular file changes only at {@link #commit}, and all at once. A
 * device or pipe is written in place. One thread at a time.
 */
final class LocalOutput implements AutoCloseable {
  /** These name open descriptors, whose files must not be swapped under their owners. */
  private static final List<String> DESCRIPTORS =
      List.of("/dev/stdout", "/dev/stderr", "/dev/fd", "/proc");

  private final Path target;
  private final @Nullable Path draft;
  private final FileChannel channel;
  private boolean committed;

  private LocalOutput(Path target, @Nullable Path draft, FileChannel channel) {
    this.target = target;
    this.draft = draft;
    this.channel = channel;
  }

  static LocalOutput open(Path file) throws IOException {
    try {
      if (DESCRIPTORS.stream().anyMatch(file::startsWith)) {
        return new LocalOutput(file, null, FileChannel.open(file, StandardOpenOption.APPEND));
      }
      if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        return drafted(file);
      }
      if (!Files.isRegularFile(file)) {
        return new LocalOutput(file, null, FileChannel.open(file, StandardOpenOption.WRITE));
      }
      return replacing(file.toRealPath());
    } catch (IOException e) {
      throw LocalFiles.failure("write to " + LocalFiles.quote(file), e);
    }
  }

  private static LocalOutput replacing(Path file) throws IOException {
    if (!Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    // Created with the old mode, so that a private file's bytes are never open to others.
    Set<PosixFilePermission> mode = Files.getPosixFilePermissions(file);
    LocalOutput output = drafted(file, PosixFilePermissions.asFileAttribute(mode));
    // Puts back what the umask took, on file systems that have modes.
    Closeables.closeQuietly(() -> Files.setPosixFilePermissions(output.draft, mode));
    return output;
  }

  private static LocalOutput drafted(Path file, FileAttribute<?>... mode) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = file.resolveSibling(".mayfly-" + unique + ".part");
    Set<StandardOpenOption> create =
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    return new LocalOutput(file, draft, FileChannel.open(draft, create, mode));
  }

  Sink sink() {
    return new Sink(channel, LocalFiles.quote(target));
  }

  void commit() throws IOException {
    try {
      channel.close();
      if (draft != null) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
      committed = true;
    } catch (IOException e) {
      throw LocalFiles.failure("write to " + LocalFiles.quote(target), e);
    }
  }

  /** Drops whatever was not committed. */
  @Override
  public void close() {
    Closeables.closeQuietly(channel);
    if (draft != null && !committed) {
      Closeables.closeQuietly(() -> Files.deleteIfExists(draft));
    }
  }
}
