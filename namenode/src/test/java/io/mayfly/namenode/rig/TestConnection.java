package io.mayfly.namenode.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.GetReply;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.ListPage;
import io.mayfly.core.internal.message.ListRequest;
import io.mayfly.core.internal.message.Locate;
import io.mayfly.core.internal.message.Lookup;
import io.mayfly.core.internal.message.NodeEntry;
import io.mayfly.core.internal.wire.Decoder;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.transport.internal.spi.DeferredReply;
import io.mayfly.transport.internal.spi.Exchange;
import io.mayfly.transport.internal.spi.RequestHandler;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A connection to a {@link Rig}. Requests and replies are encoded as on the wire. */
public final class TestConnection {
  private final RequestHandler handler;

  public TestConnection(RequestHandler handler) {
    this.handler = handler;
  }

  /** The body of the reply, which may come later. A failure that comes at once is thrown. */
  public CompletableFuture<byte[]> send(Op op, byte[] body) throws MayflyException {
    Call call = new Call();
    handler.handle(op, new WireReader(body), call);
    if (!call.deferred) {
      call.result.complete(call.reply.toByteArray());
    }
    return call.result;
  }

  /** For a reply that must come at once. */
  public <T> T call(Op op, Message request, Decoder<T> decoder) throws MayflyException {
    byte[] reply = send(op, encode(request)).getNow(null);
    assertThat(reply).as("a reply at once").isNotNull();
    assertThat(reply.length).isLessThanOrEqualTo(Limits.MAX_BODY_BYTES);
    WireReader in = new WireReader(reply);
    T value = decoder.read(in);
    assertThat(in.remaining()).isZero();
    return value;
  }

  public NodeEntry lookup(String path) throws MayflyException {
    return call(
        Op.LOOKUP, new Lookup(NodePath.parse(path), true), in -> in.getOptional(NodeEntry::read));
  }

  public ListPage list(String path, String from, boolean inclusive, int maxEntries)
      throws MayflyException {
    ListRequest request = new ListRequest(NodePath.parse(path), from, inclusive, maxEntries, true);
    return call(Op.LIST, request, ListPage::read);
  }

  public Content locate(long contentId, long position) throws MayflyException {
    return call(Op.LOCATE, new Locate(contentId, position), Content::read);
  }

  /** A key's content, or null if it is absent. */
  public Content get(String path) throws MayflyException {
    return call(Op.GET, out -> out.putString(path), TestConnection::readValue);
  }

  public void close() {
    handler.closed();
  }

  public static byte[] encode(Message message) {
    return new WireWriter().put(message).toByteArray();
  }

  private static Content readValue(WireReader in) throws MayflyException {
    int kind = in.getByte();
    if (kind == GetReply.ABSENT) {
      return null;
    }
    assertThat(in.getLong()).as("version").isPositive();
    if (kind == GetReply.LOCATED) {
      return Content.read(in);
    }
    int sum = in.getInt();
    byte[] bytes = in.getBytes();
    return new Content(0, bytes.length, new Inline(bytes, sum), bytes.length, List.of());
  }

  private static final class Call implements Exchange, DeferredReply {
    final WireWriter reply = new WireWriter();
    final CompletableFuture<byte[]> result = new CompletableFuture<>();
    boolean deferred;

    @Override
    public WireWriter reply() {
      return reply;
    }

    @Override
    public DeferredReply defer() {
      deferred = true;
      return this;
    }

    @Override
    public void complete(Message body) {
      result.complete(encode(body));
    }

    @Override
    public void complete(Message body, ByteBuffer payload, Runnable sent) {
      throw new AssertionError("a namenode sends no payload");
    }

    @Override
    public void fail(MayflyException failure) {
      result.completeExceptionally(failure);
    }

    @Override
    public ByteBuffer payload() {
      throw new AssertionError("a namenode takes no payload");
    }

    @Override
    public void attach(ByteBuffer payload) {
      throw new AssertionError("a namenode sends no payload");
    }

    @Override
    public void postpone() {
      throw new AssertionError("a namenode postpones nothing");
    }
  }
}
