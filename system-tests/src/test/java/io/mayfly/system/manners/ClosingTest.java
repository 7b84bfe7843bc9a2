package io.mayfly.system.manners;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Waiting.inParallel;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.error.ClosedException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.OnEachPathAndBackend;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;

/** A client that is closed while other threads use it, and with it its mappings and buffers. */
class ClosingTest extends WithStore {
  private static final int USERS = 4;

  private final byte[] bytes = random(1, MIB);

  @OnEachPathAndBackend
  void callsInProgressEndAsClosedAndLeakNothing(TransportKind path, Backend backend)
      throws Exception {
    store.startNamenode().startDatanode(backend, 32 * MIB);
    store.connect(path).writeFile("/f", bytes);
    for (int round = 0; round < 15; round++) {
      Mayfly client = store.connect(path);
      CountDownLatch busy = new CountDownLatch(USERS + round);
      inParallel(
          USERS + 1,
          thread -> {
            if (thread == USERS) {
              busy.await();
              client.close();
              return;
            }
            Throwable end =
                catchThrowable(
                    () -> {
                      while (true) {
                        use(client, thread);
                        busy.countDown();
                      }
                    });
            assertThat(end instanceof CompletionException ? end.getCause() : end)
                .isInstanceOf(ClosedException.class);
          });
    }
    store.emptyAndCheckForLeaks();
  }

  private void use(Mayfly client, int how) throws IOException {
    switch (how) {
      case 0 -> assertContent(client, "/f", bytes);
      case 1 -> client.writeFileAsync("/async", wrap(bytes), defaults().replace()).join();
      case 2 -> {
        try (NodeReader in = client.read("/f")) {
          assertBytes(in.readNBytes(MIB), bytes);
          in.view(0, MIB).close();
        }
      }
      default -> {
        try (NodeOutputStream out = client.createFile("/stream", defaults().replace())) {
          for (int at = 0; at < MIB; at += KIB) {
            out.write(bytes, at, KIB);
          }
        }
      }
    }
  }
}
