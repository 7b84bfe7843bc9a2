package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * One registration of a datanode.
 *
 * @param id kept across restarts by a datanode that has a device to keep it on
 * @param incarnation given by the namenode, and never repeated. 0 in a {@link Register}
 * @param host advertised
 */
public record DatanodeInfo(
    String id, long incarnation, String host, int port, String hostName, String storageClass)
    implements Message {
  public Address address() {
    return new Address(host, port);
  }

  @Override
  public void writeTo(WireWriter out) {
    out.putString(id)
        .putLong(incarnation)
        .putString(host)
        .putInt(port)
        .putString(hostName)
        .putString(storageClass);
  }

  public static DatanodeInfo read(WireReader in) throws MayflyException {
    return new DatanodeInfo(
        in.getString(),
        in.getLong(),
        in.getString(),
        in.getCount(65_535),
        in.getString(),
        in.getString());
  }
}
