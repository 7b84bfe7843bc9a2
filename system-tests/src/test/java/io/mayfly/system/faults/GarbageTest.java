package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.Mayfly;
import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.wire.ErrorCode;
import io.mayfly.core.internal.wire.Frame;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Waiting;
import io.mayfly.testing.WithStore;
import io.mayfly.transport.internal.Hello;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Bytes that are not the protocol, on every server's port. */
class GarbageTest extends WithStore {
  private static final byte[] HELLO = Frames.hello(Hello.VERSION);

  private final List<Address> servers = new ArrayList<>();
  private Mayfly client;

  @BeforeEach
  void startServersThatHoldData() throws IOException {
    servers.add(Address.parse(store.startNamenode().address()));
    servers.add(store.startDatanode(Backend.DRAM, MIB).address());
    servers.add(store.startDatanode(Backend.FLASH_FILE, 2 * MIB).address());
    client = store.connect(TransportKind.TCP);
    client.writeFile("/f", random(1, 2 * MIB));
  }

  @AfterEach
  void theStoreIsUnharmed() throws IOException {
    assertContent(client, "/f", random(1, 2 * MIB));
    assertContent(store.connect(TransportKind.TCP), "/f", random(1, 2 * MIB));
    store.emptyAndCheckForLeaks();
  }

  @Test
  void garbageIsRefusedAndItsConnectionClosed() throws IOException {
    for (Address server : servers) {
      for (byte[] garbage :
          List.of(
              random(1, 100),
              new byte[100],
              "GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.UTF_8),
              Frames.header(-1, -1, 1, 1))) {
        try (Socket socket = send(server, garbage)) {
          assertThat(errorIn(Frames.read(socket.getInputStream())))
              .isEqualTo(ErrorCode.PROTOCOL_VIOLATION);
          assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
      }
    }
  }

  @Test
  void anotherVersionIsToldWhatToDo() throws IOException {
    for (Address server : servers) {
      try (Socket socket = send(server, Frames.hello(Hello.VERSION + 1))) {
        byte[] reply = Frames.read(socket.getInputStream());
        assertThat(errorIn(reply)).isEqualTo(ErrorCode.PROTOCOL_VIOLATION);
        assertThat(new String(reply, StandardCharsets.UTF_8))
            .contains("version " + (Hello.VERSION + 1), "same release");
      }
    }
  }

  @Test
  void aFramePastTheLimitIsRefusedFromItsHeader() throws IOException {
    for (Address server : servers) {
      try (Socket socket =
          send(
              server,
              concat(HELLO, Frames.header(Limits.MAX_BODY_BYTES + 1, 0, 2, Op.GET.code())))) {
        assertThat(Frames.field(Frames.read(socket.getInputStream()), Frame.CODE_AT))
            .isEqualTo(Frame.OK);
        assertThat(errorIn(Frames.read(socket.getInputStream())))
            .isEqualTo(ErrorCode.LIMIT_EXCEEDED);
      }
    }
  }

  @Test
  void truncatedFramesHoldUpNobodyWhetherOrNotTheyEnd() throws IOException {
    byte[] whole = concat(HELLO, Frames.header(20, 100, 2, Op.WRITE.code()), new byte[120]);
    for (Address server : servers) {
      for (int length :
          new int[] {0, 3, 20, HELLO.length + 5, HELLO.length + 20, whole.length - 1}) {
        send(server, slice(whole, 0, length)).close();
        store.own(send(server, slice(whole, 0, length)));
      }
    }
  }

  @Test
  void aRequestWithAShortOrRandomBodyGetsAnError() throws IOException {
    for (Address server : servers) {
      for (Op op : Op.values()) {
        byte[] body = random(op.code(), 3);
        try (Socket socket =
            send(server, concat(HELLO, Frames.header(body.length, 0, 2, op.code()), body))) {
          Frames.read(socket.getInputStream());
          assertThat(errorIn(Frames.read(socket.getInputStream())))
              .as("%s", op)
              .isIn(ErrorCode.PROTOCOL_VIOLATION, ErrorCode.BAD_REQUEST);
        }
      }
    }
  }

  private static ErrorCode errorIn(byte[] reply) {
    return ErrorCode.ofStatus(Frames.field(reply, Frame.CODE_AT));
  }

  private static Socket send(Address server, byte[] bytes) throws IOException {
    Socket socket = new Socket(server.host(), server.port());
    socket.setSoTimeout((int) Waiting.PATIENCE.toMillis());
    socket.getOutputStream().write(bytes);
    return socket;
  }
}
