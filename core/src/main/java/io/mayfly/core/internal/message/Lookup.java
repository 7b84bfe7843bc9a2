package io.mayfly.core.internal.message;

import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/** Asks for the node at a path. A path through a node that is no container names nothing. */
public record Lookup(NodePath path, boolean withContent) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putPath(path).putBoolean(withContent);
  }

  public static Lookup read(WireReader in) throws MayflyException {
    return new Lookup(in.getPath(), in.getBoolean());
  }
}
