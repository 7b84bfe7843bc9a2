package io.mayfly.transport.rdma.internal.message;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.transport.internal.spi.Exposure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a client needs in order to reach a datanode's storage without it.
 *
 * @param regions empty if it cannot
 * @param target where the data lies, if it is not in memory
 */
public record DirectTerms(List<RemoteRegion> regions, Exposure.@Nullable NvmeNamespace target)
    implements Message {
  /** The region that holds all of a range. */
  public RemoteRegion regionOf(long address, int length) throws ProtocolViolationException {
    long index = address / Limits.MAX_REGION_BYTES;
    if (address < 0
        || index >= regions.size()
        || offsetOf(address) + (long) length > regions.get((int) index).length()) {
      throw new ProtocolViolationException("a location lies outside the datanode's regions");
    }
    return regions.get((int) index);
  }

  /** Where an address lies in its region. */
  public static int offsetOf(long address) {
    return (int) (address % Limits.MAX_REGION_BYTES);
  }

  @Override
  public void writeTo(WireWriter out) {
    out.putList(regions).putBoolean(target != null);
    if (target != null) {
      out.putString(target.host()).putInt(target.port()).putString(target.nqn());
      out.putInt(target.namespaceId()).putLong(target.dataOffset());
    }
  }

  public static DirectTerms read(WireReader in) throws MayflyException {
    List<RemoteRegion> regions = in.getList(RemoteRegion::read);
    if (!in.getBoolean()) {
      return new DirectTerms(regions, null);
    }
    return new DirectTerms(
        regions,
        new Exposure.NvmeNamespace(
            in.getString(), in.getCount(65_535), in.getString(), in.getInt(), in.getSize()));
  }
}
