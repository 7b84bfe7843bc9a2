package io.mayfly.cli.bench;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/** The far side of a {@link SocketPeer}. It prints its port, and ends when its parent does. */
final class SocketPeerMain {
  private static final Logger LOG = System.getLogger(SocketPeerMain.class.getName());

  /** Room for every calling thread to connect at once. */
  private static final int BACKLOG = 512;

  private SocketPeerMain() {}

  /** Takes the folder to map memory in, and its bytes. */
  public static void main(String[] args) {
    Threads.start("parent", SocketPeerMain::exitWithParent);
    try (ServerSocketChannel listener = ServerSocketChannel.open()) {
      MappedMemory memory = MappedMemory.create(Path.of(args[0]), Long.parseLong(args[1]));
      listener.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), BACKLOG);
      System.out.println(listener.socket().getLocalPort());
      while (true) {
        SocketChannel socket = listener.accept();
        Threads.start("serve", () -> serve(socket, memory));
      }
    } catch (IOException e) {
      System.out.println(Text.cause(e));
    }
  }

  private static void serve(SocketChannel socket, MappedMemory memory) {
    try (SocketPeer.Link link = new SocketPeer.Link(socket)) {
      while (true) {
        link.serve(memory);
      }
    } catch (IOException e) {
      LOG.log(Level.DEBUG, "a caller has left", e);
    }
  }

  private static void exitWithParent() {
    Closeables.closeQuietly(() -> System.in.transferTo(OutputStream.nullOutputStream()));
    System.exit(0);
  }
}
