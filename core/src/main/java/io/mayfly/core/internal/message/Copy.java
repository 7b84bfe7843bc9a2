package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * Where one copy of an extent starts.
 *
 * @param incarnation the datanode, as one registration of it
 * @param address chunk-aligned, inside one of that datanode's regions
 */
public record Copy(long incarnation, long address) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(incarnation).putLong(address);
  }

  public static Copy read(WireReader in) throws MayflyException {
    return new Copy(in.getLong(), in.getSize());
  }
}
