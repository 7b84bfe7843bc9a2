package io.mayfly.transport.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.error.BusyException;
import io.mayfly.error.DeadlineExceededException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.client.Call;
import io.mayfly.transport.internal.client.Connection;
import io.mayfly.transport.internal.client.Connector;
import io.mayfly.transport.internal.client.Route;
import io.mayfly.transport.internal.server.Server;
import io.mayfly.transport.internal.spi.DeferredReply;
import io.mayfly.transport.internal.spi.Peer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What calls must do on every path. */
public abstract class TransportContract {
  protected final EchoService service = new EchoService();
  protected Server server;
  protected Connection connection;

  protected abstract TransportKind kind();

  protected Settings settings() throws Exception {
    return Settings.DEFAULTS.with(ClientSettings.TRANSPORT, kind().toString());
  }

  /** How many calls the tests of concurrency make, for a path that is slow where it is tested. */
  protected int calls() {
    return 4000;
  }

  @BeforeEach
  protected void start() throws Exception {
    server = Server.start(Role.NAMENODE, settings(), 0, service);
    connection = connect(settings());
  }

  @AfterEach
  protected void stop() {
    Closeables.closeQuietly(connection, server);
  }

  protected Connection connect(Settings settings) throws IOException {
    long deadlineNs = System.nanoTime() + settings.get(ClientSettings.TIMEOUT).toNanos();
    Route route = new Connector(settings).connect(server.address(), Role.NAMENODE, deadlineNs);
    assertThat(route.kind()).isEqualTo(kind());
    return route.connection();
  }

  protected static byte[] random(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  protected static void assertEchoes(Connection connection, byte[] bytes) throws IOException {
    assertThat(
            connection
                .call(EchoService.ECHO, out -> out.putBytes(bytes), connection.deadlineNs())
                .getBytes())
        .isEqualTo(bytes);
  }

  private Call send(Op op, byte[] bytes) throws IOException {
    Call call = new Call();
    connection.send(call, op, out -> out.putBytes(bytes), null, connection.deadlineNs());
    return call;
  }

  private byte[] reply(Call call) throws IOException {
    return connection.await(call, connection.deadlineNs()).getBytes();
  }

  @Test
  protected void carriesBodiesAndPayloadsUpToTheLimits() throws Exception {
    int[][] sizes = {
      {0, 0},
      {1, 1},
      {4000, 0},
      {16_380, 3},
      {70_000, 70_001},
      {Limits.MAX_BODY_BYTES - 4, Limits.MAX_PAYLOAD_BYTES}
    };
    for (int[] size : sizes) {
      byte[] body = random(1, size[0]);
      byte[] payload = random(2, size[1]);
      ByteBuffer target =
          size[0] % 3 == 0 ? ByteBuffer.allocateDirect(size[1]) : ByteBuffer.allocate(size[1]);
      Call call = new Call(target);
      connection.send(
          call,
          EchoService.ECHO,
          out -> out.putBytes(body),
          ByteBuffer.wrap(payload),
          connection.deadlineNs());
      assertThat(reply(call)).isEqualTo(body);
      assertThat(target.flip()).isEqualTo(ByteBuffer.wrap(payload));
    }
  }

  @Test
  protected void refusesAFramePastTheLimitAndCarriesOn() throws Exception {
    assertThatThrownBy(() -> send(EchoService.ECHO, new byte[Limits.MAX_BODY_BYTES]))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining(String.valueOf(Limits.MAX_BODY_BYTES));
    assertEchoes(connection, random(1, 10));
  }

  @Test
  protected void failuresKeepTheirTypeAndTheConnection() throws Exception {
    assertThatThrownBy(
            () ->
                connection.call(
                    EchoService.FAIL, out -> out.putString("é 数"), connection.deadlineNs()))
        .isInstanceOf(NotFoundException.class)
        .hasMessage("é 数");
    assertThatThrownBy(
            () ->
                connection.call(
                    EchoService.ECHO, out -> out.putInt(1 << 30), connection.deadlineNs()))
        .isInstanceOf(ProtocolViolationException.class);
    assertThatThrownBy(
            () -> connection.call(EchoService.CRASH, Message.EMPTY, connection.deadlineNs()))
        .isExactlyInstanceOf(MayflyException.class)
        .hasMessageContaining("a bug");
    assertEchoes(connection, random(1, 10));
  }

  @Test
  protected void pipelinesMoreThanAnyBufferHoldsWithoutReading() throws Exception {
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < calls(); i++) {
      byte[] bytes = random(i, 3000);
      calls.add(new Call());
      connection.enqueue(
          calls.get(i), EchoService.ECHO, out -> out.putBytes(bytes), connection.deadlineNs());
    }
    for (int i = calls() - 1; i >= 0; i--) {
      assertThat(reply(calls.get(i))).isEqualTo(random(i, 3000));
    }
  }

