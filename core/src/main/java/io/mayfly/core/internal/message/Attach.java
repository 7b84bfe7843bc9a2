package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * Says whose connection this is. A client then renews its lease before it writes, so a connection
 * that comes too late for a {@link Fence} never writes.
 *
 * @param incarnation the datanode that the client means. Another one answers that the data is lost
 * @param serial rises with each connection of the session
 */
public record Attach(long incarnation, long sessionId, long serial) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(incarnation).putLong(sessionId).putLong(serial);
  }

  public static Attach read(WireReader in) throws MayflyException {
    return new Attach(in.getLong(), in.getLong(), in.getLong());
  }
}
