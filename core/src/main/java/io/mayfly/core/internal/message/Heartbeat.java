package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.util.List;

/** A datanode is alive. The reply lists the fences that it has yet to complete. */
public record Heartbeat(long incarnation, List<Long> completedFenceIds) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(incarnation).putLongs(completedFenceIds);
  }

  public static Heartbeat read(WireReader in) throws MayflyException {
    return new Heartbeat(in.getLong(), in.getLongs());
  }
}