  @Test
  protected void threadsEachGetTheirOwnReplies() throws Exception {
    try (Connection sleepy = connect(settings().with(ClientSettings.SPIN, Duration.ZERO))) {
      ExecutorService pool = Executors.newFixedThreadPool(8);
      List<Future<?>> results = new ArrayList<>();
      for (int i = 0; i < 2 * calls(); i++) {
        byte[] bytes = random(i, i % 500);
        Connection shared = i < calls() ? connection : sleepy;
        results.add(
            pool.submit(
                () -> {
                  assertEchoes(shared, bytes);
                  return null;
                }));
      }
      pool.shutdown();
      for (Future<?> result : results) {
        result.get();
      }
    }
  }

  @Test
  protected void deferredRepliesDoNotHoldUpLaterOnes() throws Exception {
    ByteBuffer target = ByteBuffer.allocate(300_000);
    Call first = new Call(target);
    connection.send(first, EchoService.HOLD, Message.EMPTY, null, connection.deadlineNs());
    Call second = send(EchoService.HOLD, new byte[0]);
    assertEchoes(connection, random(1, 10));
    DeferredReply firstReply = service.held.take();
    service.held.take().fail(new BusyException("later"));
    assertThatThrownBy(() -> reply(second)).isInstanceOf(BusyException.class);

    CountDownLatch sent = new CountDownLatch(1);
    firstReply.complete(
        out -> out.putBytes(new byte[] {7}), ByteBuffer.wrap(random(3, 300_000)), sent::countDown);
    assertThat(reply(first)).containsExactly(7);
    assertThat(target.array()).isEqualTo(random(3, 300_000));
    assertThat(sent.await(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  protected void aPayloadForAClosedConnectionIsStillGivenBack() throws Exception {
    send(EchoService.HOLD, new byte[0]);
    DeferredReply reply = service.held.take();
    connection.close();
    await().atMost(Duration.ofMinutes(1)).until(() -> service.open.get() == 0);
    CountDownLatch sent = new CountDownLatch(1);
    reply.complete(Message.EMPTY, ByteBuffer.allocateDirect(100), sent::countDown);
    assertThat(sent.await(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  protected void aPostponedRequestIsServedOnResumeAndInOrder() throws Exception {
    for (int size : new int[] {10, 200_000}) {
      service.gateOpen.set(false);
      service.postponed.clear();
      Call gated = send(EchoService.GATED, random(1, size));
      Call behind = send(EchoService.HOLD, new byte[0]);
      Peer peer = service.postponed.take();
      try (Connection other = connect(settings())) {
        assertEchoes(other, random(2, 10));
      }
      assertThat(service.held).isEmpty();
      service.gateOpen.set(true);
      peer.resume();
      assertThat(reply(gated)).isEqualTo(random(1, size));
      service.held.take().complete(out -> out.putBytes(new byte[0]));
      assertThat(reply(behind)).isEmpty();
    }
  }

  @Test
  protected void anInterruptEndsOneWaitAndLeavesItsBufferAlone() throws Exception {
    ByteBuffer target = ByteBuffer.allocate(50_000);
    Call call = new Call(target);
    Thread.currentThread().interrupt();
    connection.send(call, EchoService.HOLD, Message.EMPTY, null, connection.deadlineNs());
    assertThatThrownBy(() -> reply(call)).isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();

    Call after = send(EchoService.HOLD, new byte[0]);
    service.held.take().complete(Message.EMPTY, ByteBuffer.wrap(random(1, 50_000)), () -> {});
    service.held.take().complete(out -> out.putBytes(new byte[] {1}));
    assertThat(reply(after)).containsExactly(1);
    assertThat(target.array()).containsOnly(0);
  }

  @Test
  protected void aServerThatStopsAnsweringMissesTheDeadline() throws Exception {
    Call call = send(EchoService.HOLD, new byte[0]);
    assertThatThrownBy(() -> connection.await(call, System.nanoTime() + 200_000_000))
        .isInstanceOf(DeadlineExceededException.class)
        .hasMessageContaining(server.address().toString());
    assertThat(connection.isOpen()).isFalse();
  }

  @Test
  protected void aServerThatStopsEndsEveryWait() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    List<Future<byte[]>> waits = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      waits.add(pool.submit(() -> reply(send(EchoService.HOLD, new byte[0]))));
      service.held.take();
    }
    pool.shutdown();
    server.close();
    for (Future<byte[]> wait : waits) {
      assertThatThrownBy(wait::get).cause().isExactlyInstanceOf(UnavailableException.class);
    }
    assertThat(service.open).hasValue(0);
  }

  @Test
  protected void anIdleClientNoticesBeingCutOff() throws Exception {
    connection.call(EchoService.HANG_UP, Message.EMPTY, connection.deadlineNs());
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              connection.drain();
              return !connection.isOpen() && service.open.get() == 0;
            });
  }

  @Test
  protected void garbageCostsOnlyItsOwnConnection() throws Exception {
    try (Connection other = connect(settings())) {
      ByteBuffer garbage =
          ByteBuffer.wrap(
              "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.UTF_8));
      while (garbage.hasRemaining()) {
        other.pipe().write(garbage, ByteBuffer.allocate(0));
      }
      assertThatThrownBy(() -> assertEchoes(other, new byte[1]))
          .isInstanceOf(UnavailableException.class);
    }
    assertEchoes(connection, random(1, 10));
  }
}
