package io.mayfly.client.internal;

import io.mayfly.NodeStatus;
import io.mayfly.client.internal.async.Pending;
import io.mayfly.client.internal.io.Context;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Lookup;
import io.mayfly.core.internal.message.NodeEntry;
import io.mayfly.core.internal.message.NodeInfo;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.NotFoundException;
import io.mayfly.model.NodeType;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A node's status, as the namenode gave it. */
record NodeState(NodePath nodePath, NodeInfo info) implements NodeStatus {
  static Pending<Optional<NodeEntry>> lookup(Context context, NodePath path, boolean withContent) {
    return context
        .namenode()
        .start(
            Op.LOOKUP,
            new Lookup(path, withContent),
            in -> Optional.ofNullable(in.getOptional(NodeEntry::read)));
  }

  static NodeEntry require(NodePath path, Optional<NodeEntry> found) throws NotFoundException {
    return found.orElseThrow(() -> new NotFoundException(path.quoted() + " does not exist"));
  }

  @Override
  public String path() {
    return nodePath.toString();
  }

  @Override
  public String name() {
    return nodePath.name();
  }

  @Override
  public NodeType type() {
    return info.type();
  }

  @Override
  public long version() {
    return info.version();
  }

  @Override
  public long length() {
    return info.length();
  }

  @Override
  public long childCount() {
    return info.childCount();
  }

  @Override
  public Instant modified() {
    return Instant.ofEpochMilli(info.modifiedMs());
  }

  @Override
  public Optional<Instant> expires() {
    return info.expiresAtMs() == 0
        ? Optional.empty()
        : Optional.of(Instant.ofEpochMilli(info.expiresAtMs()));
  }

  @Override
  public OptionalLong ownerId() {
    return info.ownerId() == 0 ? OptionalLong.empty() : OptionalLong.of(info.ownerId());
  }

  @Override
  public boolean isEnumerable() {
    return info.enumerable();
  }

  @Override
  public boolean isBeingWritten() {
    return info.beingWritten();
  }

  @Override
  public Map<String, String> attributes() {
    return info.attributes().asMap();
  }

  @Override
  public String toString() {
    return type() + " " + nodePath.quoted() + ", version " + version();
  }
}
