package io.mayfly.transport.rdma.internal.client;

import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.wire.ErrorCode;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.spi.Pipe;
import io.mayfly.transport.rdma.internal.message.MessageEndpoint;
import io.mayfly.transport.rdma.internal.message.RdmaOffer;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** A client's end of the stream of DaRPC messages. */
public final class RdmaPipe implements Pipe {
  final SharedEndpoint shared;
  private final MessageEndpoint endpoint;
  private final ReentrantLock lock;
  private boolean wokenUp;

  private RdmaPipe(MessageEndpoint endpoint, Sleeper sleeper) {
    this.endpoint = endpoint;
    shared = new SharedEndpoint(endpoint, sleeper);
    lock = shared.lock;
  }

  /**
   * Connects to {@code host} if that is one of the offered devices, else to the first that works.
   */
  public static RdmaPipe connect(String host, RdmaOffer offer, long deadlineNs) throws IOException {
    Sleeper sleeper = new Sleeper();
    sleeper.allow(Duration.ofNanos(deadlineNs - System.nanoTime()));
    IOException failure = new UnavailableException("the server offers no RDMA address");
    for (String address : candidates(host, offer)) {
      try {
        SocketAddress server = ConnectionEvents.ipv4(address, offer.port());
        return new RdmaPipe(
            MessageEndpoint.connect(server, OneSidedQueue.MAX_WORK_REQUESTS, sleeper), sleeper);
      } catch (UnavailableException e) {
        String where = Text.escape(address) + ":" + offer.port();
        failure = ErrorCode.of(e).exception("at " + where + ", " + Text.cause(e), e);
      } catch (IOException e) {
        failure = e;
        break;
      }
    }
    sleeper.close();
    throw failure;
  }

  private static List<String> candidates(String host, RdmaOffer offer) {
    try {
      String known = ConnectionEvents.ipv4(host, offer.port()).getAddress().getHostAddress();
      return offer.addresses().contains(known) ? List.of(known) : offer.addresses();
    } catch (UnavailableException notIpv4) {
      return offer.addresses();
    }
  }

  @Override
  public boolean write(ByteBuffer head, ByteBuffer payload) throws IOException {
    lock.lock();
    try {
      if (!endpoint.canSend()) {
        shared.poll();
      }
      boolean sent = endpoint.send(head, payload);
      shared.throwIfFailed();
      return sent;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (!lock.tryLock()) {
      return 0;
    }
    try {
      if (endpoint.peek() == null) {
        shared.poll();
      }
      if (endpoint.peek() == null) {
        shared.throwIfFailed();
      }
      return endpoint.read(into);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void awaitReadable(long timeoutNs) {
    lock.lock();
    try {
      if (timeoutNs <= 0) {
        shared.checkEvents();
      } else if (!wokenUp && endpoint.peek() == null) {
        shared.sleep(timeoutNs);
      }
      wokenUp = false;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void awaitWritable(long timeoutNs) {
    lock.lock();
    try {
      if (!endpoint.canSend()) {
        shared.sleep(timeoutNs);
      }
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void wakeUp() {
    lock.lock();
    try {
      wokenUp = true;
      shared.wakeAll();
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    shared.close();
  }
}
