package io.mayfly.client.internal.session;

import io.mayfly.client.internal.async.Pending;
import io.mayfly.core.internal.wire.Decoder;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.client.Call;
import io.mayfly.transport.internal.client.Connection;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One request to the namenode, sent again over a new connection until its deadline. */
public final class Request<T> implements Pending<T> {
  /** A request that waited here, and not at the server, must not fail a healthy connection. */
  private static final long MIN_WAIT_NS = 100_000_000;

  private final NamenodeLink link;
  private final Op op;
  private final Message body;
  private final Decoder<T> decoder;
  private final long deadlineNs;
  private Call call = new Call();
  private @Nullable Connection sentOn;
  private boolean repeated;

  Request(NamenodeLink link, Op op, Message body, Decoder<T> decoder, long deadlineNs) {
    this.link = link;
    this.op = op;
    this.body = body;
    this.decoder = decoder;
    this.deadlineNs = deadlineNs;
  }

  /** Queues the request if there is a connection. It leaves with the next one that is awaited. */
  Request<T> start() {
    Connection connection = link.route().connection();
    try {
      if (connection.isOpen()) {
        send(connection);
      }
    } catch (IOException metAgainInFinish) {
      forget();
    }
    return this;
  }

  /** May be called again after an interrupt. */
  @Override
  public T finish() throws IOException {
    for (int failures = 0; ; failures++) {
      try {
        Connection connection = sentOn != null ? sentOn : send(link.connect(deadlineNs));
        long nowNs = System.nanoTime();
        return decoder.read(
            connection.await(call, nowNs + Math.max(deadlineNs - nowNs, MIN_WAIT_NS)));
      } catch (UnavailableException e) {
        link.checkOpen();
        if (isOnOpenConnection() || System.nanoTime() - deadlineNs >= 0) {
          throw e;
        }
        forget();
        Waits.backOff(failures);
      }
    }
  }

  /** Whether it was sent, and its reply can still come. */
  public boolean isOnOpenConnection() {
    return sentOn != null && sentOn.isOpen();
  }

  /** Whether the namenode may have seen this request more than once. */
  boolean wasRepeated() {
    return repeated;
  }

  private Connection send(Connection connection) throws IOException {
    sentOn = connection;
    connection.enqueue(call, op, body, deadlineNs);
    return connection;
  }

  private void forget() {
    repeated |= sentOn != null;
    sentOn = null;
    call = new Call();
  }
}
