package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * Makes a retried mutation take effect once. The namenode remembers the last sequence and outcome
 * of each slot: the same sequence gets that outcome again, and a lower one is refused. An unknown
 * session fails as lease expired, with nothing applied.
 *
 * @param sequence positive, and rising in each slot
 */
public record CallId(long sessionId, int slot, long sequence) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(sessionId).putInt(slot).putLong(sequence);
  }

  public static CallId read(WireReader in) throws MayflyException {
    return new CallId(in.getLong(), in.getCount(Limits.SESSION_SLOTS - 1), in.getLong());
  }
}
