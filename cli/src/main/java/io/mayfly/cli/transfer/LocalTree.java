package io.mayfly.cli.transfer;

import io.mayfly.cli.command.LocalFiles;
import io.mayfly.core.internal.NodePath;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * A local directory's contents, all found and checked before the first byte is copied.
 *
 * @param directories each after its parent, without the top one
 */
record LocalTree(List<Entry> directories, List<Entry> files) {
  /** One local file or directory, and the path that it is to have in the store. */
  record Entry(Path local, NodePath path, long sizeBytes) {}

  /** Follows symbolic links, as {@code cp -rL} does. */
  static LocalTree scan(Path top, NodePath path) throws IOException {
    LocalTree tree = new LocalTree(new ArrayList<>(), new ArrayList<>());
    tree.addChildren(top, path, new HashSet<>(Set.of(identity(top, attributesOf(top)))));
    return tree;
  }

  long totalBytes() {
    return files.stream().mapToLong(Entry::sizeBytes).sum();
  }

  private void addChildren(Path directory, NodePath parent, Set<Object> ancestors)
      throws IOException {
    for (Path child : list(directory)) {
      NodePath path = parent.child(LocalFiles.nameOf(child));
      BasicFileAttributes attributes = attributesOf(child);
      if (attributes.isRegularFile()) {
        files.add(new Entry(child, path, attributes.size()));
      } else if (!attributes.isDirectory()) {
        throw refusal(child, "a pipe, socket or device");
      } else if (!ancestors.add(identity(child, attributes))) {
        throw refusal(child, "a loop: a symbolic link to a directory that holds it");
      } else {
        directories.add(new Entry(child, path, 0));
        addChildren(child, path, ancestors);
        ancestors.remove(identity(child, attributes));
      }
    }
  }

  private static List<Path> list(Path directory) throws IOException {
    List<Path> children = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory)) {
      stream.forEach(children::add);
    } catch (DirectoryIteratorException e) {
      throw LocalFiles.failure(
          "list " + LocalFiles.quote(directory), Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw LocalFiles.failure("list " + LocalFiles.quote(directory), e);
    }
    Collections.sort(children);
    return children;
  }

  private static BasicFileAttributes attributesOf(Path file) throws IOException {
    try {
      return Files.readAttributes(file, BasicFileAttributes.class);
    } catch (IOException e) {
      if (Files.isSymbolicLink(file) && !(e instanceof AccessDeniedException)) {
        throw refusal(
            file,
            e instanceof NoSuchFileException
                ? "a dangling symbolic link"
                : "a symbolic link that leads nowhere, or in a loop");
      }
      throw LocalFiles.failure("read " + LocalFiles.quote(file), e);
    }
  }

  private static Object identity(Path directory, BasicFileAttributes attributes)
      throws IOException {
    return attributes.fileKey() != null ? attributes.fileKey() : directory.toRealPath();
  }

  private static IOException refusal(Path file, String what) {
    return new IOException(
        LocalFiles.quote(file)
            + " is "
            + what
            + ", so nothing was copied; remove it or move it away");
  }
}
