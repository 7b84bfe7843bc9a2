package io.mayfly.transport.internal;

import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.transport.internal.spi.DeferredReply;
import io.mayfly.transport.internal.spi.Exchange;
import io.mayfly.transport.internal.spi.Peer;
import io.mayfly.transport.internal.spi.RequestHandler;
import io.mayfly.transport.internal.spi.Service;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** A small real service that uses every way of replying. */
public final class EchoService implements Service {
  public static final Op ECHO = Op.LOOKUP;
  public static final Op FAIL = Op.GET;
  public static final Op HOLD = Op.LOCATE;
  public static final Op GATED = Op.LIST;
  public static final Op HANG_UP = Op.STATUS;
  public static final Op CRASH = Op.RENEW;

  public final BlockingQueue<DeferredReply> held = new LinkedBlockingQueue<>();
  public final BlockingQueue<Peer> postponed = new LinkedBlockingQueue<>();
  public final AtomicBoolean gateOpen = new AtomicBoolean();
  public final AtomicInteger open = new AtomicInteger();

  @Override
  public RequestHandler accept(Peer peer) {
    open.incrementAndGet();
    return new RequestHandler() {
      @Override
      public void handle(Op op, WireReader request, Exchange exchange) throws MayflyException {
        if (op == FAIL) {
          throw new NotFoundException(request.getString());
        } else if (op == CRASH) {
          throw new IllegalStateException("a bug");
        } else if (op == HOLD) {
          held.add(exchange.defer());
        } else if (op == HANG_UP) {
          peer.disconnect();
        } else if (op == GATED && !gateOpen.get()) {
          exchange.postpone();
          postponed.add(peer);
        } else {
          exchange.reply().putBytes(request.getBytes());
          if (exchange.payload().hasRemaining()) {
            exchange.attach(
                ByteBuffer.allocate(exchange.payload().remaining()).put(exchange.payload()).flip());
          }
        }
      }

      @Override
      public void closed() {
        open.decrementAndGet();
      }
    };
  }
}
