package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Guest.scaled;
import static io.mayfly.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import io.mayfly.Owner;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.OnEachPathAndBackend;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.time.Duration;

/** A namenode that restarts, empty. */
class RestartTest extends WithStore {
  @OnEachPathAndBackend
  void clientsAndDatanodesCarryOnByThemselves(TransportKind path, Backend backend)
      throws IOException {
    // After a restart, a target waits out one lease.
    store.set("mayfly.lease", scaled(30, 8) + "s").startNamenode().startDatanode(backend, MIB);
    Mayfly client = store.connect(path);
    byte[] old = random(1, 200_000);
    long oldVersion = client.writeFile("/f", old);
    Owner owner = client.openOwner(Duration.ofMinutes(5));
    NodeReader in = client.read("/f");
    NodeView view = in.view(0, old.length);
    NodeOutputStream out = client.createFile("/open");
    out.write(old);

    store.restartNamenode();
    client.createDirectory("/first");
    assertThat(client.lookup("/f")).isEmpty();
    eventually(() -> assertThat(client.status().datanodes()).hasSize(1));
    assertThat(client.writeFile("/f", random(2, MIB))).isNotEqualTo(oldVersion);

    assertThrows(
        LeaseExpiredException.class,
        () -> {
          out.write(old);
          out.close();
        });
    assertThrows(DataDeletedException.class, in::read);
    assertBytes(contentOf(view), old);
    view.close();
    in.close();
    assertThat(owner.hasEnded()).isTrue();
    assertContent(client, "/f", random(2, MIB));
    assertThat(client.transport().kind()).isEqualTo(path);
    store.emptyAndCheckForLeaks();
  }
}
