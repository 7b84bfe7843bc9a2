package io.mayfly.transport.internal.tcp;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.error.MayflyException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.Spinner;
import io.mayfly.transport.internal.spi.ListenContext;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Serves TCP on Netty event loops that poll briefly after each request before they sleep. */
public final class TcpListener implements AutoCloseable {
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  /** Large enough that a bulk write usually arrives in one read. */
  private static final int MAX_READ_BYTES = 512 << 10;

  /** Unsent replies past the high mark stall the connection, until they fall below the low one. */
  private static final WriteBufferWaterMark UNSENT_BYTES =
      new WriteBufferWaterMark(1 << 20, 2 << 20);

  private final ListenContext context;
  private final List<EventLoop> loops = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final int port;

  public TcpListener(ListenContext context, int port) throws MayflyException {
    this.context = context;
    boolean epoll = Epoll.isAvailable();
    for (int i = 0; i < context.threads(); i++) {
      startLoop(epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    }
    ServerChannel acceptor = epoll ? new EpollServerSocketChannel() : new NioServerSocketChannel();
    acceptor.config().setOption(ChannelOption.SO_REUSEADDR, true);
    acceptor.pipeline().addLast(new Acceptor());
    ChannelFuture bound = loops.get(0).register(acceptor).awaitUninterruptibly();
    if (bound.isSuccess()) {
      bound = acceptor.bind(new InetSocketAddress(context.bind(), port)).awaitUninterruptibly();
    }
    if (!bound.isSuccess()) {
      close();
      throw bindFailure(new Address(context.bind().getHostAddress(), port), bound.cause());
    }
    this.port = ((InetSocketAddress) acceptor.localAddress()).getPort();
  }

  public int port() {
    return port;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // joining the thread waits for the same thing
  public void close() {
    for (EventLoop loop : loops) {
      loop.shutdownGracefully(0, STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }
    for (Thread thread : threads) {
      Threads.join(thread, STOP_TIMEOUT);
    }
  }

  private void startLoop(IoHandlerFactory handlers) {
    ManualIoEventLoop loop = new ManualIoEventLoop(null, handlers);
    long spinNs = context.settings().get(ClientSettings.SPIN).toNanos();
    Thread thread =
        new FastThreadLocalThread(
            () -> run(loop, spinNs), "mayfly-" + context.name() + "-tcp-" + loops.size());
    thread.setDaemon(true);
    loop.setOwningThread(thread);
    loops.add(loop);
    threads.add(thread);
    thread.start();
  }

  private static void run(ManualIoEventLoop loop, long spinNs) {
    long activeNs = System.nanoTime();
    while (!loop.isTerminated()) {
      boolean polling = Spinner.pause(System.nanoTime() - activeNs, spinNs);
      if ((polling ? loop.runNow() : loop.run(0)) > 0) {
        activeNs = System.nanoTime();
      }
    }
  }

  private static UnavailableException bindFailure(Address address, Throwable cause) {
    String why = Text.cause(cause);
    // The native transport gives the error's number where the JDK gives its text.
    String advice =
        why.contains("in use") || why.contains("-98")
            ? "the port is in use; stop what holds it, or choose another with --port"
            : why + "; check mayfly.bind and the port";
    return new UnavailableException("cannot listen on " + address + ": " + advice, cause);
  }

  /** Deals new connections out to the loops. */
  private final class Acceptor extends ChannelInboundHandlerAdapter {
    private int accepted;

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
      Channel channel = (Channel) message;
      channel.config().setOption(ChannelOption.TCP_NODELAY, true);
      channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
      channel.config().setWriteBufferWaterMark(UNSENT_BYTES);
      channel
          .config()
          .setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(2048, 2048, MAX_READ_BYTES));
      channel.pipeline().addLast(new TcpLink(channel, context.acceptor()));
      loops
          .get(Math.floorMod(accepted++, loops.size()))
          .register(channel)
          .addListener(
              registered -> {
                if (!registered.isSuccess()) {
                  channel.unsafe().closeForcibly();
                }
              });
    }

    /** Out of descriptors, accepting fails at once and for ever, so pause instead of spinning. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // turning reads back on cannot fail
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
      System.getLogger(TcpListener.class.getName())
          .log(Level.WARNING, "cannot accept a connection: " + Text.cause(cause));
      ctx.channel().config().setAutoRead(false);
      ctx.executor().schedule(() -> ctx.channel().config().setAutoRead(true), 1, TimeUnit.SECONDS);
    }
  }
}
