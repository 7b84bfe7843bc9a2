package io.mayfly.namenode.model;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.message.Versions;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BusyException;
import io.mayfly.error.ConflictException;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotEmptyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import io.mayfly.error.WrongTypeException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.internal.service.TimeSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The namespace's rules, the slow and obvious way: one map from path to node. */
final class Model {
  /** A node that has changed, so that it must have a version that nothing had before. */
  static final long FRESH = -2;

  /** A node. Its bytes and attributes are replaced, never changed. */
  static final class Item implements Cloneable {
    Object identity = new Object();
    NodeType type = NodeType.DIRECTORY;
    long version = FRESH;
    long modifiedMs;
    long expiresAtMs;
    long ownerId;
    boolean enumerable = true;
    boolean appending;
    byte[] bytes = new byte[0];
    Map<String, String> attributes = Map.of();

    @Override
    public Item clone() {
      try {
        return (Item) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  final TreeMap<String, Item> items = new TreeMap<>();
  final Set<Long> owners = new HashSet<>();
  private final TimeSource time;

  Model(TimeSource time) {
    this.time = time;
    Item root = new Item();
    root.modifiedMs = time.wallMs();
    items.put("/", root);
  }

  Model copy() {
    Model copy = new Model(time);
    items.forEach((path, item) -> copy.items.put(path, item.clone()));
    copy.owners.addAll(owners);
    return copy;
  }

  List<String> childrenOf(String path) {
    return below(path).stream().filter(child -> parentOf(child).equals(path)).toList();
  }

  Item check(String path, long ifVersion) throws MayflyException {
    Item item = items.get(path);
    if (ifVersion != Versions.ANY && ifVersion != (item == null ? 0 : item.version)) {
      throw new ConflictException(path);
    }
    return item;
  }

  Item create(String path, long ifVersion, NodeSpec spec, byte[] bytes) throws MayflyException {
    Item old = check(path, ifVersion);
    if (old == null) {
      requireParent(path, spec.type(), spec.makeParents());
    } else if (old.type != spec.type()
        || spec.ifExists()
            != (old.type.isContainer() ? NodeSpec.IfExists.KEEP : NodeSpec.IfExists.REPLACE)) {
      throw new AlreadyExistsException(path);
    }
    if (spec.ownerId() != 0 && !owners.contains(spec.ownerId())) {
      throw new LeaseExpiredException(path);
    }
    if (old != null && old.type.isContainer()) {
      return old;
    }
    Item item = add(path);
    item.type = spec.type();
    item.enumerable = spec.enumerable();
    item.bytes = bytes;
    item.ownerId = spec.ownerId();
    item.expiresAtMs = spec.timeToLiveMs() == 0 ? 0 : time.wallMs() + spec.timeToLiveMs();
    item.attributes = new HashMap<>(item.attributes);
    item.attributes.putAll(spec.attributes().asMap());
    return item;
  }

  void remove(String path, long ifVersion, boolean recursive) throws MayflyException {
    requireBelowRoot(path, ifVersion);
    if (!recursive && !below(path).isEmpty()) {
      throw new NotEmptyException(path);
    }
    drop(path);
  }

  void removeKey(String path) throws MayflyException {
    if (require(parentOf(path), Versions.ANY).type != NodeType.TABLE) {
      throw new WrongTypeException(path);
    }
    if (items.containsKey(path)) {
      drop(path);
    }
  }

  void move(String from, long ifVersion, String to, boolean replace) throws MayflyException {
    Item item = requireBelowRoot(from, ifVersion);
    if (to.startsWith(from + "/")) {
      throw new BadRequestException(from);
    }
    if (to.equals(from)) {
      return;
    }
    Item old = items.get(to);
    if (old == null) {
      requireParent(to, item.type, false);
    } else if (!replace || old.type != item.type) {
      throw new AlreadyExistsException(to);
    } else if (!below(to).isEmpty()) {
      throw new NotEmptyException(to);
    }
    below(from).forEach(path -> items.put(to + path.substring(from.length()), items.get(path)));
    drop(from);
    items.put(to, item);
    touchParent(to);
  }

  void setAttributes(String path, long ifVersion, Attributes set, List<String> removed)
      throws MayflyException {
    Item item = require(path, ifVersion);
    item.attributes = new HashMap<>(item.attributes);
    removed.forEach(item.attributes::remove);
    item.attributes.putAll(set.asMap());
    item.version = FRESH;
  }

  void truncate(String path, long ifVersion, long length) throws MayflyException {
    Item item = requireIdleLeaf(path, ifVersion);
    if (length > item.bytes.length) {
      throw new BadRequestException(path);
    }
    if (length < item.bytes.length) {
      setBytes(item, Arrays.copyOf(item.bytes, (int) length));
    }
  }

  Item requireIdleLeaf(String path, long ifVersion) throws MayflyException {
    Item item = require(path, ifVersion);
    if (item.type.isContainer()) {
      throw new WrongTypeException(path);
    }
    if (item.appending) {
      throw new BusyException(path);
    }
    return item;
  }

  /** The node, wherever it has moved, or null if it is gone. */
  Item find(Object identity) {
    return items.values().stream().filter(i -> i.identity == identity).findAny().orElse(null);
  }

  void setBytes(Item item, byte[] bytes) {
    item.bytes = bytes;
    item.version = FRESH;
    item.modifiedMs = time.wallMs();
  }

  /** Removes the nodes whose time or owner has ended. */
  void expire() {
    for (String path : List.copyOf(items.keySet())) {
      Item item = items.get(path);
      if (item != null
          && ((item.expiresAtMs != 0 && item.expiresAtMs <= time.wallMs())
              || (item.ownerId != 0 && !owners.contains(item.ownerId)))) {
        drop(path);
      }
    }
  }

  private Item require(String path, long ifVersion) throws MayflyException {
    Item item = check(path, ifVersion);
    if (item == null) {
      throw new NotFoundException(path);
    }
    return item;
  }

  private Item requireBelowRoot(String path, long ifVersion) throws MayflyException {
    Item item = require(path, ifVersion);
    if (path.equals("/")) {
      throw new BadRequestException(path);
    }
    return item;
  }

  private void requireParent(String path, NodeType type, boolean make) throws MayflyException {
    Item parent = items.get(parentOf(path));
    if (parent != null) {
      if (!parent.type.canHold(type)) {
        throw new WrongParentException(path);
      }
      return;
    }
    String ancestor = parentOf(path);
    while (!items.containsKey(ancestor)) {
      ancestor = parentOf(ancestor);
    }
    NodeType ancestorType = items.get(ancestor).type;
    if (ancestorType.isContainer() && (!make || type == NodeType.KEY_VALUE)) {
      throw new NotFoundException(path);
    }
    if (ancestorType != NodeType.DIRECTORY) {
      throw new WrongParentException(path);
    }
  }

  /** Adds a Directory, and its missing parents. */
  private Item add(String path) {
    Item parent =
        items.containsKey(parentOf(path)) ? items.get(parentOf(path)) : add(parentOf(path));
    Item item = new Item();
    item.attributes = new HashMap<>(parent.attributes);
    item.attributes.keySet().removeIf(key -> key.startsWith("self."));
    item.modifiedMs = time.wallMs();
    if (items.put(path, item) == null) {
      touchParent(path);
    }
    return item;
  }

  private void drop(String path) {
    below(path).forEach(items::remove);
    items.remove(path);
    touchParent(path);
  }

  private void touchParent(String path) {
    items.get(parentOf(path)).modifiedMs = time.wallMs();
  }

  private List<String> below(String path) {
    String prefix = path.equals("/") ? "/" : path + "/";
    return items.keySet().stream().filter(p -> p.startsWith(prefix) && !p.equals(path)).toList();
  }

  private static String parentOf(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }
}
