package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.wire.InlineRefusedException;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.DataCorruptException;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.internal.tree.Leaf;
import io.mayfly.namenode.internal.tree.Node;
import io.mayfly.namenode.internal.tree.NodeState;
import io.mayfly.namenode.internal.tree.Place;
import io.mayfly.namenode.internal.tree.Traits;
import org.jspecify.annotations.Nullable;

/** The rules for creating a node. Only the applying thread may call. */
final class Creations {
  private final Parts parts;
  private final Leases leases;

  Creations(Parts parts, Leases leases) {
    this.parts = parts;
    this.leases = leases;
  }

  /** Fails if the node cannot be created now, and changes nothing. Returns its traits. */
  Traits check(Place place, NodeSpec spec) throws MayflyException {
    NodeType type = spec.type();
    if (!spec.enumerable() && type.isContainer() && type != NodeType.TABLE) {
      throw new BadRequestException(
          "%s is to be a %s, but only a Table can be made non-enumerable"
              .formatted(place.path().quoted(), type));
    }
    Node existing = place.node();
    if (existing == null) {
      place.requireParentFor(type, spec.makeParents());
    } else {
      NodeSpec.IfExists permitted =
          type.isContainer() ? NodeSpec.IfExists.KEEP : NodeSpec.IfExists.REPLACE;
      if (existing.type() != type || spec.ifExists() != permitted) {
        throw alreadyExists(place, existing);
      }
    }
    if (!spec.attributes().isEmpty()) {
      parts.classes.check(spec.attributes());
    }
    Traits traits = place.ancestorTraits().inherit(spec.attributes());
    if (spec.timeToLiveMs() == 0 && spec.ownerId() == 0) {
      return traits;
    }
    if (spec.ownerId() != 0) {
      leases.requireOwner(spec.ownerId());
    }
    long expiresAtMs =
        spec.timeToLiveMs() == 0 ? 0 : parts.transaction.timeMs() + spec.timeToLiveMs();
    return traits.withLifetime(expiresAtMs, spec.ownerId(), parts.ids.next());
  }

  /** Creates, replaces or keeps a node that has passed {@link #check}, and returns it. */
  Node create(Place place, NodeSpec spec, NodeState state) throws MayflyException {
    Node existing = place.node();
    if (existing != null) {
      return existing instanceof Leaf leaf ? parts.editor.replace(leaf, state) : existing;
    }
    Place reached = place;
    while (!reached.hasParent()) {
      parts.transaction.hideUntilEnd();
      Traits traits = reached.ancestorTraits().inherit(Attributes.NONE);
      parts.editor.add(reached, NodeType.DIRECTORY, true, emptyState(traits));
      reached = parts.tree.resolve(place.path());
    }
    return parts.editor.add(reached, spec.type(), spec.enumerable(), state);
  }

  NodeState emptyState(Traits traits) {
    return NodeState.empty(parts.ids.next(), parts.transaction.timeMs(), traits);
  }

  /**
   * The state of a node that has only a small value, if the namenode will keep that.
   *
   * @param replaced the node whose own small value goes, if any
   */
  NodeState inlineState(Inline inline, Traits traits, @Nullable Node replaced)
      throws MayflyException {
    if (inline.isEmpty()) {
      return emptyState(traits);
    }
    int bytes = inline.bytes().length;
    if (bytes > parts.config.inlineMaxBytes()) {
      throw new InlineRefusedException(
          "a value of %s bytes is past mayfly.inline.max, %s bytes"
              .formatted(bytes, parts.config.inlineMaxBytes()));
    }
    if (!allowsInline(traits.attributes())) {
      throw new InlineRefusedException("a node that names a storage class is kept on datanodes");
    }
    int freedBytes = replaced == null ? 0 : replaced.state().inlineBytes().length;
    if (!parts.memory.inline().hasRoomFor(bytes - freedBytes)) {
      throw new InlineRefusedException(parts.memory.inline().fullMessage());
    }
    if (!inline.isIntact()) {
      throw new DataCorruptException(
          "a value was damaged on its way to the namenode; write it again");
    }
    return NodeState.of(parts.ids.next(), parts.transaction.timeMs(), traits, inline, null);
  }

  static boolean allowsInline(Attributes attributes) {
    return attributes.get(Attributes.STORAGE_CLASS) == null;
  }

  static AlreadyExistsException alreadyExists(Place place, Node existing) {
    return new AlreadyExistsException(
        "%s already exists, as a %s".formatted(place.path().quoted(), existing.type()));
  }
}
