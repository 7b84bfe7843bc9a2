package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.error.ProtocolViolationException;
import java.util.List;

/**
 * One step of a commit. Its {@code ifVersion} is a condition on the node at its path: a version, or
 * one of {@link Versions}. A failed condition is a conflict.
 */
public sealed interface Change extends Message {

  /**
   * Creates a node. A body with a handle takes the bytes of a staging writer, and ends that writer.
   */
  record Create(NodePath path, long ifVersion, NodeSpec spec, Body body) implements Change {
    private static final int TAG = 1;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path).putLong(ifVersion).put(spec).put(body);
    }

    private static Create read(WireReader in) throws MayflyException {
      return new Create(in.getPath(), in.getLong(), NodeSpec.read(in), Body.read(in));
    }
  }

  /**
   * Removes a node. Its space is free by the time of the reply, unless a writer or pin holds it.
   */
  record Remove(NodePath path, long ifVersion, boolean recursive) implements Change {
    private static final int TAG = 2;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path).putLong(ifVersion).putBoolean(recursive);
    }

    private static Remove read(WireReader in) throws MayflyException {
      return new Remove(in.getPath(), in.getLong(), in.getBoolean());
    }
  }

  /**
   * Gives a node another path. It keeps its version, attributes, lifetime and open writers.
   *
   * @param replace whether the target may be a node of the same type, empty if a container
   */
  record Move(NodePath path, long ifVersion, NodePath target, boolean replace) implements Change {
    private static final int TAG = 3;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path).putLong(ifVersion).putPath(target).putBoolean(replace);
    }

    private static Move read(WireReader in) throws MayflyException {
      return new Move(in.getPath(), in.getLong(), in.getPath(), in.getBoolean());
    }
  }

  /** Changes one node's attributes. Its existing children keep theirs. */
  record SetAttributes(NodePath path, long ifVersion, Attributes set, List<String> removed)
      implements Change {
    private static final int TAG = 4;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path).putLong(ifVersion).put(set).putInt(removed.size());
      removed.forEach(out::putString);
    }

    private static SetAttributes read(WireReader in) throws MayflyException {
      return new SetAttributes(
          in.getPath(), in.getLong(), Attributes.read(in), in.getList(WireReader::getString));
    }
  }

  /** Shortens a File or KeyValue. Busy while it is being written. */
  record Truncate(NodePath path, long ifVersion, long length) implements Change {
    private static final int TAG = 5;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path).putLong(ifVersion).putLong(length);
    }

    private static Truncate read(WireReader in) throws MayflyException {
      return new Truncate(in.getPath(), in.getLong(), in.getSize());
    }
  }

  /** Changes nothing, but fails the batch unless its condition holds. */
  record Check(NodePath path, long ifVersion) implements Change {
    private static final int TAG = 6;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path).putLong(ifVersion);
    }

    private static Check read(WireReader in) throws MayflyException {
      return new Check(in.getPath(), in.getLong());
    }
  }

  /**
   * Shows what a creating, appending or updating writer has written, wherever its node has moved.
   * Fails as not found if the node has been removed or replaced.
   *
   * @param body may be inline only when it closes a writer that has no extents, on an empty node
   * @param close whether this ends the writer, and frees what it has not filled
   */
  record Publish(long ifVersion, Body body, boolean close) implements Change {
    private static final int TAG = 7;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putLong(ifVersion).put(body).putBoolean(close);
    }

    private static Publish read(WireReader in) throws MayflyException {
      return new Publish(in.getLong(), Body.read(in), in.getBoolean());
    }
  }

  /** Removes a Table's key, if it has one. Its result is the version that was removed, or 0. */
  record RemoveKey(NodePath path) implements Change {
    private static final int TAG = 8;

    @Override
    public void writeTo(WireWriter out) {
      out.putByte(TAG).putPath(path);
    }
  }

  static Change read(WireReader in) throws MayflyException {
    int tag = in.getByte();
    return switch (tag) {
      case Create.TAG -> Create.read(in);
      case Remove.TAG -> Remove.read(in);
      case Move.TAG -> Move.read(in);
      case SetAttributes.TAG -> SetAttributes.read(in);
      case Truncate.TAG -> Truncate.read(in);
      case Check.TAG -> Check.read(in);
      case Publish.TAG -> Publish.read(in);
      case RemoveKey.TAG -> new RemoveKey(in.getPath());
      default -> throw new ProtocolViolationException("unknown change " + tag);
    };
  }
}
