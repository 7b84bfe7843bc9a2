package io.mayfly.transport.internal.shm;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.spi.ListenContext;
import io.mayfly.transport.internal.spi.Listener;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Accepts same-host clients on a Unix-domain socket, and gives each a pair of rings. */
final class ShmListener implements Listener {
  static final String SOCKET_NAME = "socket";

  private static final Logger LOG = System.getLogger(ShmListener.class.getName());

  /** Holds many small calls, and stays in the processor's cache. */
  private static final int CALL_RING_BYTES = 64 << 10;

  /** Holds two transfers, so that the client copies one while the server copies the next. */
  private static final int BULK_RING_BYTES = 2 * Limits.MAX_PAYLOAD_BYTES;

  private static final int BACKLOG = 1024;
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration ACCEPT_RETRY = Duration.ofMillis(200);

  private final ListenContext context;
  private final ShmFolder folder;
  private final ServerSocketChannel socket;
  private final List<ShmLoop> loops;
  private final Thread acceptor;

  private ShmListener(
      ListenContext context, ShmFolder folder, ServerSocketChannel socket, List<ShmLoop> loops) {
    this.context = context;
    this.folder = folder;
    this.socket = socket;
    this.loops = loops;
    acceptor = Threads.start(context.name() + "-shm-accept", this::acceptAll);
  }

  static ShmListener start(ListenContext context) throws MayflyException {
    ShmFolder folder =
        ShmFolder.create(
            Path.of(context.settings().get(ServerSettings.SHM_DIR)), context.settings());
    Path path = folder.path().resolve(SOCKET_NAME);
    ServerSocketChannel socket = null;
    List<ShmLoop> loops = new ArrayList<>();
    try {
      socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      socket.bind(UnixDomainSocketAddress.of(path), BACKLOG);
      folder.share(path);
      for (int i = 0; i < context.threads(); i++) {
        loops.add(new ShmLoop(context, i));
      }
      return new ShmListener(context, folder, socket, loops);
    } catch (IOException e) {
      loops.forEach(ShmLoop::close);
      Closeables.closeQuietly(socket, folder);
      throw new UnavailableException(
          "cannot listen on "
              + Text.quote(path.toString())
              + ": "
              + Text.cause(e)
              + "; check mayfly.shm.dir",
          e);
    }
  }

  static String ringName(long number) {
    return "ring-" + number;
  }

  @Override
  public void writeOffer(WireWriter out) {
    out.putString(folder.path().toString());
  }

  @Override
  public void close() {
    Closeables.closeQuietly(socket);
    Threads.join(acceptor, STOP_TIMEOUT);
    loops.forEach(ShmLoop::close);
    folder.close();
  }

  private void acceptAll() {
    for (long number = 0; socket.isOpen(); number++) {
      try {
        admit(socket.accept(), number);
      } catch (IOException e) {
        if (socket.isOpen()) {
          LOG.log(Level.WARNING, "cannot accept a shared-memory client: " + Text.cause(e));
          LockSupport.parkNanos(ACCEPT_RETRY.toNanos());
        }
      }
    }
  }

  private void admit(SocketChannel client, long number) throws IOException {
    Path file = folder.path().resolve(ringName(number));
    ByteBuffer memory;
    try {
      folder.createFile(ringName(number));
      SharedFiles.reserve(
          file,
          Ring.fileBytes(context.exposure().servesBulk() ? BULK_RING_BYTES : CALL_RING_BYTES));
      client.configureBlocking(false);
      memory = SharedFiles.map(file);
    } catch (IOException e) {
      client.close();
      Files.deleteIfExists(file);
      throw e;
    }
    ShmLoop loop = loops.get((int) (number % loops.size()));
    loop.execute(() -> loop.add(new ShmLink(loop, context, client, file, memory), number));
  }
}
