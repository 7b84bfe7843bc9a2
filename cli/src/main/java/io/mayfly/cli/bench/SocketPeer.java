package io.mayfly.cli.bench;

import io.mayfly.core.internal.Closeables;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A second process that holds mapped memory, and plain blocking loopback sockets to it. */
final class SocketPeer implements Reference {
  private final Process process;
  private final InetSocketAddress address;
  private final long bytes;
  private final ByteBuffer buffer = new Blocks(Blocks.BYTES).numbered(0);

  /** Kept from pass to pass, as a client's is, so that TCP's windows are open. */
  private final Link stream;

  private SocketPeer(Process process, int port, long bytes) throws IOException {
    this.process = process;
    this.bytes = bytes;
    address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    stream = new Link(SocketChannel.open(address));
  }

  /** Starts a {@link SocketPeerMain} that maps {@code bytes} in {@code dir}. */
  static SocketPeer start(Path dir, long bytes) throws IOException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                SocketPeerMain.class.getName(),
                dir.toString(),
                Long.toString(bytes))
            .redirectErrorStream(true)
            .start();
    try {
      return new SocketPeer(process, readPort(process.inputReader(StandardCharsets.UTF_8)), bytes);
    } catch (IOException e) {
      process.destroyForcibly();
      throw e;
    }
  }

  private static int readPort(BufferedReader output) throws IOException {
    String last = "it said nothing";
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.matches("[0-9]{1,5}")) {
        return Integer.parseInt(line);
      }
      last = line;
    }
    throw new IOException("the reference's process did not start: " + last);
  }

  /** Any thread may call. */
  Link connect() throws IOException {
    return new Link(SocketChannel.open(address));
  }

  @Override
  public String name(Work work) {
    return "plain loopback socket " + (work == Work.READ ? "from" : "to") + " mapped memory";
  }

  @Override
  public void pass(Work work) throws IOException {
    if (work == Work.READ) {
      stream.fetch(buffer, bytes);
    } else {
      stream.send(buffer, bytes);
    }
  }

  @Override
  public void close() {
    Closeables.closeQuietly(stream);
    process.destroyForcibly().onExit().join();
  }

  /**
   * Either end of one connection, for one thread. A request is a count of bytes: positive to fetch
   * them, or negative when they follow. Those are answered with one byte.
   */
  static final class Link implements Closeable {
    private final SocketChannel socket;
    private final ByteBuffer header = ByteBuffer.allocateDirect(Long.BYTES);

    Link(SocketChannel socket) throws IOException {
      this.socket = socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }

    /** Fetches a whole number of buffers. */
    void fetch(ByteBuffer into, long bytes) throws IOException {
      drain(header.clear().putLong(0, bytes));
      for (long at = 0; at < bytes; at += into.capacity()) {
        fill(into.clear());
      }
    }

    /** Sends a whole number of buffers, the first in one packet with the request. */
    void send(ByteBuffer from, long bytes) throws IOException {
      socket.write(new ByteBuffer[] {header.clear().putLong(0, -bytes), from.clear()});
      drain(header);
      drain(from);
      for (long at = from.capacity(); at < bytes; at += from.capacity()) {
        drain(from.clear());
      }
      fill(header.clear().limit(1));
    }

    /** Answers one request. */
    void serve(MappedMemory memory) throws IOException {
      fill(header.clear());
      long request = header.getLong(0);
      for (long at = 0; at < request; at += Blocks.BYTES) {
        drain(memory.block(at, request));
      }
      for (long at = 0; at < -request; at += Blocks.BYTES) {
        fill(memory.block(at, -request));
      }
      if (request < 0) {
        drain(header.clear().limit(1));
      }
    }

    private void fill(ByteBuffer into) throws IOException {
      while (into.hasRemaining()) {
        if (socket.read(into) < 0) {
          throw new EOFException("the reference's process has ended; run the command again");
        }
      }
    }

    private void drain(ByteBuffer from) throws IOException {
      while (from.hasRemaining()) {
        socket.write(from);
      }
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
