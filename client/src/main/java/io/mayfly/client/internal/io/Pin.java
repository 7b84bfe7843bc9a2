package io.mayfly.client.internal.io;

import io.mayfly.client.internal.session.Handle;
import io.mayfly.client.internal.session.Session;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.Piece;
import io.mayfly.error.DataDeletedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Keeps the extents under a range from being reused until it is closed. */
public final class Pin implements AutoCloseable {
  private final Handle handle;
  private final List<Piece> pieces = new ArrayList<>();
  private boolean open;

  private Pin(Handle handle) {
    this.handle = handle;
  }

  /** Pins a range that lies inside the node. */
  public static Pin open(ContentReader reader, long position, long end) throws IOException {
    Pin pin = new Pin(reader.context().sessions().newHandle());
    try {
      for (long at = position; at < end && reader.contentId() != 0; ) {
        at = pin.extend(reader.contentId(), at, end);
      }
      return pin;
    } catch (IOException | RuntimeException e) {
      pin.close();
      if (e instanceof DataDeletedException deleted) {
        throw Locations.deleted(reader.path(), deleted);
      }
      throw e;
    }
  }

  private long extend(long contentId, long from, long end) throws IOException {
    Mutation pin = new Mutation.Pin(handle.id(), contentId, from, end - from);
    Content page = open ? handle.call(pin, Content::read) : handle.open(pin, Content::read);
    open = true;
    for (Piece piece : page.pieces()) {
      if (piece.position() < end) {
        pieces.add(piece);
      }
    }
    return page.until();
  }

  List<Piece> pieces() {
    return pieces;
  }

  /** A connection protects what is pinned only if it belongs to the same session. */
  Session session() {
    return handle.session();
  }

  @Override
  public void close() {
    if (open) {
      open = false;
      handle.release(0, List.of());
    }
  }
}
