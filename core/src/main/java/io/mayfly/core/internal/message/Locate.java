package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/** Asks for more of a node's locations. Fails as deleted once the content id has ended. */
public record Locate(long contentId, long position) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(contentId).putLong(position);
  }

  public static Locate read(WireReader in) throws MayflyException {
    return new Locate(in.getLong(), in.getSize());
  }
}
