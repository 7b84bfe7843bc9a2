package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import org.jspecify.annotations.Nullable;

/**
 * A node, as a lookup or listing finds it.
 *
 * @param content from position 0, if it was asked for and the node is not a container
 */
public record NodeEntry(String name, NodeInfo info, @Nullable Content content) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putString(name).put(info).putOptional(content);
  }

  public static NodeEntry read(WireReader in) throws MayflyException {
    return new NodeEntry(in.getString(), NodeInfo.read(in), in.getOptional(Content::read));
  }
}
