package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Versions;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BusyException;
import io.mayfly.error.ConflictException;
import io.mayfly.error.MayflyException;
import io.mayfly.namenode.internal.tree.Leaf;
import io.mayfly.namenode.internal.tree.Node;
import io.mayfly.namenode.internal.tree.Place;
import io.mayfly.namenode.internal.tree.Tree;
import org.jspecify.annotations.Nullable;

/** The checks that several kinds of change share. */
final class Conditions {
  private Conditions() {}

  static long versionOf(@Nullable Node node) {
    return node == null ? Versions.ABSENT : node.state().version();
  }

  /** Resolves a path, and fails unless its node meets the condition. */
  static Place resolve(Tree tree, NodePath path, long ifVersion) throws MayflyException {
    Place place = tree.resolve(path);
    if (!holds(place.node(), ifVersion)) {
      throw conflict(path.quoted(), place.node(), ifVersion);
    }
    return place;
  }

  static void requireVersion(Node node, long ifVersion) throws MayflyException {
    if (!holds(node, ifVersion)) {
      throw conflict(node.quotedPath(), node, ifVersion);
    }
  }

  static void requireNoAppender(Leaf leaf) throws BusyException {
    if (leaf.state().appending()) {
      throw new BusyException(
          leaf.quotedPath() + " is being written; wait until its writer closes or expires");
    }
  }

  private static boolean holds(@Nullable Node node, long ifVersion) throws BadRequestException {
    if (ifVersion < Versions.ANY) {
      throw new BadRequestException(ifVersion + " is not a version");
    }
    return ifVersion == Versions.ANY || ifVersion == versionOf(node);
  }

  private static ConflictException conflict(String quotedPath, @Nullable Node node, long wanted) {
    return new ConflictException(
        "%s is %s, but was expected to be %s; read it again and retry"
            .formatted(quotedPath, describe(versionOf(node)), describe(wanted)));
  }

  private static String describe(long version) {
    return version == Versions.ABSENT ? "absent" : "at version " + version;
  }
}
