package io.mayfly.client.internal;

import io.mayfly.TableEntry;
import io.mayfly.client.internal.async.Pending;
import io.mayfly.client.internal.io.ContentReader;
import io.mayfly.client.internal.io.Context;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.ListPage;
import io.mayfly.core.internal.message.ListRequest;
import io.mayfly.core.internal.message.NodeEntry;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.WrongTypeException;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One scan of a Table. Small values come with the pages of its listing. One thread at a time. */
final class TableScan implements Pending<List<TableEntry>> {
  @SuppressWarnings("ArrayRecordComponent") // the caller's own, and never compared
  private record Entry(String key, byte[] bytes, long version) implements TableEntry {}

  private final Context context;
  private final NodePath path;
  private final int limit;
  private final Pending<ListPage> request;
  private final List<TableEntry> entries = new ArrayList<>();
  private @Nullable ListPage first;

  /** Starts fetching the first page. */
  TableScan(Context context, NodePath path, String fromKey, int limit) throws BadRequestException {
    if (limit < 0) {
      throw new BadRequestException("a scan's limit must not be negative: " + limit);
    }
    this.context = context;
    this.path = path;
    this.limit = limit;
    request = ask(fromKey, true);
  }

  /** A further page counts too, since it is more than the reply in hand. */
  @Override
  public boolean needsDatanodes() throws IOException {
    ListPage page = firstPage();
    return (page.more() && page.entries().size() < limit)
        || !page.entries().stream().allMatch(TableScan::cameWithPage);
  }

  @Override
  public List<TableEntry> finish() throws IOException {
    ListPage page = firstPage();
    while (true) {
      if (page.containerType() != NodeType.TABLE) {
        throw new WrongTypeException(
            path.quoted() + " is a " + page.containerType() + ", not a Table; list it instead");
      }
      for (NodeEntry listed : page.entries()) {
        if (entries.size() < limit) {
          add(listed);
        }
      }
      if (!page.more() || entries.size() == limit) {
        return entries;
      }
      page = ask(page.entries().get(page.entries().size() - 1).name(), false).finish();
    }
  }

  private ListPage firstPage() throws IOException {
    if (first == null) {
      first = request.finish();
    }
    return first;
  }

  private Pending<ListPage> ask(String from, boolean inclusive) {
    int wanted = Math.min(limit - entries.size(), Limits.MAX_PAGE_ENTRIES);
    return context
        .namenode()
        .start(Op.LIST, new ListRequest(path, from, inclusive, wanted, true), ListPage::read);
  }

  private void add(NodeEntry listed) throws IOException {
    String key = listed.name();
    Content content = Objects.requireNonNull(listed.content(), "a Table holds only KeyValues");
    long version = listed.info().version();
    if (cameWithPage(listed) && content.inline().isIntact()) {
      entries.add(new Entry(key, content.inline().bytes(), version));
      return;
    }
    NodePath child = path.child(key);
    if (content.inline().isIntact() && content.length() <= Getting.MAX_ARRAY_BYTES) {
      byte[] bytes = readUnlessReplaced(child, content);
      if (bytes != null) {
        entries.add(new Entry(key, bytes, version));
        return;
      }
    }
    // A get outlasts any number of puts, and has the right error for what cannot be read.
    new Getting(context, child, null)
        .finish()
        .ifPresent(found -> entries.add(new Entry(key, found.bytes(), found.version())));
  }

  private byte @Nullable [] readUnlessReplaced(NodePath child, Content content) throws IOException {
    byte[] bytes = new byte[(int) content.length()];
    try {
      new ContentReader(context, child, content).read(0, ByteBuffer.wrap(bytes));
      return bytes;
    } catch (DataDeletedException replaced) {
      return null;
    }
  }

  private static boolean cameWithPage(NodeEntry listed) {
    Content content = listed.content();
    return content != null
        && content.contentId() == 0
        && content.inline().bytes().length == content.length();
  }
}
