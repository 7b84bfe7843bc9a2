package io.mayfly.namenode.internal.tree;

import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.Text;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import io.mayfly.error.WrongTypeException;
import io.mayfly.model.NodeType;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** How far a path leads at one moment: to a node, to a free name, or to a missing parent. */
public final class Place {
  /** The deepest node above the path's end. */
  final Node ancestor;

  /** The path's next name below {@link #ancestor}. */
  final Name name;

  private final NodePath path;
  private final @Nullable Node node;

  Place(NodePath path, Node ancestor, Name name, @Nullable Node node) {
    this.path = path;
    this.ancestor = ancestor;
    this.name = name;
    this.node = node;
  }

  public NodePath path() {
    return path;
  }

  public @Nullable Node node() {
    return node;
  }

  public Traits ancestorTraits() {
    return ancestor.state.traits();
  }

  public boolean hasParent() {
    return name.end() == path.utf8().length;
  }

  public Node requireNode() throws NotFoundException {
    if (node == null) {
      throw new NotFoundException(path.quoted() + " does not exist");
    }
    return node;
  }

  public Leaf requireLeaf() throws MayflyException {
    Node found = requireNode();
    if (found instanceof Leaf leaf) {
      return leaf;
    }
    throw new WrongTypeException(
        "%s is a %s, not a File or KeyValue".formatted(path.quoted(), found.type()));
  }

  /** Fails unless a node of this type may be here, once any missing Directories are made. */
  public void requireParentFor(NodeType type, boolean makeParents) throws MayflyException {
    boolean canMake = makeParents && NodeType.DIRECTORY.canHold(type);
    if (!hasParent() && !canMake && ancestor instanceof Container) {
      throw missingParent();
    }
    NodeType next = hasParent() ? type : NodeType.DIRECTORY;
    if (!ancestor.type().canHold(next)) {
      throw new WrongParentException(
          "%s cannot be a %s: %s is a %s, which cannot hold a %s"
              .formatted(path.quoted(), type, quotedAncestor(), ancestor.type(), next));
    }
  }

  /** Fails unless this is a key's place. */
  public void requireTable() throws MayflyException {
    if (!hasParent()) {
      throw missingParent();
    }
    if (ancestor.type() != NodeType.TABLE) {
      throw new WrongTypeException(
          "%s is not a key: %s is a %s, not a Table"
              .formatted(path.quoted(), quotedAncestor(), ancestor.type()));
    }
  }

  private NotFoundException missingParent() {
    return new NotFoundException(
        "%s does not exist, and is a parent of %s; create it first"
            .formatted(quotedPrefix(name.end()), path.quoted()));
  }

  private String quotedAncestor() {
    return quotedPrefix(Math.max(1, name.start() - 1));
  }

  private String quotedPrefix(int length) {
    return Text.quote(new String(path.utf8(), 0, length, StandardCharsets.UTF_8));
  }
}
