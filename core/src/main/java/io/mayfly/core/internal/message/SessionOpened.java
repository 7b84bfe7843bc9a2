package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * A new session.
 *
 * @param sessionId a lease id
 */
public record SessionOpened(long sessionId, long leaseMs, int inlineMaxBytes) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(sessionId).putLong(leaseMs).putInt(inlineMaxBytes);
  }

  public static SessionOpened read(WireReader in) throws MayflyException {
    return new SessionOpened(in.getLong(), in.getLong(), in.getCount(Limits.MAX_INLINE_BYTES));
  }
}
