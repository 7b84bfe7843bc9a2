package io.mayfly.transport.rdma.internal.server;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import io.mayfly.transport.internal.spi.Exposure;
import io.mayfly.transport.rdma.internal.message.DirectTerms;
import io.mayfly.transport.rdma.internal.message.RemoteRegion;
import io.mayfly.transport.rdma.internal.verbs.Registrations;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A datanode's regions, registered with each device that clients come through. Thread-safe. */
final class ExposedMemory implements AutoCloseable {
  private static final int ACCESS =
      IbvMr.IBV_ACCESS_LOCAL_WRITE | IbvMr.IBV_ACCESS_REMOTE_READ | IbvMr.IBV_ACCESS_REMOTE_WRITE;

  private final Exposure exposure;
  private final Registrations registrations = new Registrations();

  /** DiSNI keeps one protection domain for each device. */
  private final Map<IbvPd, DirectTerms> byDomain = new HashMap<>();

  ExposedMemory(Exposure exposure) {
    this.exposure = exposure;
  }

  /** The terms for clients of one device. The first call for it registers the regions. */
  synchronized DirectTerms termsFor(IbvPd domain) throws IOException {
    DirectTerms terms = byDomain.get(domain);
    if (terms == null) {
      terms = register(domain);
      byDomain.put(domain, terms);
    }
    return terms;
  }

  private DirectTerms register(IbvPd domain) throws IOException {
    List<RemoteRegion> regions = new ArrayList<>();
    for (Exposure.Region region : exposure.regions()) {
      if (region.data() == null && exposure.target() == null) {
        return new DirectTerms(List.of(), null); // a local file, which only the datanode can reach
      }
      IbvMr data = region.data() == null ? null : register(domain, region.data());
      IbvMr sums = register(domain, region.sums());
      regions.add(
          new RemoteRegion(
              region.length(),
              data == null ? 0 : data.getAddr(),
              data == null ? 0 : data.getRkey(),
              sums.getAddr(),
              sums.getRkey()));
    }
    return new DirectTerms(regions, exposure.target());
  }

  private IbvMr register(IbvPd domain, ByteBuffer memory) throws IOException {
    return registrations.track(domain.regMr(memory, ACCESS), memory).execute().free().getMr();
  }

  @Override
  public synchronized void close() {
    registrations.release();
  }
}
