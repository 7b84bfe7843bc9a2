package io.mayfly.transport.rdma.internal.server;

import com.ibm.disni.verbs.IbvSendWR;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.spi.Inbound;
import io.mayfly.transport.internal.spi.ListenContext;
import io.mayfly.transport.internal.spi.ServerLink;
import io.mayfly.transport.rdma.internal.message.DirectTerms;
import io.mayfly.transport.rdma.internal.message.MessageEndpoint;
import io.mayfly.transport.rdma.internal.verbs.Watch;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A server's end of one RDMA connection. Runs on its loop's thread. */
final class RdmaLink implements ServerLink {
  /** A server's only one-sided request is the one that asks whether a silent client is there. */
  static final int ONE_SIDED_REQUESTS = 1;

  private static final Logger LOG = System.getLogger(RdmaLink.class.getName());

  /** Replies waiting for credits. A few, so that reads go on while they are sent. */
  private static final int MAX_UNSENT = 16;

  /** How long the last replies may take to arrive before a client is cut off regardless. */
  private static final long LINGER_NS = TimeUnit.SECONDS.toNanos(1);

  private record Unsent(ByteBuffer head, @Nullable ByteBuffer payload, @Nullable Runnable sent) {
    boolean hasRemaining() {
      return head.hasRemaining() || (payload != null && payload.hasRemaining());
    }

    void finish() {
      if (sent != null) {
        sent.run();
      }
    }
  }

  /** The loop's: whether it polls this link, and when that last found something. */
  boolean polled;

  long activeNs;

  private final RdmaLoop loop;
  private final MessageEndpoint endpoint;
  private final DirectTerms terms;
  private final String peer;
  private final long silenceNs;
  private final Queue<Unsent> unsent = new ArrayDeque<>();
  private final ByteBuffer nothing = ByteBuffer.allocate(0);
  private final Inbound inbound;

  /** When to give up on the hello, and later on the last replies. */
  private long closeByNs = System.nanoTime() + Inbound.GREETING_TIMEOUT.toNanos();

  private boolean probing;
  private boolean stalled;
  private boolean mayResume;
  private boolean disconnected;
  private boolean closed;

  RdmaLink(
      RdmaLoop loop,
      ListenContext context,
      MessageEndpoint endpoint,
      DirectTerms terms,
      String peer) {
    this.loop = loop;
    this.endpoint = endpoint;
    this.terms = terms;
    this.peer = peer;
    silenceNs = context.settings().get(ClientSettings.TIMEOUT).toNanos();
    endpoint.setOneSidedListener(requestId -> probing = false);
    inbound = context.acceptor().apply(this);
  }

  void start(Watch watch, int tag) {
    try {
      watch.add(endpoint.events(), endpoint.completions(), tag);
    } catch (IOException e) {
      endpoint.fail(e);
    }
  }

  /** Does what can be done now, and returns whether there was anything. */
  boolean poll() {
    if (closed) {
      return false;
    }
    try {
      boolean worked = endpoint.poll();
      worked |= sendUnsent();
      worked |= serve();
      IOException failure = endpoint.failure();
      if (failure != null) {
        Level level = failure instanceof UnavailableException ? Level.DEBUG : Level.INFO;
        LOG.log(level, () -> "dropped " + peer + ": " + Text.cause(failure));
        close();
      } else if (disconnected && endpoint.isFlushed()) {
        close();
      }
      return worked;
    } catch (RuntimeException e) {
      LOG.log(Level.ERROR, "failed to serve " + peer, e);
      close();
      return true;
    }
  }

  private boolean serve() {
    ByteBuffer bytes = endpoint.peek();
    if (disconnected || (stalled ? !mayResume : bytes == null)) {
      return false;
    }
    mayResume = false;
    stalled = !inbound.feed(bytes == null ? nothing : bytes);
    endpoint.recycle();
    return true;
  }

  @Override
  public void send(WireWriter frame, @Nullable ByteBuffer payload, @Nullable Runnable sent) {
    Unsent reply = new Unsent(ByteBuffer.wrap(frame.array(), 0, frame.length()), payload, sent);
    ByteBuffer head = reply.head();
    if (!disconnected && unsent.isEmpty()) {
      endpoint.send(head, payload);
    }
    if (disconnected || !reply.hasRemaining()) {
      reply.finish();
    } else {
      unsent.add(new Unsent(ByteBuffer.allocate(head.remaining()).put(head).flip(), payload, sent));
    }
  }

  private boolean sendUnsent() {
    boolean progressed = false;
    for (Unsent next = unsent.peek(); next != null; next = unsent.peek()) {
      progressed |= endpoint.send(next.head(), next.payload());
      if (next.hasRemaining()) {
        break;
      }
      unsent.remove().finish();
      mayResume = true;
    }
    return progressed;
  }

  /** Returns whether the loop may stop polling until a notice or a task comes. */
  boolean prepareToSleep() {
    return closed || endpoint.prepareToSleep();
  }

  void takeNotice() {
    if (!closed && Watch.takeNews(endpoint.events(), endpoint.completions())) {
      endpoint.checkEvents();
    }
  }

  /** Enforces this link's deadlines, and returns whether the loop can forget it. */
  boolean sweep(long nowNs) {
    if (disconnected || !inbound.isGreeted()) {
      if (nowNs - closeByNs > 0) {
        close();
      }
    } else if (!probing && nowNs - activeNs > silenceNs) {
      probe();
      loop.activate(this);
    }
    return closed;
  }

  /**
   * A dead host cannot say that it has gone. A live one's device confirms a WRITE of nothing by
   * itself, and without that this device gives up and fails the connection.
   */
  private void probe() {
    IbvSendWR write = new IbvSendWR();
    write.setOpcode(IbvSendWR.IBV_WR_RDMA_WRITE);
    write.setSend_flags(IbvSendWR.IBV_SEND_SIGNALED);
    try {
      endpoint.postSend(List.of(write)).execute().free();
      probing = true;
    } catch (IOException e) {
      endpoint.fail(e);
    }
  }

  @Override
  public void disconnect() {
    if (!disconnected) {
      sendUnsent();
      stop();
      closeByNs = System.nanoTime() + LINGER_NS;
    }
  }

  private void stop() {
    disconnected = true;
    while (!unsent.isEmpty()) {
      unsent.remove().finish();
    }
  }

  /** The queue pair goes first: with it ends the client's one-sided access. */
  void close() {
    if (!closed) {
      closed = true;
      endpoint.close();
      stop();
      inbound.closed();
    }
  }

  @Override
  public boolean isBackedUp() {
    return unsent.size() >= MAX_UNSENT;
  }

  @Override
  public void execute(Runnable task) {
    loop.execute(
        () -> {
          mayResume = true;
          loop.activate(this);
          task.run();
        });
  }

  @Override
  public TransportKind kind() {
    return TransportKind.RDMA;
  }

  @Override
  public String describe() {
    return peer;
  }

  @Override
  public void writeDirectTerms(WireWriter out) {
    out.put(terms);
  }
}
