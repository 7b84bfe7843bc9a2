package io.mayfly.namenode.rig;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Body;
import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.message.Versions;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Short ways to write unconditional changes. */
public final class Changes {
  private Changes() {}

  public static NodePath path(String text) {
    try {
      return NodePath.parse(text);
    } catch (MayflyException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Makes parents, and replaces a KeyValue. {@code attributes} are keys and values in turn. */
  public static NodeSpec spec(NodeType type, String... attributes) {
    NodeSpec.IfExists ifExists =
        type == NodeType.KEY_VALUE ? NodeSpec.IfExists.REPLACE : NodeSpec.IfExists.FAIL;
    return new NodeSpec(type, ifExists, true, true, 0, 0, attributes(attributes));
  }

  public static NodeSpec mortal(NodeType type, long timeToLiveMs, long ownerId) {
    return new NodeSpec(
        type, spec(type).ifExists(), true, true, timeToLiveMs, ownerId, Attributes.NONE);
  }

  public static NodeSpec table(boolean enumerable) {
    return new NodeSpec(
        NodeType.TABLE, NodeSpec.IfExists.FAIL, true, enumerable, 0, 0, Attributes.NONE);
  }

  public static Attributes attributes(String... pairs) {
    Map<String, String> entries = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      entries.put(pairs[i], pairs[i + 1]);
    }
    try {
      return Attributes.of(entries);
    } catch (MayflyException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public static Change create(String path, NodeType type, String... attributes) {
    return create(path, spec(type, attributes), Body.EMPTY);
  }

  public static Change create(String path, NodeSpec spec, Body body) {
    return new Change.Create(path(path), Versions.ANY, spec, body);
  }

  public static Change put(String path, byte[] value) {
    return create(path, spec(NodeType.KEY_VALUE), Body.of(Inline.of(value)));
  }

  /** Recursive. */
  public static Change remove(String path) {
    return new Change.Remove(path(path), Versions.ANY, true);
  }

  public static Change move(String from, String to) {
    return new Change.Move(path(from), Versions.ANY, path(to), true);
  }

  public static Change truncate(String path, long length) {
    return new Change.Truncate(path(path), Versions.ANY, length);
  }

  public static Change setAttributes(String path, String... attributes) {
    return new Change.SetAttributes(path(path), Versions.ANY, attributes(attributes), List.of());
  }

  /** Always the same bytes for the same length. */
  public static byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
