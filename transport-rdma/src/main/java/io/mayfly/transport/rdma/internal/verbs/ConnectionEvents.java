package io.mayfly.transport.rdma.internal.verbs;

import com.ibm.disni.RdmaEndpoint;
import com.ibm.disni.RdmaEndpointGroup;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaConnParam;
import com.ibm.disni.verbs.RdmaEventChannel;
import com.ibm.disni.verbs.impl.NatObject;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Text;
import io.mayfly.error.DeviceException;
import io.mayfly.error.UnavailableException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/**
 * The event channel of one DiSNI endpoint group, read by the thread that needs the event.
 *
 * <p>DiSNI would start a thread for it, and its {@code connect} then waits for ever on a refusal.
 * So our groups never start that thread, and connect and close their endpoints here. The owner
 * serializes the calls.
 */
@SuppressWarnings("EnumOrdinal") // DiSNI numbers its events by ordinal
public final class ConnectionEvents implements AutoCloseable {
  /** Resends before the device gives a peer up. Soft-RoCE reads the highest, 7, as "for ever". */
  private static final byte RETRIES = 6;

  /** For ever. Neither of our protocols sends to a peer that has no buffer ready. */
  private static final byte NOT_READY_RETRIES = 7;

  /** For each of the two look-ups that precede a connection. The caller's deadline comes first. */
  private static final int RESOLVE_TIMEOUT_MS = 5000;

  private final RdmaEventChannel channel;

  /** Takes over a listener's channel. */
  public ConnectionEvents(RdmaEventChannel channel) {
    this.channel = channel;
  }

  /** Takes over the channel of a group whose {@code init} is never called. */
  public ConnectionEvents(RdmaEndpointGroup<?> group) throws IOException {
    // A group shows its channel only through the ids that it makes.
    RdmaCmId id = group.createServerEndpoint().getIdPriv();
    channel = id.getCmChannel();
    id.destroyId();
  }

  /** Resolves a host for DiSNI, which would cut an IPv6 address down to its first four bytes. */
  public static InetSocketAddress ipv4(String host, int port) throws UnavailableException {
    try {
      for (InetAddress address : InetAddress.getAllByName(host)) {
        if (address instanceof Inet4Address) {
          return new InetSocketAddress(address, port);
        }
      }
    } catch (UnknownHostException e) {
      throw new UnavailableException("the host " + Text.quote(host) + " is unknown", e);
    }
    throw new UnavailableException(
        Text.quote(host) + " has no IPv4 address, which RDMA through DiSNI needs");
  }

  long handle() {
    return ((NatObject) channel).getObjId();
  }

  /** Connects an endpoint of the group, within the sleeper's deadline. */
  public void connect(RdmaEndpoint endpoint, SocketAddress peer, Sleeper sleeper)
      throws IOException {
    RdmaCmId id = endpoint.getIdPriv();
    try {
      id.resolveAddr(null, peer, RESOLVE_TIMEOUT_MS);
    } catch (DeviceException e) {
      throw new UnavailableException(explain(EventType.RDMA_CM_EVENT_ADDR_ERROR), e);
    }
    expect(EventType.RDMA_CM_EVENT_ADDR_RESOLVED, sleeper);
    id.resolveRoute(RESOLVE_TIMEOUT_MS);
    expect(EventType.RDMA_CM_EVENT_ROUTE_RESOLVED, sleeper);
    endpoint.allocateResources();
    id.connect(withRetries(endpoint));
    expect(EventType.RDMA_CM_EVENT_ESTABLISHED, sleeper);
  }

  /** Has the events of a request that came to a listener delivered here. */
  public void adopt(RdmaCmId request) throws IOException {
    Natives.moveToChannel(((NatObject) request).getObjId(), handle());
  }

  /** Accepts an adopted request. The connection is usable once the peer's first message is in. */
  public static void accept(RdmaEndpoint endpoint) throws IOException {
    endpoint.allocateResources();
    endpoint.getIdPriv().accept(withRetries(endpoint));
  }

  private static RdmaConnParam withRetries(RdmaEndpoint endpoint) throws IOException {
    RdmaConnParam parameters = endpoint.getConnParam();
    parameters.setRetry_count(RETRIES);
    parameters.setRnr_retry_count(NOT_READY_RETRIES);
    return parameters;
  }

  private void expect(EventType wanted, Sleeper sleeper) throws IOException {
    EventType event = next();
    while (event == null) {
      sleeper.sleepWithinDeadline(this, null);
      event = next();
    }
    if (event != wanted) {
      throw new UnavailableException(explain(event));
    }
  }

  /** Takes the waiting events, and fails if one of them says that the connection has ended. */
  public void checkConnected() throws IOException {
    for (EventType event = next(); event != null; event = next()) {
      if (event != EventType.RDMA_CM_EVENT_ESTABLISHED) {
        throw new UnavailableException(explain(event));
      }
    }
  }

  /** The next request that came to a listener on this channel, if one waits. */
  public @Nullable RdmaCmId nextRequest() throws IOException {
    for (RdmaCmEvent event = channel.getCmEvent(0); event != null; event = channel.getCmEvent(0)) {
      if (event.getEvent() == EventType.RDMA_CM_EVENT_CONNECT_REQUEST.ordinal()) {
        return event.getConnIdPriv();
      }
    }
    return null;
  }

  private @Nullable EventType next() throws IOException {
    RdmaCmEvent event = channel.getCmEvent(0);
    if (event == null) {
      return null;
    }
    EventType[] known = EventType.values();
    int type = event.getEvent();
    return type < known.length ? known[type] : EventType.RDMA_CM_EVENT_CONNECT_ERROR;
  }

  private static String explain(EventType event) {
    return switch (event) {
      case RDMA_CM_EVENT_ADDR_ERROR, RDMA_CM_EVENT_ROUTE_ERROR ->
          "no RDMA device of this host has a route to that address";
      case RDMA_CM_EVENT_REJECTED -> "the RDMA connection was refused";
      case RDMA_CM_EVENT_UNREACHABLE -> "nothing answers RDMA at that address";
      case RDMA_CM_EVENT_DISCONNECTED -> "the peer closed the RDMA connection";
      default -> "the RDMA connection failed with " + event;
    };
  }

  /**
   * Ends an endpoint in any state, without waiting for the peer. Once this returns, the device no
   * longer touches memory for it.
   */
  public static void destroy(RdmaEndpoint endpoint) {
    RdmaCmId id = endpoint.getIdPriv();
    if (!id.isOpen()) {
      return;
    }
    if (id.getQp() != null) {
      Closeables.closeQuietly(id::disconnect, id::destroyQP);
    }
    Closeables.closeQuietly(id::destroyId);
  }

  /** The group's endpoints must have been destroyed. */
  @Override
  public void close() throws IOException {
    channel.destroyEventChannel();
  }
}
