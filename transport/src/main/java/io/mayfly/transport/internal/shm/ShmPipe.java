package io.mayfly.transport.internal.shm;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.NativeMemory;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.Selectors;
import io.mayfly.transport.internal.spi.Pipe;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** A client's end of a pair of rings. */
final class ShmPipe implements Pipe {
  /** A full request ring is rare and brief, so its writer naps instead of using the doorbell. */
  private static final long FULL_RING_NAP_NS = 50_000;

  private final SocketChannel socket;
  private final Selector rung;
  private final Doorbell doorbell;
  private final ByteBuffer memory;
  private final Ring requests;
  private final Ring replies;
  private boolean serverGone;

  private ShmPipe(SocketChannel socket, Selector rung, ByteBuffer memory) {
    this.socket = socket;
    this.rung = rung;
    this.memory = memory;
    doorbell = new Doorbell(socket);
    requests = Ring.requests(memory);
    replies = Ring.replies(memory);
  }

  /** Connects, and maps the file whose number the server then sends. */
  static ShmPipe connect(Path socketPath, long deadlineNs) throws IOException {
    SocketChannel socket = SocketChannel.open(StandardProtocolFamily.UNIX);
    Selector rung = null;
    try {
      socket.configureBlocking(false);
      if (!socket.connect(UnixDomainSocketAddress.of(socketPath)) && !socket.finishConnect()) {
        throw new UnavailableException("the server is not accepting connections");
      }
      rung = Selectors.open(socket, SelectionKey.OP_READ);
      ByteBuffer number = ByteBuffer.allocate(Long.BYTES);
      while (number.hasRemaining()) {
        if (socket.read(number) < 0) {
          throw new UnavailableException(
              "the server could not make a ring; its shared-memory folder may be full");
        }
        if (number.hasRemaining()) {
          Selectors.awaitUntil(rung, deadlineNs);
        }
      }
      ByteBuffer memory =
          SharedFiles.map(socketPath.resolveSibling(ShmListener.ringName(number.getLong(0))));
      if (!Ring.isFileSize(memory.capacity())) {
        NativeMemory.free(memory);
        throw new ProtocolViolationException("the server's ring has an unknown layout");
      }
      return new ShmPipe(socket, rung, memory);
    } catch (IOException | RuntimeException e) {
      Closeables.closeQuietly(rung, socket);
      throw e;
    }
  }

  @Override
  public boolean write(ByteBuffer head, ByteBuffer payload) throws IOException {
    boolean wrote = requests.offer(head.hasRemaining() ? head : payload);
    if (wrote && requests.mustWakeConsumer()) {
      doorbell.ring();
    }
    return wrote;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int available = replies.available();
    if (available == 0) {
      if (serverGone) {
        throw new EOFException("the server closed it");
      }
      return 0;
    }
    ByteBuffer bytes = replies.peek(Math.min(available, into.remaining()));
    int count = bytes.remaining();
    into.put(bytes);
    replies.consume(count);
    if (replies.mustWakeProducer()) {
      doorbell.ring();
    }
    return count;
  }

  @Override
  public void awaitReadable(long timeoutNs) throws IOException {
    if (timeoutNs > 0) {
      replies.setConsumerAsleep(true);
      if (replies.available() == 0) {
        Selectors.await(rung, timeoutNs);
      }
      replies.setConsumerAsleep(false);
    }
    // Its last replies, such as why it hung up, are still read first.
    serverGone = !doorbell.drain();
  }

  @Override
  public void awaitWritable(long timeoutNs) {
    LockSupport.parkNanos(Math.min(timeoutNs, FULL_RING_NAP_NS));
  }

  @Override
  public void wakeUp() {
    rung.wakeup();
  }

  @Override
  public void close() {
    NativeMemory.free(memory);
    Closeables.closeQuietly(rung, socket);
  }
}
