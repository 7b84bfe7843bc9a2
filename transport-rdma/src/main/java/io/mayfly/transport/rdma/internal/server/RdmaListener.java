package io.mayfly.transport.rdma.internal.server;

import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.transport.internal.spi.ListenContext;
import io.mayfly.transport.internal.spi.Listener;
import io.mayfly.transport.rdma.internal.message.DirectTerms;
import io.mayfly.transport.rdma.internal.message.MessageEndpoint;
import io.mayfly.transport.rdma.internal.message.RdmaOffer;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** Accepts RDMA clients on a free port, and deals them out to the loops. */
public final class RdmaListener implements Listener {
  private static final Logger LOG = System.getLogger(RdmaListener.class.getName());
  private static final int BACKLOG = 1024;
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final ListenContext context;
  private final ExposedMemory memory;
  private final List<RdmaLoop> loops = new ArrayList<>();
  private final Thread acceptor;
  private final AtomicBoolean closed = new AtomicBoolean();
  private final Sleeper sleeper;
  private final ConnectionEvents requests;
  private final RdmaCmId id;
  private final RdmaOffer offer;

  /** Registers the exposed regions, and listens. */
  public static Listener start(ListenContext context) throws IOException {
    Deque<AutoCloseable> opened = new ArrayDeque<>();
    try {
      return new RdmaListener(context, opened);
    } catch (IOException | RuntimeException e) {
      opened.forEach(Closeables::closeQuietly);
      throw e;
    }
  }

  private RdmaListener(ListenContext context, Deque<AutoCloseable> opened) throws IOException {
    this.context = context;
    RdmaEventChannel channel = RdmaEventChannel.createEventChannel();
    requests = new ConnectionEvents(channel);
    opened.push(requests);
    memory = new ExposedMemory(context.exposure());
    opened.push(memory);
    Map<String, IbvPd> domains = Devices.behind(context.bind(), channel);
    for (IbvPd domain : domains.values()) {
      memory.termsFor(domain);
    }

    id = channel.createId(RdmaCm.RDMA_PS_TCP);
    opened.push(id::destroyId);
    String host = context.bind().isAnyLocalAddress() ? "0.0.0.0" : context.bind().getHostAddress();
    id.bindAddr(ConnectionEvents.ipv4(host, 0));
    id.listen(BACKLOG);
    int port = ((InetSocketAddress) id.getSource()).getPort();
    offer = new RdmaOffer(List.copyOf(domains.keySet()), port);

    sleeper = new Sleeper();
    opened.push(sleeper);
    for (int i = 0; i < context.threads(); i++) {
      loops.add(new RdmaLoop(context, i));
      opened.push(loops.get(i));
    }
    acceptor = Threads.start(context.name() + "-rdma-accept", this::acceptAll);
  }

  @Override
  public void writeOffer(WireWriter out) {
    out.put(offer);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      sleeper.wake();
      Threads.join(acceptor, STOP_TIMEOUT);
      loops.forEach(RdmaLoop::close);
      memory.close();
    }
  }

  private void acceptAll() {
    for (int turn = 0; !closed.get(); ) {
      try {
        RdmaCmId request = requests.nextRequest();
        if (request == null) {
          sleeper.sleep(requests, null, Long.MAX_VALUE);
        } else {
          turn = (turn + 1) % loops.size();
          admit(request, loops.get(turn));
        }
      } catch (IOException | RuntimeException e) {
        LOG.log(Level.WARNING, "refused an RDMA client: " + Text.cause(e));
      }
    }
    Closeables.closeQuietly(id::destroyId, requests, sleeper);
  }

  private void admit(RdmaCmId request, RdmaLoop loop) throws IOException {
    String peer = "the RDMA client at " + request.getDestination();
    MessageEndpoint endpoint = MessageEndpoint.accept(request, RdmaLink.ONE_SIDED_REQUESTS);
    try {
      DirectTerms terms = memory.termsFor(endpoint.getPd());
      loop.execute(() -> loop.add(new RdmaLink(loop, context, endpoint, terms, peer)));
    } catch (IOException | RuntimeException e) {
      endpoint.close();
      throw e;
    }
  }
}
