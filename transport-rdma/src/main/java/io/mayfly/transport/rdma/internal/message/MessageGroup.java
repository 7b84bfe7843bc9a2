package io.mayfly.transport.rdma.internal.message;

import com.ibm.darpc.DaRPCEndpointGroup;
import com.ibm.darpc.DaRPCProtocol;
import com.ibm.disni.RdmaCqProvider;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.RdmaCmId;
import io.mayfly.core.internal.Closeables;
import io.mayfly.transport.rdma.internal.verbs.CompletionQueue;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The DaRPC group of one connection. DaRPC's own groups start threads that never sleep, or that
 * keep the JVM alive, and share one completion queue, where a failure cannot be traced to its peer.
 */
final class MessageGroup extends DaRPCEndpointGroup<MessageEndpoint, Fragment, Fragment> {
  /** Up to this a message rides in its work request. Every common device allows as much. */
  private static final int INLINE_BYTES = 96;

  private static final class Protocol implements DaRPCProtocol<Fragment, Fragment> {
    @Override
    public Fragment createRequest() {
      return new Fragment();
    }

    @Override
    public Fragment createResponse() {
      return new Fragment();
    }
  }

  final ConnectionEvents events;

  private MessageGroup(int oneSidedRequests) throws Exception {
    super(new Protocol(), 0, INLINE_BYTES, Credits.BUFFERS, Credits.BUFFERS + oneSidedRequests);
    events = new ConnectionEvents(this);
    factory = (id, serverSide) -> new MessageEndpoint(this, id, serverSide);
  }

  /** Makes an endpoint, for a request that came to a listener, or else to connect with. */
  static MessageEndpoint newEndpoint(@Nullable RdmaCmId request, int oneSidedRequests)
      throws IOException {
    MessageGroup group = null;
    try {
      group = new MessageGroup(oneSidedRequests);
      if (request == null) {
        return group.createEndpoint();
      }
      group.events.adopt(request);
      return group.createEndpoint(request);
    } catch (Exception e) {
      Closeables.closeQuietly(
          request == null ? null : request::destroyId, group == null ? null : group.events);
      throw e instanceof IOException failure ? failure : new IOException(e);
    }
  }

  @Override
  public RdmaCqProvider createCqProvider(MessageEndpoint endpoint) throws IOException {
    return new CompletionQueue(endpoint.getIdPriv().getVerbs(), recvQueueSize() + sendQueueSize());
  }

  @Override
  public IbvQP createQpProvider(MessageEndpoint endpoint) throws IOException {
    return createQP(endpoint.getIdPriv(), endpoint.getPd(), endpoint.getCqProvider().getCQ());
  }

  @Override
  public void allocateResources(MessageEndpoint endpoint) throws IOException {
    endpoint.allocateResources();
  }
}
