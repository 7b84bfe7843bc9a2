package io.mayfly.transport.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.error.DeadlineExceededException;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.EchoService;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.server.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectorTest {
  private static Route connect(Address address, String transport, Role role) throws IOException {
    Settings settings = Settings.DEFAULTS.with(ClientSettings.TRANSPORT, transport);
    return new Connector(settings)
        .connect(address, role, System.nanoTime() + TimeUnit.SECONDS.toNanos(2));
  }

  @Test
  void autoTakesSharedMemoryOnOneHost() throws Exception {
    try (Server server = Server.start(Role.NAMENODE, Settings.DEFAULTS, 0, new EchoService())) {
      Route route = connect(server.address(), "auto", Role.NAMENODE);
      route.connection().close();
      assertThat(route.kind()).isEqualTo(TransportKind.SHM);
      assertThat(route.reason()).startsWith("same host");
    }
  }

  @Test
  void autoFallsBackAndSaysWhyButAForcedPathDoesNot(@TempDir Path dir) throws Exception {
    Settings noShm =
        Settings.DEFAULTS.with(
            ServerSettings.SHM_DIR, Files.createFile(dir.resolve("file")).toString());
    try (Server server = Server.start(Role.NAMENODE, noShm, 0, new EchoService())) {
      Route route = connect(server.address(), "auto", Role.NAMENODE);
      route.connection().close();
      assertThat(route.kind()).isEqualTo(TransportKind.TCP);
      assertThat(route.reason()).contains("no shm", "mayfly.shm.dir", "no rdma");
      for (String forced : List.of("shm", "rdma")) {
        assertThatThrownBy(() -> connect(server.address(), forced, Role.NAMENODE))
            .isInstanceOf(UnavailableException.class)
            .hasMessageContainingAll(forced, "mayfly.transport");
      }
    }
  }

  @Test
  void theWrongKindOfServerIsNamed() throws Exception {
    try (Server server = Server.start(Role.DATANODE, Settings.DEFAULTS, 0, new EchoService())) {
      assertThatThrownBy(() -> connect(server.address(), "tcp", Role.NAMENODE))
          .hasMessageContaining("is a datanode, not a namenode");
    }
  }

  @Test
  void noServerASilentOneAndAForeignOneAreEachNamed() throws Exception {
    Address address;
    try (ServerSocket socket = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      address = new Address("127.0.0.1", socket.getLocalPort());
      Thread foreign =
          Threads.start(
              "foreign",
              () -> {
                try (Socket client = socket.accept()) {
                  client
                      .getOutputStream()
                      .write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(StandardCharsets.UTF_8));
                  client.getInputStream().readAllBytes();
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      assertThatThrownBy(() -> connect(address, "auto", Role.NAMENODE))
          .isInstanceOf(ProtocolViolationException.class)
          .hasMessageContainingAll(address.toString(), "protocol");
      foreign.join();
      assertThatThrownBy(() -> connect(address, "auto", Role.NAMENODE))
          .isInstanceOf(DeadlineExceededException.class)
          .hasMessageContaining(address.toString());
    }
    assertThatThrownBy(() -> connect(address, "auto", Role.NAMENODE))
        .isExactlyInstanceOf(UnavailableException.class)
        .hasMessageContainingAll(address.toString(), "mayfly up");
  }
}
