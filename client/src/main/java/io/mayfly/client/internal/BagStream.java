package io.mayfly.client.internal;

import io.mayfly.NodeInputStream;
import io.mayfly.client.internal.io.Scan;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/** A Bag's files as one stream. */
@SuppressWarnings("InputStreamSlowMultibyteRead") // NodeInputStream has that method
final class BagStream extends NodeInputStream {
  private final Scan scan;

  BagStream(Scan scan) {
    this.scan = scan;
  }

  @Override
  public int read() throws IOException {
    return scan.read();
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return scan.read(into);
  }

  @Override
  public CompletableFuture<Integer> readAsync(ByteBuffer into) {
    return scan.readAsync(into);
  }

  @Override
  public long position() {
    return scan.position();
  }

  @Override
  public boolean isOpen() {
    return scan.isOpen();
  }

  @Override
  public void close() {
    scan.close();
  }
}
