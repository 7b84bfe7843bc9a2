package io.mayfly.hadoop;

import io.mayfly.Batch;
import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsPermission;

/** Makes and removes directories by Hadoop's rules. Each change is atomic. Thread-safe. */
final class Directories {
  /**
   * The nearest parents that get the caller's owner and mode. Any above them get the defaults. This
   * many of the longest paths still fit in one request.
   */
  private static final int MAX_NAMED_PARENTS = 16;

  /** As in HDFS, whoever makes a parent can always create in it. */
  private static final int OWNER_WRITE_AND_SEARCH = 0300;

  private final Mayfly client;
  private final Statuses statuses;

  Directories(Mayfly client, Statuses statuses) {
    this.client = client;
    this.statuses = statuses;
  }

  /** An existing Directory, Table or Bag is left as it is. */
  void make(String path, FsPermission permission, boolean makeParents) throws IOException {
    Retries.untilSettled(path, () -> tryMake(path, permission, makeParents));
  }

  /** Returns whether it removed something. As in HDFS, the root and its children always stay. */
  boolean delete(String path, boolean recursive) throws IOException {
    if (path.equals(StorePaths.ROOT)) {
      if (!recursive && client.stat(path).childCount() > 0) {
        throw new PathIsNotEmptyDirectoryException(path);
      }
      return false;
    }
    try {
      if (recursive) {
        client.removeRecursively(path);
      } else {
        client.remove(path);
      }
      return true;
    } catch (NotFoundException e) {
      return false;
    }
  }

  private Optional<Boolean> tryMake(String path, FsPermission permission, boolean makeParents)
      throws IOException {
    CreateOptions options = options(permission).makeParents(false);
    try {
      client.createDirectory(path, options);
      return Optional.of(true);
    } catch (AlreadyExistsException otherType) {
      Optional<NodeStatus> existing = client.lookup(path);
      if (existing.isPresent() && !existing.get().type().isContainer()) {
        throw otherType;
      }
      return existing.map(container -> true);
    } catch (NotFoundException missingParent) {
      if (!makeParents) {
        throw missingParent;
      }
    }
    try {
      parents(path, permission).createDirectory(path, options).commit();
      return Optional.of(true);
    } catch (AlreadyExistsException otherType) {
      if (client.lookup(path).isPresent()) {
        return Optional.empty();
      }
      throw new WrongParentException(
          "%s needs Directories above it, but %s"
              .formatted(MayflyException.quote(path), otherType.getMessage()),
          otherType);
    }
  }

  private Batch parents(String path, FsPermission permission) {
    Deque<String> parents = new ArrayDeque<>();
    for (String parent = StorePaths.parent(path);
        !parent.equals(StorePaths.ROOT) && parents.size() < MAX_NAMED_PARENTS;
        parent = StorePaths.parent(parent)) {
      parents.push(parent);
    }
    CreateOptions options =
        options(new FsPermission((short) (permission.toShort() | OWNER_WRITE_AND_SEARCH)));
    Batch batch = client.batch();
    parents.forEach(parent -> batch.createDirectory(parent, options));
    return batch;
  }

  private CreateOptions options(FsPermission permission) {
    return statuses.options(permission, true).keepExisting();
  }
}
