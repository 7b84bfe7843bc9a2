package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Waiting.assertFailsWith;
import static io.mayfly.testing.Waiting.eventually;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.Owner;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ClosedException;
import io.mayfly.error.LeaseExpiredException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Nodes that go by themselves, and clients that close. */
interface LifetimeContract extends Fixture {
  @Test
  default void aTimeToLiveRemovesANodeWithItsChildren() throws IOException {
    client().createDirectory("/lasting", defaults().timeToLive(Duration.ofDays(1)));
    client()
        .batch()
        .createBag("/brief", defaults().timeToLive(Duration.ofMillis(100)))
        .writeFile("/brief/f", wrap(new byte[10_000]), defaults())
        .commit();
    eventually(() -> assertThat(names("/")).containsExactly("lasting"));
    store().awaitUsedBytes(0);
    assertThat(client().stat("/lasting").expires().orElseThrow())
        .isAfter(Instant.now().plus(Duration.ofHours(23)));
    for (Duration bad :
        List.of(Duration.ZERO, Duration.ofSeconds(-1), Duration.ofSeconds(Long.MAX_VALUE))) {
      assertThrows(
          BadRequestException.class, () -> client().createBag("/bad", defaults().timeToLive(bad)));
    }
  }

  @Test
  default void closingAnOwnerRemovesItsNodes() throws IOException {
    given("/free", 1);
    Owner owner = client().openOwner(Duration.ofMinutes(5));
    CreateOptions owned = defaults().owner(owner.id());
    client().createTable("/owned", owned).put("key", new byte[10_000]);
    assertThat(client().stat("/owned").ownerId()).hasValue(owner.id());
    assertThat(owner.hasEnded()).isFalse();
    owner.close();
    owner.close();
    assertThat(owner.hasEnded()).isTrue();
    eventually(() -> assertThat(names("/")).containsExactly("free"));
    assertThrows(LeaseExpiredException.class, () -> client().createBag("/late", owned));
    assertThrows(BadRequestException.class, () -> client().openOwner(Duration.ofMillis(999)));
  }

  @Test
  default void aClosedClientKeepsWhatItFlushedAndRefusesCalls() throws IOException {
    Mayfly leaving = store().connect(path());
    byte[] bytes = given("/file", 100_000);
    NodeReader in = leaving.read("/file");
    NodeOutputStream out = leaving.createFile("/open");
    out.write(bytes);
    out.flush();
    out.write(bytes);
    leaving.close();
    leaving.close();
    assertThrows(ClosedException.class, () -> leaving.stat("/"));
    assertThrows(ClosedException.class, () -> leaving.writeFile("/late", bytes));
    assertThrows(ClosedException.class, in::read);
    assertThrows(ClosedException.class, out::close);
    assertFailsWith(ClosedException.class, leaving.statAsync("/"));
    assertFailsWith(ClosedException.class, leaving.appendAsync("/file"));
    in.close();
    out.abort();
    eventually(() -> assertThat(client().stat("/open").isBeingWritten()).isFalse());
    assertContent(client(), "/open", bytes);
  }
}
