package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.datanode.internal.RegionRange;
import io.mayfly.datanode.internal.Storage;
import io.mayfly.datanode.internal.WriteTracker;
import io.mayfly.error.ClosedException;
import io.mayfly.error.DeviceException;
import io.mayfly.transport.internal.spi.DeferredReply;
import io.mayfly.transport.internal.spi.Exchange;
import io.mayfly.transport.internal.spi.Peer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs one incarnation's reads and writes on a few threads, so that no connection's thread waits
 * for the device. The buffers bound what is queued. Thread-safe.
 */
final class DeviceQueue {
  /** The most requests on the device at once. Large ones gain nothing from more. */
  static final int THREADS = 8;

  /** With few cores, more threads than this take more from the copies than they add. */
  private static final int THREADS_PER_CORE = 2;

  private static final Logger LOG = System.getLogger(DeviceQueue.class.getName());

  /** A device that takes longer than this over its last requests is stuck. */
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(30);

  private final BlockDevice device;
  private final BufferPool buffers;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(threadCount(), Threads.factory("datanode-io"));
  private final AtomicBoolean failureLogged = new AtomicBoolean();
  private final byte[] zeros = new byte[Limits.CHUNK_BYTES];

  DeviceQueue(BlockDevice device) throws DeviceException {
    this.device = device;
    buffers = new BufferPool();
  }

  static int threadCount() {
    return Math.min(THREADS, THREADS_PER_CORE * Runtime.getRuntime().availableProcessors());
  }

  Storage.Access open(Peer peer, WriteTracker writes) {
    return new Client(buffers.share(peer::resume), writes);
  }

  /** Waits for the last requests, after the server has closed. A failed call may be repeated. */
  void stop() throws IOException {
    threads.shutdown();
    try {
      if (!threads.awaitTermination(STOP_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS)) {
        throw new DeviceException(device.name() + " does not finish its requests; check it");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for " + device.name());
    }
    buffers.close();
  }

  /** A failing device fails every request, so only the first failure is worth a warning. */
  private DeviceException describe(String verb, Throwable cause) {
    String message =
        "cannot %s %s: %s; check the device and its free space"
            .formatted(verb, device.name(), Text.cause(cause));
    LOG.log(failureLogged.getAndSet(true) ? Level.DEBUG : Level.WARNING, message);
    return new DeviceException(message, cause);
  }

  /** One connection. What it still has queued when it ends is dropped. */
  private final class Client implements Storage.Access {
    private final BufferPool.Share share;
    private final WriteTracker writes;
    private volatile boolean closed;

    Client(BufferPool.Share share, WriteTracker writes) {
      this.share = share;
      this.writes = writes;
    }

    @Override
    public void read(RegionRange range, Exchange exchange) {
      ByteBuffer buffer = share.take(range.length());
      if (buffer == null) {
        exchange.postpone();
        return;
      }
      DeferredReply reply = exchange.defer();
      threads.execute(() -> load(range, buffer, reply));
    }

    @Override
    public void write(RegionRange range, byte[] sums, Exchange exchange) {
      ByteBuffer buffer = share.take(range.length());
      if (buffer == null) {
        exchange.postpone();
        return;
      }
      ByteBuffer payload = exchange.payload();
      buffer.put(0, payload, payload.position(), range.length());
      buffer.put(range.length(), zeros, 0, buffer.limit() - range.length());
      DeferredReply reply = exchange.defer();
      writes.writeStarted();
      threads.execute(() -> store(range, buffer, sums, reply));
    }

    private void load(RegionRange range, ByteBuffer buffer, DeferredReply reply) {
      if (dropIfClosed(buffer, reply)) {
        return;
      }
      BufferPool.Loan loan;
      try {
        device.read(Label.DATA_OFFSET + range.address(), buffer);
        loan = share.lend(buffer, range.length());
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        share.giveBack(buffer);
        reply.fail(describe("read", e));
        return;
      }
      reply.complete(range::writeSumsTo, loan.bytes(), loan.sent());
    }

    private void store(RegionRange range, ByteBuffer buffer, byte[] sums, DeferredReply reply) {
      if (dropIfClosed(buffer, reply)) {
        writes.writeEnded(Duration.ZERO);
        return;
      }
      try {
        device.write(Label.DATA_OFFSET + range.address(), buffer);
        range.storeSums(sums);
      } catch (IOException | RuntimeException e) {
        share.giveBack(buffer);
        writes.writeEnded(device.cutOffTime());
        reply.fail(describe("write to", e));
        return;
      }
      share.giveBack(buffer);
      writes.writeEnded(Duration.ZERO);
      reply.complete(Message.EMPTY);
    }

    private boolean dropIfClosed(ByteBuffer buffer, DeferredReply reply) {
      boolean drop = closed;
      if (drop) {
        share.giveBack(buffer);
        reply.fail(new ClosedException("the connection has ended"));
      }
      return drop;
    }

    @Override
    public void closed() {
      closed = true;
    }
  }
}
