package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * The namenode accepts a datanode.
 *
 * @param leaseMs how long a client that is cut off from the namenode may still believe in its lease
 */
public record Registered(long incarnation, long heartbeatIntervalMs, long leaseMs)
    implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(incarnation).putLong(heartbeatIntervalMs).putLong(leaseMs);
  }

  public static Registered read(WireReader in) throws MayflyException {
    return new Registered(in.getLong(), in.getLong(), in.getLong());
  }
}
