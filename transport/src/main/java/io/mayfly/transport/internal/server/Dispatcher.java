package io.mayfly.transport.internal.server;

import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.wire.ErrorCode;
import io.mayfly.core.internal.wire.Frame;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.Hello;
import io.mayfly.transport.internal.spi.DeferredReply;
import io.mayfly.transport.internal.spi.Exchange;
import io.mayfly.transport.internal.spi.Inbound;
import io.mayfly.transport.internal.spi.Peer;
import io.mayfly.transport.internal.spi.RequestHandler;
import io.mayfly.transport.internal.spi.ServerLink;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Turns one connection's frames into calls of its handler, and their outcomes into replies. It runs
 * on the connection's thread, apart from the methods that {@link Peer} opens to any.
 */
final class Dispatcher implements Inbound, FrameAssembler.Sink, Peer, Exchange {
  private static final Logger LOG = System.getLogger(Dispatcher.class.getName());

  /** Replies that one connection may have outstanding before it gets back-pressure. */
  private static final int MAX_DEFERRED = 256;

  /** Marks a failure of the whole connection. Clients never use it for a call. */
  private static final int NO_CALL = 0;

  private enum Outcome {
    REPLY,
    DEFERRED,
    POSTPONED
  }

  private final Server server;
  private final ServerLink link;
  private final FrameAssembler frames = new FrameAssembler(this);
  private final WireReader request = new WireReader();
  private final WireWriter reply = new WireWriter();
  private final ByteBuffer noPayload = ByteBuffer.allocate(0);
  private @Nullable RequestHandler handler;
  private boolean disconnected;
  private int deferred;

  private int callId;
  private ByteBuffer payload = noPayload;
  private @Nullable ByteBuffer attached;
  private Outcome outcome = Outcome.REPLY;

  Dispatcher(Server server, ServerLink link) {
    this.server = server;
    this.link = link;
  }

  @Override
  public boolean feed(ByteBuffer bytes) {
    try {
      if (!disconnected) {
        return frames.feed(bytes);
      }
    } catch (MayflyException e) {
      LOG.log(Level.INFO, () -> "dropped " + link.describe() + ": " + Text.cause(e));
      sendFailure(NO_CALL, e);
      cutOff();
    }
    bytes.position(bytes.limit());
    return true;
  }

  @Override
  public int frameSize(int bodyBytes, int payloadBytes) throws MayflyException {
    if (handler == null
        && (payloadBytes != 0
            || bodyBytes < 0
            || bodyBytes > Hello.MAX_FRAME_BYTES - Frame.HEADER_BYTES)) {
      throw Hello.notMayfly();
    }
    return Frame.size(bodyBytes, payloadBytes);
  }

  @Override
  public boolean accept(ByteBuffer bytes, int index, int bodyBytes, int payloadBytes)
      throws MayflyException {
    if (deferred >= MAX_DEFERRED || link.isBackedUp()) {
      return false;
    }
    callId = bytes.getInt(index + Frame.CALL_ID_AT);
    int code = bytes.getInt(index + Frame.CODE_AT);
    int bodyAt = index + Frame.HEADER_BYTES;
    bytes.get(bodyAt, request.reset(bodyBytes), 0, bodyBytes);
    Frame.begin(reply);
    if (handler == null) {
      greet(code);
      return true;
    }
    payload = payloadBytes == 0 ? noPayload : bytes.slice(bodyAt + bodyBytes, payloadBytes);
    return serve(handler, code);
  }

  private void greet(int code) throws MayflyException {
    if (code != Op.HELLO.code()) {
      throw Hello.notMayfly();
    }
    Hello.check(request);
    handler = server.admit(this);
    send(reply.put(server.welcome()), callId, null, null);
  }

  private boolean serve(RequestHandler target, int code) {
    outcome = Outcome.REPLY;
    attached = null;
    try {
      target.handle(Op.of(code), request, this);
      if (outcome == Outcome.REPLY) {
        send(reply, callId, attached, null);
      }
    } catch (MayflyException e) {
      failCurrent(e);
    } catch (RuntimeException e) {
      LOG.log(Level.ERROR, "failed to serve " + link.describe(), e);
      failCurrent(new MayflyException("the server failed, and its log says more: " + e));
    }
    return outcome != Outcome.POSTPONED;
  }

  private void failCurrent(MayflyException failure) {
    if (outcome == Outcome.REPLY) {
      sendFailure(callId, failure);
    }
  }

  private void send(WireWriter frame, int id, @Nullable ByteBuffer bulk, @Nullable Runnable sent) {
    Frame.finish(frame, bulk == null ? 0 : bulk.remaining(), id, Frame.OK);
    link.send(frame, bulk, sent);
  }

  private void sendFailure(int id, MayflyException failure) {
    Frame.begin(reply).putString(Text.cause(failure));
    Frame.finish(reply, 0, id, ErrorCode.of(failure).status());
    link.send(reply, null, null);
  }

  private void cutOff() {
    if (!disconnected) {
      disconnected = true;
      link.disconnect();
    }
  }

  @Override
  public boolean isGreeted() {
    return handler != null;
  }

  @Override
  public void closed() {
    disconnected = true;
    if (handler != null) {
      server.departed();
      handler.closed();
    }
  }

  @Override
  public TransportKind kind() {
    return link.kind();
  }

  @Override
  public void disconnect() {
    link.execute(this::cutOff);
  }

  @Override
  public void resume() {
    link.execute(() -> {});
  }

  @Override
  public void writeDirectTerms(WireWriter out) throws MayflyException {
    link.writeDirectTerms(out);
  }

  @Override
  public ByteBuffer payload() {
    return payload;
  }

  @Override
  public WireWriter reply() {
    return reply;
  }

  @Override
  public void attach(ByteBuffer bulk) {
    attached = bulk;
  }

  @Override
  public DeferredReply defer() {
    outcome = Outcome.DEFERRED;
    deferred++;
    return new Deferred(callId);
  }

  @Override
  public void postpone() {
    outcome = Outcome.POSTPONED;
  }

  private final class Deferred implements DeferredReply {
    private final int id;

    Deferred(int id) {
      this.id = id;
    }

    @Override
    public void complete(Message body) {
      WireWriter frame = Frame.begin(new WireWriter()).put(body);
      finish(() -> send(frame, id, null, null));
    }

    @Override
    public void complete(Message body, ByteBuffer bulk, Runnable sent) {
      WireWriter frame = Frame.begin(new WireWriter()).put(body);
      finish(() -> send(frame, id, bulk, sent));
    }

    @Override
    public void fail(MayflyException failure) {
      finish(() -> sendFailure(id, failure));
    }

    private void finish(Runnable sender) {
      link.execute(
          () -> {
            deferred--;
            sender.run();
          });
    }
  }
}
