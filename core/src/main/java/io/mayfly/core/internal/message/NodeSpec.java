package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import java.util.List;

/**
 * How to create a node.
 *
 * @param makeParents whether missing parents are created, as Directories
 * @param enumerable false only for a Table that keeps no order of its names
 * @param timeToLiveMs 0 for no limit
 * @param ownerId the owner lease whose end removes the node, or 0
 * @param attributes laid over the parent's
 */
public record NodeSpec(
    NodeType type,
    IfExists ifExists,
    boolean makeParents,
    boolean enumerable,
    long timeToLiveMs,
    long ownerId,
    Attributes attributes)
    implements Message {
  private static final List<IfExists> IF_EXISTS = List.of(IfExists.values());

  /** What to do when the name is taken. By a node of another type, it always fails. */
  public enum IfExists {
    FAIL,
    /** Swaps the old File or KeyValue for the new one. */
    REPLACE,
    /** Succeeds and leaves the old container as it is. */
    KEEP
  }

  @Override
  public void writeTo(WireWriter out) {
    out.putEnum(type)
        .putEnum(ifExists)
        .putBoolean(makeParents)
        .putBoolean(enumerable)
        .putLong(timeToLiveMs)
        .putLong(ownerId)
        .put(attributes);
  }

  public static NodeSpec read(WireReader in) throws MayflyException {
    return new NodeSpec(
        in.getEnum(NodeInfo.TYPES),
        in.getEnum(IF_EXISTS),
        in.getBoolean(),
        in.getBoolean(),
        in.getSize(),
        in.getLong(),
        Attributes.read(in));
  }
}
