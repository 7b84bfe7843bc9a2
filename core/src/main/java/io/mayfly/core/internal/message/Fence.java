package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * An order to cut off a client. It is complete once none of those connections is open and no write
 * of theirs can still land. Only then is the space that they could write or pin reused.
 *
 * @param maxSerial covers the session's connections whose {@link Attach} has at most this serial
 */
public record Fence(long fenceId, long sessionId, long maxSerial) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(fenceId).putLong(sessionId).putLong(maxSerial);
  }

  public static Fence read(WireReader in) throws MayflyException {
    return new Fence(in.getLong(), in.getLong(), in.getLong());
  }
}
