package com.ibm.jnvmf;

import com.ibm.disni.RdmaCqProvider;
import io.mayfly.core.internal.Closeables;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.NullMarked;

/** The queues of one {@link BoundedController}: first the admin queue, then the I/O queue. */
@NullMarked
final class BoundedGroup extends NvmfRdmaEndpointGroup {
  final Sleeper sleeper;
  final Duration keepAliveTimeout;
  final ConnectionEvents events;
  private final List<BoundedEndpoint> endpoints = new ArrayList<>();

  BoundedGroup(Sleeper sleeper, Duration keepAliveTimeout) throws IOException {
    super(0, TimeUnit.MILLISECONDS);
    this.sleeper = sleeper;
    this.keepAliveTimeout = keepAliveTimeout;
    events = new ConnectionEvents(this);
    factory =
        (id, serverSide) -> {
          endpoints.add(new BoundedEndpoint(this, id, (short) endpoints.size()));
          return newest();
        };
  }

  BoundedEndpoint newest() {
    return endpoints.get(endpoints.size() - 1);
  }

  @Override
  public RdmaCqProvider createCqProvider(NvmfRdmaEndpoint endpoint) throws IOException {
    return ((BoundedEndpoint) endpoint).createCompletions();
  }

  @Override
  public synchronized void close() {
    while (!endpoints.isEmpty()) {
      endpoints.remove(endpoints.size() - 1).close();
    }
    Closeables.closeQuietly(events);
  }
}
