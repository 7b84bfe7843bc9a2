package io.mayfly.transport.rdma.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * A datanode's region as its RDMA device knows it.
 *
 * @param dataAddress in the datanode's memory; 0 if the data is on flash
 */
public record RemoteRegion(int length, long dataAddress, int dataKey, long sumsAddress, int sumsKey)
    implements Message {
  @Override
  public void writeTo(WireWriter out) {
    out.putInt(length).putLong(dataAddress).putInt(dataKey).putLong(sumsAddress).putInt(sumsKey);
  }

  static RemoteRegion read(WireReader in) throws MayflyException {
    return new RemoteRegion(in.getInt(), in.getLong(), in.getInt(), in.getLong(), in.getInt());
  }
}
