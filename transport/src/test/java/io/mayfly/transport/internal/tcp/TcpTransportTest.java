package io.mayfly.transport.internal.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.wire.Frame;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.EchoService;
import io.mayfly.transport.internal.Hello;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.TransportContract;
import io.mayfly.transport.internal.server.Server;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class TcpTransportTest extends TransportContract {
  @Override
  protected TransportKind kind() {
    return TransportKind.TCP;
  }

  private static byte[] hello(int version) {
    WireWriter frame = Frame.begin(new WireWriter()).put(new Hello(version));
    Frame.finish(frame, 0, 1, Op.HELLO.code());
    return frame.toByteArray();
  }

  private String answerTo(byte[] bytes) throws IOException {
    try (Socket socket = new Socket(server.address().host(), server.address().port())) {
      socket.getOutputStream().write(bytes);
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
    }
  }

  @Test
  void anotherProtocolVersionIsToldBothVersions() throws Exception {
    assertThat(answerTo(hello(99))).contains("version 99", "version " + Hello.VERSION);
  }

  @Test
  void anotherProtocolIsToldSo() throws Exception {
    assertThat(answerTo(random(5, 600))).contains("this is a Mayfly server");
    assertEchoes(connection, new byte[1]);
  }

  @Test
  void aTruncatedFrameIsForgottenWithItsConnection() throws Exception {
    try (Socket socket = new Socket(server.address().host(), server.address().port())) {
      for (byte b : hello(Hello.VERSION)) {
        socket.getOutputStream().write(b);
      }
      socket
          .getOutputStream()
          .write(
              new WireWriter()
                  .putInt(1000)
                  .putInt(1000)
                  .putInt(2)
                  .putInt(EchoService.ECHO.code())
                  .putInt(5)
                  .toByteArray());
      await().until(() -> service.open.get() == 2);
    }
    await().until(() -> service.open.get() == 1);
    assertEchoes(connection, new byte[1]);
  }

  @Test
  void aPortInUseIsNamed() {
    assertThatThrownBy(
            () -> Server.start(Role.NAMENODE, settings(), server.address().port(), service))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContainingAll(server.address().toString(), "in use");
  }

  @Test
  void connectionsPastTheLimitAreRefused() throws Exception {
    stop();
    server =
        Server.start(Role.NAMENODE, settings().with(ServerSettings.CONNECTIONS, 1), 0, service);
    connection = connect(settings());
    assertThatThrownBy(() -> connect(settings()))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("mayfly.server.connections");
    assertEchoes(connection, new byte[1]);
  }
}
