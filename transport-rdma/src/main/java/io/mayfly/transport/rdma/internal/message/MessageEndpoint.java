package io.mayfly.transport.rdma.internal.message;

import com.ibm.darpc.DaRPCEndpoint;
import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.SVCPollCq;
import com.ibm.disni.verbs.SVCRegMr;
import io.mayfly.core.internal.Closeables;
import io.mayfly.error.ClosedException;
import io.mayfly.transport.internal.Hello;
import io.mayfly.transport.rdma.internal.verbs.CompletionQueue;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Registrations;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection: a stream of bytes each way, in DaRPC messages. It never waits, and has
 * no thread. The first failure is kept, and what arrived before it can still be read. Its owner
 * serializes the calls.
 */
public final class MessageEndpoint extends DaRPCEndpoint<Fragment, Fragment>
    implements AutoCloseable {
  /** Hears of the one-sided requests that were posted on this connection. */
  public interface OneSidedListener {
    void completed(long requestId) throws IOException;
  }

  private static final int COMPLETIONS_PER_POLL = 32;

  private final ConnectionEvents events;
  private final Registrations registrations = new Registrations();
  private final Credits credits = new Credits();
  private final Fragment outgoing = new Fragment();
  private final IbvWC[] found = new IbvWC[COMPLETIONS_PER_POLL];

  /** A view of each receive buffer. */
  private final ByteBuffer[] views = new ByteBuffer[Credits.BUFFERS];

  /** The indexes of those that hold unread bytes, oldest first. */
  private final Queue<Integer> unread = new ArrayDeque<>();

  private OneSidedListener oneSided = requestId -> {};
  private @Nullable SVCPollCq poll;
  private @Nullable IOException failure;
  private int arrivingBytes;
  private int nextTicketOut;
  private int nextTicketIn;
  private int sendsInFlight;

  MessageEndpoint(MessageGroup group, RdmaCmId id, boolean serverSide) throws IOException {
    super(group, id, serverSide);
    events = group.events;
    access = IbvMr.IBV_ACCESS_LOCAL_WRITE; // the peer has no business in these buffers
    Arrays.setAll(found, i -> new IbvWC());
  }

  /** Connects within the sleeper's deadline, with room for so many one-sided requests. */
  public static MessageEndpoint connect(SocketAddress server, int oneSidedRequests, Sleeper sleeper)
      throws IOException {
    MessageEndpoint endpoint = MessageGroup.newEndpoint(null, oneSidedRequests);
    try {
      endpoint.events.connect(endpoint, server, sleeper);
      return endpoint;
    } catch (IOException | RuntimeException e) {
      endpoint.close();
      throw e;
    }
  }

  /** Accepts a request that came to a listener, or refuses it and throws. */
  public static MessageEndpoint accept(RdmaCmId request, int oneSidedRequests) throws IOException {
    MessageEndpoint endpoint = MessageGroup.newEndpoint(request, oneSidedRequests);
    try {
      ConnectionEvents.accept(endpoint);
      return endpoint;
    } catch (IOException | RuntimeException e) {
      endpoint.close();
      throw e;
    }
  }

  public ConnectionEvents events() {
    return events;
  }

  public CompletionQueue completions() {
    return (CompletionQueue) getCqProvider();
  }

  public void setOneSidedListener(OneSidedListener listener) {
    oneSided = listener;
  }

  /** The buffer becomes the endpoint's, which frees it on {@link #close}. */
  @Override
  public SVCRegMr registerMemory(ByteBuffer buffer) throws IOException {
    return registrations.track(super.registerMemory(buffer), buffer);
  }

  /** Takes in what the device has finished, and returns whether anything changed. */
  public boolean poll() {
    if (failure != null) {
      return false;
    }
    try {
      if (poll == null) {
        poll = completions().getCQ().poll(found, found.length);
      }
      int count = poll.execute().getPolls();
      for (int i = 0; i < count; i++) {
        dispatch(found[i]);
      }
      returnCreditsIfDue();
      return count > 0;
    } catch (IOException e) {
      fail(e);
      return true;
    }
  }

  private void dispatch(IbvWC completion) throws IOException {
    CompletionQueue.check(completion);
    int opcode = completion.getOpcode();
    if (opcode == IbvWC.IbvWcOpcode.IBV_WC_RECV.getOpcode()
        || opcode == IbvWC.IbvWcOpcode.IBV_WC_SEND.getOpcode()) {
      arrivingBytes = completion.getByte_len();
      dispatchCqEvent(completion);
    } else {
      oneSided.completed(completion.getWr_id());
    }
  }

  @Override
  public void dispatchReceive(ByteBuffer buffer, int ticket, int index) throws IOException {
    if (arrivingBytes < Fragment.HEADER_BYTES || ticket != nextTicketIn++) {
      throw Hello.notMayfly();
    }
    credits.receive(buffer.getInt(Fragment.CREDITS_AT));
    if (arrivingBytes == Fragment.HEADER_BYTES) {
      postRecv(index);
      return;
    }
    if (views[index] == null) {
      views[index] = buffer.duplicate();
    }
    views[index].limit(arrivingBytes).position(Fragment.HEADER_BYTES);
    unread.add(index);
  }

  @Override
  public void dispatchSend(int ticket) throws IOException {
    freeSend(ticket);
    sendsInFlight--;
  }

  /** Arms the completion queue, and returns whether it is safe to sleep on it. */
  public boolean prepareToSleep() {
    try {
      if (failure == null) {
        completions().arm();
      }
    } catch (IOException e) {
      fail(e);
    }
    return !poll() && failure == null;
  }

  /** Finds out whether the peer has gone. Unlike {@link #poll}, this takes a system call. */
  public void checkEvents() {
    try {
      if (failure == null) {
        events.checkConnected();
      }
    } catch (IOException e) {
      // Its last messages, such as why it hung up, are still read first.
      boolean more = true;
      while (more) {
        more = poll();
      }
      fail(e);
    }
  }

  /** The unread part of the oldest message, if any. Advance it, then call {@link #recycle}. */
  public @Nullable ByteBuffer peek() {
    Integer index = unread.peek();
    return index == null ? null : views[index];
  }

  /** Gives the oldest message's buffer back to the device, if it has been read to its end. */
  public void recycle() {
    ByteBuffer oldest = peek();
    if (oldest == null || oldest.hasRemaining()) {
      return;
    }
    int index = unread.remove();
    try {
      if (failure == null) {
        postRecv(index);
        credits.owe();
        returnCreditsIfDue();
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  /** Moves the bytes that have arrived, as far as they fit, and returns how many. */
  public int read(ByteBuffer into) {
    int count = 0;
    for (ByteBuffer next = peek(); next != null && into.hasRemaining(); next = peek()) {
      count += Fragment.take(next, into);
      recycle();
    }
    return count;
  }

  public boolean canSend() {
    return failure == null && credits.canSpend() && sendsInFlight < Credits.BUFFERS;
  }

  /** Sends what it can of {@code head}, then of {@code payload}, and returns whether any went. */
  public boolean send(ByteBuffer head, @Nullable ByteBuffer payload) {
    ByteBuffer rest = payload == null ? Fragment.NOTHING : payload;
    boolean sent = false;
    try {
      while ((head.hasRemaining() || rest.hasRemaining()) && canSend()) {
        credits.spend();
        post(head, rest);
        sent = true;
      }
    } catch (IOException e) {
      fail(e);
    }
    return sent;
  }

  private void returnCreditsIfDue() throws IOException {
    if (credits.isReturnDue() && sendsInFlight < Credits.BUFFERS) {
      post(Fragment.NOTHING, Fragment.NOTHING);
    }
  }

  private void post(ByteBuffer head, ByteBuffer payload) throws IOException {
    sendsInFlight++;
    if (!sendMessage(outgoing.of(credits.takeOwed(), head, payload), nextTicketOut++)) {
      throw new IllegalStateException("DaRPC has no free send buffer");
    }
  }

  /** Whether the peer's device has confirmed every message. */
  public boolean isFlushed() {
    return sendsInFlight == 0;
  }

  public @Nullable IOException failure() {
    return failure;
  }

  /** Stops all sending and polling, unless an earlier failure has. */
  public void fail(IOException cause) {
    if (failure == null) {
      failure = cause;
    }
  }

  /** Once this returns, the peer can reach no memory through this connection. Call it once. */
  @Override
  public synchronized void close() {
    fail(new ClosedException("the RDMA connection has been closed"));
    unread.clear();
    ConnectionEvents.destroy(this);
    Closeables.closeQuietly(completions(), events);
    registrations.releaseAndFree();
  }
}
