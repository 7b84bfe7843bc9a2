package io.mayfly.transport.internal.shm;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/**
 * The non-blocking Unix-domain socket beside a pair of rings. A byte on it wakes the other end, and
 * its end says that the other process has let go of the shared memory, or died.
 */
final class Doorbell {
  private static final int DRAIN_BYTES = 256;

  private final SocketChannel socket;
  private final ByteBuffer drained = ByteBuffer.allocate(DRAIN_BYTES);

  Doorbell(SocketChannel socket) {
    this.socket = socket;
  }

  /** Any thread may ring. A full socket loses nothing, since its reader is due to wake anyway. */
  void ring() throws IOException {
    socket.write(ByteBuffer.allocate(1));
  }

  /** Clears past rings, and returns whether the other end is still there. One thread at a time. */
  boolean drain() {
    try {
      return socket.read(drained.clear()) >= 0;
    } catch (IOException reset) {
      return false;
    }
  }
}
