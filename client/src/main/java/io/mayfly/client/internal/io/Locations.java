package io.mayfly.client.internal.io;

import io.mayfly.client.internal.session.NamenodeLink;
import io.mayfly.client.internal.session.Request;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.Locate;
import io.mayfly.core.internal.message.Piece;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.DataDeletedException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Where one version of a node's bytes are, fetched a page at a time and ahead of need. */
final class Locations {
  /** Enough for random reads over 64 GB without asking twice. */
  private static final int MAX_PAGES = 32;

  /**
   * A run of bytes with one source.
   *
   * @param piece null if they are inline or zeros
   */
  record Run(@Nullable Piece piece, long end) {}

  private final NamenodeLink namenode;
  private final NodePath path;
  private final long contentId;
  private final long length;
  private final TreeMap<Long, Content> pages = new TreeMap<>();
  private @Nullable Request<Content> next;
  private long nextFrom;

  Locations(NamenodeLink namenode, NodePath path, Content first) {
    this.namenode = namenode;
    this.path = path;
    contentId = first.contentId();
    length = first.length();
    pages.put(0L, first);
  }

  /** The run that holds a position, which is before the end. */
  synchronized Run at(long position) throws IOException {
    Map.Entry<Long, Content> known = pages.floorEntry(position);
    Content page =
        (known != null && position < known.getValue().until()) ? known.getValue() : fetch(position);
    List<Piece> pieces = page.pieces();
    int index = firstEndingAfter(pieces, position);
    if (index >= pieces.size() - 1) {
      fetchAhead(page.until());
    }
    if (index == pieces.size()) {
      return new Run(null, Math.min(page.until(), length));
    }
    Piece piece = pieces.get(index);
    return piece.position() > position
        ? new Run(null, Math.min(piece.position(), length))
        : new Run(piece, Math.min(piece.end(), length));
  }

  /** Forgets what is known, so that the namenode is asked again. */
  synchronized void forget() {
    pages.clear();
    next = null;
  }

  private static int firstEndingAfter(List<Piece> pieces, long position) {
    int index = 0;
    while (index < pieces.size() && pieces.get(index).end() <= position) {
      index++;
    }
    return index;
  }

  private void fetchAhead(long position) {
    if (position < length
        && (next == null || nextFrom != position)
        && !pages.containsKey(position)) {
      next = start(position);
      nextFrom = position;
      Closeables.closeQuietly(() -> namenode.route().connection().flush(namenode.deadlineNs()));
    }
  }

  private Content fetch(long position) throws IOException {
    Request<Content> ahead = next;
    next = null;
    // An old request's deadline may have passed, so it is not the one to reconnect.
    if (ahead == null || nextFrom != position || !ahead.isOnOpenConnection()) {
      ahead = start(position);
    }
    Content page;
    try {
      page = ahead.finish();
    } catch (DataDeletedException e) {
      throw deleted(path, e);
    }
    if (pages.size() >= MAX_PAGES) {
      pages.clear();
    }
    pages.put(position, page);
    return page;
  }

  static DataDeletedException deleted(NodePath path, DataDeletedException cause) {
    return new DataDeletedException(
        path.quoted() + " was removed or changed while it was being read; open it again", cause);
  }

  private Request<Content> start(long position) {
    return namenode.start(Op.LOCATE, new Locate(contentId, position), Content::read);
  }
}
