package io.mayfly.system.faults;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.Owner;
import io.mayfly.error.StoreFullException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Child;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Views and owners whose clients stop renewing. */
class LeaseTest extends WithStore {
  @Test
  void aViewHoldsItsSpacePastItsLeaseUntilItsProcessIsGone() throws Exception {
    store.set("mayfly.lease", "4s").startNamenode().startDatanode(Backend.DRAM, MIB);
    Mayfly client = store.connect(TransportKind.SHM);
    client.writeFile("/f", random(1, MIB));
    String hash = "" + Arrays.hashCode(random(1, MIB));
    Child viewer = store.spawnClient(TransportKind.SHM, List.of(), ViewerProgram.class);
    assertThat(viewer.awaitLine("sees")).isEqualTo(hash);
    int clients = client.status().clientCount();
    client.remove("/f");

    viewer.pause();
    eventually(() -> assertThat(client.status().clientCount()).isLessThan(clients));
    viewer.resume();
    eventually(() -> assertThat(client.status().clientCount()).isEqualTo(clients));
    assertThrows(StoreFullException.class, () -> client.writeFile("/g", new byte[5000]));
    viewer.proceed();
    assertThat(viewer.awaitLine("sees")).isEqualTo(hash);

    viewer.kill();
    store.awaitUsedBytes(0);
    client.writeFile("/g", new byte[MIB]);
  }

  @Test
  void anOwnerLastsWhileItsClientRenewsIt() throws IOException {
    Mayfly staying = store.startNamenode().connect(TransportKind.SHM);
    Mayfly leaving = store.connect(TransportKind.TCP);
    Owner renewed = staying.openOwner(Duration.ofSeconds(4));
    Owner abandoned = leaving.openOwner(Duration.ofSeconds(5));
    leaving.createBag("/renewed", defaults().owner(renewed.id()));
    staying.createBag("/abandoned", defaults().owner(abandoned.id()));
    leaving.close();
    eventually(() -> assertThat(staying.lookup("/abandoned")).isEmpty());
    assertThat(staying.lookup("/renewed")).isPresent();
    assertThat(renewed.hasEnded()).isFalse();
  }
}
