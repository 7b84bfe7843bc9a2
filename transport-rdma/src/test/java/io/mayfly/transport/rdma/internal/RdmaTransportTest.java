package io.mayfly.transport.rdma.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.EchoService;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.Transports;
import io.mayfly.transport.internal.client.Connector;
import io.mayfly.transport.internal.server.Server;
import io.mayfly.transport.rdma.internal.verbs.RdmaProbe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RdmaTransportTest {
  @Test
  void isFoundAsAService() throws IOException {
    assertThat(Transports.find(TransportKind.RDMA)).isInstanceOf(RdmaTransport.class);
  }

  @Test
  void aServerThatCannotOfferItSaysWhy(@TempDir Path shm) throws IOException {
    String reason = RdmaProbe.whyUnavailable().orElse("no RDMA device has the address 127.0.0.1");
    Settings settings =
        Settings.DEFAULTS
            .with(ServerSettings.SHM_DIR, shm.toString())
            .with(ClientSettings.TRANSPORT, "rdma");
    try (Server server = Server.start(Role.NAMENODE, settings, 0, new EchoService())) {
      long deadlineNs = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
      assertThatThrownBy(
              () -> new Connector(settings).connect(server.address(), Role.NAMENODE, deadlineNs))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining(reason);
    }
  }
}
