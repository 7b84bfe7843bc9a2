package io.mayfly.transport.rdma.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.util.List;

/**
 * Where a server listens for RDMA.
 *
 * @param addresses of its RDMA devices, which may be on another network than its TCP address
 */
public record RdmaOffer(List<String> addresses, int port) implements Message {
  @Override
  public void writeTo(WireWriter out) {
    out.putList(addresses.stream().<Message>map(address -> to -> to.putString(address)).toList());
    out.putInt(port);
  }

  public static RdmaOffer read(WireReader in) throws MayflyException {
    return new RdmaOffer(in.getList(WireReader::getString), in.getCount(65_535));
  }
}
