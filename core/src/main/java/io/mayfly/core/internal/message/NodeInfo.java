package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import java.util.List;

/**
 * A node's status.
 *
 * @param length 0 for a container
 * @param expiresAtMs 0 for never
 * @param ownerId 0 for none
 * @param beingWritten whether a creating or appending writer is open
 */
public record NodeInfo(
    NodeType type,
    long version,
    long length,
    long childCount,
    long modifiedMs,
    long expiresAtMs,
    long ownerId,
    boolean enumerable,
    boolean beingWritten,
    Attributes attributes)
    implements Message {
  static final List<NodeType> TYPES = List.of(NodeType.values());

  @Override
  public void writeTo(WireWriter out) {
    out.putEnum(type)
        .putLong(version)
        .putLong(length)
        .putLong(childCount)
        .putLong(modifiedMs)
        .putLong(expiresAtMs)
        .putLong(ownerId)
        .putBoolean(enumerable)
        .putBoolean(beingWritten)
        .put(attributes);
  }

  public static NodeInfo read(WireReader in) throws MayflyException {
    return new NodeInfo(
        in.getEnum(NodeInfo.TYPES),
        in.getLong(),
        in.getSize(),
        in.getSize(),
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.getBoolean(),
        in.getBoolean(),
        Attributes.read(in));
  }
}
