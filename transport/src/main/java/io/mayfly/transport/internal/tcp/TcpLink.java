package io.mayfly.transport.internal.tcp;

import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.spi.Inbound;
import io.mayfly.transport.internal.spi.ServerLink;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A server's end of one TCP connection. Runs on its channel's event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in channelInactive
final class TcpLink extends ChannelInboundHandlerAdapter implements ServerLink {
  /** Small replies are gathered up to this, to leave in one system call. */
  private static final int BATCH_BYTES = 32 << 10;

  private final Channel channel;
  private final Inbound inbound;
  private final ArrayDeque<ByteBuf> unserved = new ArrayDeque<>();
  private @Nullable ByteBuf batch;
  private @Nullable Future<?> greetingTimeout;
  private boolean serving;

  TcpLink(Channel channel, Function<ServerLink, Inbound> acceptor) {
    this.channel = channel;
    this.inbound = acceptor.apply(this);
  }

  @Override
  public void channelActive(ChannelHandlerContext ctx) {
    greetingTimeout =
        ctx.executor()
            .schedule(
                () -> {
                  if (!inbound.isGreeted()) {
                    disconnect();
                  }
                },
                Inbound.GREETING_TIMEOUT.toMillis(),
                TimeUnit.MILLISECONDS);
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    unserved.add((ByteBuf) message);
    serve();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext ctx) {
    if (channel.isWritable()) {
      execute(() -> {});
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext ctx) {
    if (greetingTimeout != null) {
      greetingTimeout.cancel(false);
    }
    inbound.closed();
    serve();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
    Level level = cause instanceof IOException ? Level.DEBUG : Level.ERROR;
    System.getLogger(TcpLink.class.getName()).log(level, "lost " + describe(), cause);
    channel.close();
  }

  private void serve() {
    if (serving) {
      return;
    }
    serving = true;
    try {
      boolean flowing = feed();
      flush();
      channel.config().setAutoRead(flowing);
    } finally {
      serving = false;
    }
  }

  /** A buffer stays queued, even with nothing left in it, while its last frame is stalled. */
  private boolean feed() {
    for (ByteBuf next = unserved.peek(); next != null; next = unserved.peek()) {
      ByteBuffer bytes = next.nioBuffer();
      if (!inbound.feed(bytes)) {
        next.skipBytes(next.readableBytes() - bytes.remaining());
        return false;
      }
      unserved.remove().release();
    }
    return true;
  }

  @Override
  public void send(WireWriter frame, @Nullable ByteBuffer payload, @Nullable Runnable sent) {
    if (batch == null) {
      batch = channel.alloc().directBuffer(frame.length());
    }
    batch.writeBytes(frame.array(), 0, frame.length());
    if (payload != null || batch.readableBytes() >= BATCH_BYTES) {
      writeBatch();
    }
    if (payload != null) {
      ChannelFuture written = channel.write(Unpooled.wrappedBuffer(payload));
      if (sent != null) {
        written.addListener(done -> sent.run());
      }
    }
  }

  private void writeBatch() {
    ByteBuf full = batch;
    if (full != null) {
      batch = null;
      channel.write(full, channel.voidPromise());
    }
  }

  private void flush() {
    writeBatch();
    channel.flush();
  }

  @Override
  public boolean isBackedUp() {
    return !channel.isWritable();
  }

  @Override
  public void execute(Runnable task) {
    try {
      channel
          .eventLoop()
          .execute(
              () -> {
                task.run();
                serve();
              });
    } catch (RejectedExecutionException stopped) {
      System.getLogger(TcpLink.class.getName()).log(Level.DEBUG, "the server has stopped");
    }
  }

  @Override
  public void disconnect() {
    flush();
    channel.close();
  }

  @Override
  public TransportKind kind() {
    return TransportKind.TCP;
  }

  @Override
  public String describe() {
    return "TCP client " + channel.remoteAddress();
  }

  @Override
  public void writeDirectTerms(WireWriter out) {}
}
