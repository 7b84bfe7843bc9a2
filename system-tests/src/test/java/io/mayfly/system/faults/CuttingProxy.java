package io.mayfly.system.faults;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.wire.Frame;
import io.mayfly.core.internal.wire.Op;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Passes frames to and from a namenode, and can cut a connection in place of a change's reply. */
final class CuttingProxy implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final AtomicInteger changes = new AtomicInteger();
  private final AtomicInteger cuts = new AtomicInteger();

  private volatile boolean refusing;

  /** Loses the reply to every other change that it sees, so each is repeated once. */
  CuttingProxy(Address namenode) throws IOException {
    Threads.start("test-proxy", () -> acceptAll(namenode));
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  /** Whether to hang up on new connections. */
  void setRefusing(boolean refusing) {
    this.refusing = refusing;
  }

  int cuts() {
    return cuts.get();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    sockets.forEach(Closeables::closeQuietly);
  }

  private void acceptAll(Address namenode) {
    try {
      while (true) {
        Socket client = listener.accept();
        if (refusing) {
          client.close();
          continue;
        }
        sockets.add(client);
        Socket server = new Socket(namenode.host(), namenode.port());
        sockets.add(server);
        AtomicInteger doomedCall = new AtomicInteger(-1);
        pass(
            client,
            server,
            request -> {
              if (Frames.field(request, Frame.CODE_AT) == Op.MUTATE.code()
                  && changes.getAndIncrement() % 2 == 0) {
                doomedCall.set(Frames.field(request, Frame.CALL_ID_AT));
              }
              return true;
            });
        pass(
            server,
            client,
            reply -> {
              boolean doomed = Frames.field(reply, Frame.CALL_ID_AT) == doomedCall.get();
              cuts.addAndGet(doomed ? 1 : 0);
              return !doomed;
            });
      }
    } catch (IOException closed) {
      Closeables.closeQuietly(this);
    }
  }

  private static void pass(Socket from, Socket to, Predicate<byte[]> mayPass) {
    Threads.start(
        "test-proxy-pipe",
        () ->
            Closeables.closeQuietly(
                () -> {
                  try (from;
                      to) {
                    to.setTcpNoDelay(true);
                    for (byte[] frame = Frames.read(from.getInputStream());
                        mayPass.test(frame);
                        frame = Frames.read(from.getInputStream())) {
                      to.getOutputStream().write(frame);
                    }
                  }
                }));
  }
}
