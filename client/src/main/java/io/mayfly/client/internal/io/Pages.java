package io.mayfly.client.internal.io;

import io.mayfly.client.internal.async.Pending;
import io.mayfly.client.internal.session.NamenodeLink;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.ListPage;
import io.mayfly.core.internal.message.ListRequest;
import io.mayfly.core.internal.message.NodeEntry;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.DataDeletedException;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.util.List;

/** A container's children, a page at a time. For one thread at a time. */
public final class Pages {
  private final NamenodeLink namenode;
  private final NodePath path;
  private final boolean withContent;
  private final ListPage first;
  private ListPage last;
  private boolean lastTaken;

  private Pages(NamenodeLink namenode, NodePath path, boolean withContent, ListPage first) {
    this.namenode = namenode;
    this.path = path;
    this.withContent = withContent;
    this.first = new ListPage(first.containerType(), first.containerVersion(), List.of(), false);
    last = first;
  }

  /** Starts fetching the first page, from the first name that is not before {@code from}. */
  public static Pending<Pages> start(
      NamenodeLink namenode, NodePath path, String from, boolean withContent) {
    return request(namenode, path, from, true, withContent)
        .map(page -> new Pages(namenode, path, withContent, page));
  }

  public NodePath path() {
    return path;
  }

  public NodeType containerType() {
    return first.containerType();
  }

  /** The next page, which is empty only at the end. */
  public List<NodeEntry> next() throws IOException {
    if (lastTaken) {
      if (!last.more()) {
        return List.of();
      }
      String after = last.entries().get(last.entries().size() - 1).name();
      ListPage page = request(namenode, path, after, false, withContent).finish();
      // Bytes from two Bags that had the same name in turn must never make one stream.
      if (withContent && page.containerVersion() != first.containerVersion()) {
        throw new DataDeletedException(
            path.quoted() + " was replaced or changed while it was being read; open it again");
      }
      last = page;
    }
    lastTaken = true;
    return last.entries();
  }

  private static Pending<ListPage> request(
      NamenodeLink namenode, NodePath path, String from, boolean inclusive, boolean withContent) {
    return namenode.start(
        Op.LIST,
        new ListRequest(path, from, inclusive, Limits.MAX_PAGE_ENTRIES, withContent),
        ListPage::read);
  }
}
