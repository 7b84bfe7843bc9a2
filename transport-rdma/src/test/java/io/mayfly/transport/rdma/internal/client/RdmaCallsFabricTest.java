package io.mayfly.transport.rdma.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvSge;
import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.EchoService;
import io.mayfly.transport.internal.Hello;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.TransportContract;
import io.mayfly.transport.internal.Welcome;
import io.mayfly.transport.internal.client.Call;
import io.mayfly.transport.internal.client.Connection;
import io.mayfly.transport.internal.client.Connector;
import io.mayfly.transport.internal.client.Route;
import io.mayfly.transport.internal.server.Server;
import io.mayfly.transport.rdma.internal.message.MessageEndpoint;
import io.mayfly.transport.rdma.internal.message.RdmaOffer;
import io.mayfly.transport.rdma.testing.Fabric;
import io.mayfly.transport.rdma.testing.Footprint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("fabric")
class RdmaCallsFabricTest extends TransportContract {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Override
  protected TransportKind kind() {
    return TransportKind.RDMA;
  }

  @Override
  protected Settings settings() {
    return Fabric.settings();
  }

  @Override
  protected int calls() {
    return 400;
  }

  private static MessageEndpoint endpointOf(Connection connection) {
    return ((RdmaPipe) connection.pipe()).shared.endpoint;
  }

  @Test
  void aSmallCallIsOneDarpcMessageEachWay() throws IOException {
    long messages = endpointOf(connection).getMessagesSent();
    long received = Fabric.counter("rdma_recvs");
    for (int i = 0; i < 50; i++) {
      assertEchoes(connection, random(i, 4608));
    }
    assertThat(endpointOf(connection).getMessagesSent() - messages).isEqualTo(50);
    assertThat(Fabric.counter("rdma_recvs") - received).isEqualTo(2 * 50);
  }

  @Test
  void aReaderThatLagsCausesNoRetransmission() throws IOException {
    long notReady = Fabric.counter("rcvd_rnr_err");
    ByteBuffer target = ByteBuffer.allocate(500_000);
    Call call = new Call(target);
    connection.send(
        call,
        EchoService.ECHO,
        out -> out.putBytes(new byte[0]),
        ByteBuffer.wrap(random(1, 500_000)),
        connection.deadlineNs());
    await().during(Duration.ofSeconds(1)).until(() -> Fabric.counter("rcvd_rnr_err") == notReady);
    connection.await(call, connection.deadlineNs());
    assertThat(target.array()).isEqualTo(random(1, 500_000));
  }

