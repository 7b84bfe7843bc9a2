package io.mayfly.transport.internal.tcp;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Closeables;
import io.mayfly.transport.internal.Selectors;
import io.mayfly.transport.internal.spi.Pipe;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * A client's TCP socket. It is the JDK's, because whichever caller is waiting reads it, and a Netty
 * channel belongs to one thread for life. Being non-blocking, it is not closed by an interrupt.
 */
public final class TcpPipe implements Pipe {
  private final SocketChannel channel;
  private final Selector readable;
  private final ByteBuffer[] gather = new ByteBuffer[2];
  private @Nullable Selector writable;

  private TcpPipe(SocketChannel channel) throws IOException {
    this.channel = channel;
    this.readable = Selectors.open(channel, SelectionKey.OP_READ);
  }

  /** Connects to the first of the host's addresses that answers. */
  public static TcpPipe connect(Address address, long deadlineNs) throws IOException {
    IOException failure = new UnknownHostException(address.host());
    for (InetAddress host : InetAddress.getAllByName(address.host())) {
      try {
        return connect(new InetSocketAddress(host, address.port()), deadlineNs);
      } catch (IOException e) {
        failure = e;
      }
    }
    throw failure;
  }

  private static TcpPipe connect(InetSocketAddress address, long deadlineNs) throws IOException {
    SocketChannel channel = SocketChannel.open();
    try {
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      if (!channel.connect(address) && !channel.finishConnect()) {
        try (Selector connectable = Selectors.open(channel, SelectionKey.OP_CONNECT)) {
          while (!channel.finishConnect()) {
            Selectors.awaitUntil(connectable, deadlineNs);
          }
        }
      }
      // Dialling a free local port can pick that same port as its own, and reach itself.
      if (address.equals(channel.getLocalAddress())) {
        channel.setOption(StandardSocketOptions.SO_LINGER, 0);
        throw new java.net.ConnectException("Connection refused");
      }
      return new TcpPipe(channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public boolean write(ByteBuffer head, ByteBuffer payload) throws IOException {
    if (!payload.hasRemaining()) {
      return channel.write(head) > 0;
    }
    gather[0] = head;
    gather[1] = payload;
    try {
      return channel.write(gather) > 0;
    } finally {
      gather[1] = head;
    }
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int count = channel.read(into);
    if (count < 0) {
      throw new EOFException("the server closed it");
    }
    return count;
  }

  @Override
  public void awaitReadable(long timeoutNs) throws IOException {
    Selectors.await(readable, timeoutNs);
  }

  @Override
  public void awaitWritable(long timeoutNs) throws IOException {
    if (writable == null) {
      writable = Selectors.open(channel, SelectionKey.OP_WRITE);
    }
    Selectors.await(writable, timeoutNs);
  }

  @Override
  public void wakeUp() {
    readable.wakeup();
  }

  @Override
  public void close() {
    Closeables.closeQuietly(readable, writable, channel);
  }
}
