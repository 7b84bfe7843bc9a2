package io.mayfly.system.faults;

import static io.mayfly.testing.Waiting.inParallel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.error.BadSettingException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.namenode.Namenode;
import io.mayfly.testing.Backend;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Connecting to the wrong thing, and starting where something else is, or was. */
class StartUpTest extends WithStore {
  @Test
  void noServerIsReportedWithItsAddressAndARemedy() throws IOException {
    // Bound but not listening, so the port is this test's and refuses connections.
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress("127.0.0.1", 0));
      String address = "127.0.0.1:" + reserved.getLocalPort();
      assertThatThrownBy(() -> Mayfly.connect(address))
          .isExactlyInstanceOf(UnavailableException.class)
          .hasMessageContainingAll(address, "mayfly up");
    }
  }

  @Test
  void anotherKindOfServerIsReported() throws Exception {
    try (ServerSocket web = listen()) {
      inParallel(
          2,
          side -> {
            if (side == 0) {
              store
                  .own(web.accept())
                  .getOutputStream()
                  .write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(StandardCharsets.UTF_8));
            } else {
              assertThrows(
                  ProtocolViolationException.class,
                  () -> Mayfly.connect("127.0.0.1:" + web.getLocalPort()));
            }
          });
    }
    String datanode = store.startNamenode().startDatanode(Backend.DRAM, MIB).address().uri();
    assertThatThrownBy(() -> Mayfly.connect(datanode))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("not a namenode");
  }

  @Test
  void badSettingsAndAPathThatIsNotOfferedAreReported() throws IOException {
    store.startNamenode();
    assertThrows(
        BadSettingException.class,
        () -> store.connect(TransportKind.TCP, Map.of("mayfly.timeuot", "1s")));
    assertThrows(
        BadSettingException.class,
        () -> store.connect(TransportKind.TCP, Map.of("mayfly.client.window", "1")));
    assertThatThrownBy(() -> store.connect(TransportKind.RDMA))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("mayfly.transport");
  }

  @Test
  void aPortInUseIsReportedAndHoldsNoMemory() throws IOException {
    store.startNamenode();
    try (ServerSocket taken = listen()) {
      String port = "" + taken.getLocalPort();
      assertThatThrownBy(() -> Namenode.start(store.settings(), taken.getLocalPort()))
          .isInstanceOf(MayflyException.class)
          .hasMessageContaining(port);
      assertThatThrownBy(
              () -> store.set("mayfly.datanode.port", port).startDatanode(Backend.DRAM, MIB))
          .isInstanceOf(MayflyException.class)
          .hasMessageContaining(port);
    }
    assertThat(store.filesOf(Backend.DRAM)).isEmpty();
  }

  @Test
  void theNextStartReclaimsAKilledDatanodesRegionsAndNoOthers() throws Exception {
    store.startNamenode().spawnDatanode(Backend.DRAM, MIB);
    List<Path> living = store.filesOf(Backend.DRAM);
    store.spawnDatanode(Backend.DRAM, MIB).kill();
    List<Path> dead =
        store.filesOf(Backend.DRAM).stream().filter(file -> !living.contains(file)).toList();
    store.startDatanode(Backend.DRAM, MIB);
    assertThat(store.filesOf(Backend.DRAM))
        .hasSize(2)
        .containsAll(living)
        .doesNotContainAnyElementsOf(dead);
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));
  }
}