  @Test
  void anotherVersionIsToldSo() throws IOException {
    try (Connection raw = new Connection(server.address(), kind(), dial(), settings())) {
      assertThatThrownBy(() -> raw.call(Op.HELLO, new Hello(Hello.VERSION + 1), raw.deadlineNs()))
          .isInstanceOf(ProtocolViolationException.class)
          .hasMessageContaining("protocol version " + (Hello.VERSION + 1));
    }
    assertEchoes(connection, random(1, 10));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 64, 20_000})
  void aMessageThatIsNotOursCostsOnlyItsConnection(int length) throws IOException {
    try (RdmaPipe pipe = dial()) {
      MessageEndpoint endpoint = pipe.shared.endpoint;
      ByteBuffer noise = ByteBuffer.allocateDirect(length).put(0, random(length, length));
      IbvMr memory = endpoint.registerMemory(noise).execute().getMr();
      IbvSge buffer = new IbvSge();
      buffer.setAddr(memory.getAddr());
      buffer.setLength(length);
      buffer.setLkey(memory.getLkey());
      IbvSendWR send = new IbvSendWR();
      send.setOpcode(IbvSendWR.IBV_WR_SEND);
      send.getSg_list().add(buffer);
      send.setNum_sge(1);
      endpoint.postSend(List.of(send)).execute();
      await().atMost(PATIENCE).until(() -> !pipe.shared.isConnected());
    }
    assertEchoes(connection, random(1, 10));
  }

  @Test
  void aClientThatNeverSaysHelloIsDropped() throws IOException {
    try (RdmaPipe pipe = dial()) {
      await().atMost(PATIENCE).until(() -> !pipe.shared.isConnected());
    }
    assertEchoes(connection, random(1, 10));
  }

  @Test
  void aKilledClientIsNoticed() throws Exception {
    List<String> command = Fabric.javaCommand(Client.class, server.address().toString());
    Process client = new ProcessBuilder(command).start();
    try {
      assertThat(client.inputReader().readLine()).isEqualTo("connected over rdma");
      await().atMost(PATIENCE).until(() -> service.open.get() == 2);
    } finally {
      client.destroyForcibly().waitFor();
    }
    await().atMost(PATIENCE).until(() -> service.open.get() == 1);
  }

  @Test
  void aHostThatFallsSilentIsNoticedAndAnIdleOneIsKept() throws Exception {
    stop();
    Settings impatient = settings().with(ClientSettings.TIMEOUT, Duration.ofSeconds(1));
    server = Server.start(Role.NAMENODE, impatient, 0, service);
    connection = connect(settings());
    try (Connection silent = connect(settings())) {
      await().atMost(PATIENCE).until(() -> service.open.get() == 2);
      endpointOf(silent).getIdPriv().destroyQP(); // as after a power cut, nobody says goodbye
      await().atMost(Duration.ofMinutes(2)).until(() -> service.open.get() == 1);
    }
    assertEchoes(connection, random(1, 10));
  }

  @Test
  void listensOnEveryDeviceButNeverForLoopback() throws Exception {
    stop();
    server =
        Server.start(Role.NAMENODE, settings().with(ServerSettings.BIND, "127.0.0.1"), 0, service);
    assertThatThrownBy(() -> connect(settings()))
        .hasMessageContaining("no RDMA device has the address 127.0.0.1");
    server.close();

    Settings everywhere =
        settings().with(ServerSettings.BIND, "0.0.0.0").with(ServerSettings.ADVERTISE, "127.0.0.1");
    server = Server.start(Role.NAMENODE, everywhere, 0, service);
    connection = connect(settings());
    assertEchoes(connection, random(1, 10));
  }

  @Test
  void tooLittleLockedMemoryIsExplained() throws IOException {
    List<String> command = Fabric.javaCommand(Client.class, server.address().toString());
    assertThat(Fabric.outputOf(Fabric.withLockedMemory(64 << 10, command)))
        .contains("`ulimit -l` allows 64 KiB", "160 KiB more was needed")
        .hasLineCount(1);
  }

  @Test
  void cyclesLeaveNothingBehind() throws Exception {
    await().atMost(PATIENCE).until(() -> service.open.get() == 1);
    RdmaOffer gone;
    try (Server other = Server.start(Role.NAMENODE, settings(), 0, new EchoService())) {
      gone = offerOf(other);
    }
    Footprint before = Footprint.now();
    for (int i = 0; i < 30; i++) {
      try (Connection brief = connect(settings())) {
        assertEchoes(brief, random(i, 10));
      }
      assertThatThrownBy(() -> RdmaPipe.connect(Fabric.host(), gone, connection.deadlineNs()))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("refused");
    }
    Server.start(Role.NAMENODE, settings(), 0, new EchoService()).close();
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(Footprint.now()).isEqualTo(before));
  }

  private RdmaPipe dial() throws IOException {
    return RdmaPipe.connect(Fabric.host(), offerOf(server), connection.deadlineNs());
  }

  private static RdmaOffer offerOf(Server server) throws IOException {
    Welcome.Offer offer =
        server.offers().stream()
            .filter(o -> o.kind() == TransportKind.RDMA)
            .findAny()
            .orElseThrow();
    return RdmaOffer.read(new WireReader(offer.details()));
  }

  /** Connects, and then waits for its input to end. */
  static final class Client {
    public static void main(String[] arguments) {
      try {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        Route route =
            new Connector(Fabric.settings())
                .connect(Address.parse(arguments[0]), Role.NAMENODE, deadlineNs);
        System.out.println("connected over " + route.kind());
        System.in.readAllBytes();
      } catch (IOException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
