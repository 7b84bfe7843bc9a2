package io.mayfly.transport.internal.shm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.error.BadSettingException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.EchoService;
import io.mayfly.transport.internal.TransportContract;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShmTransportTest extends TransportContract {
  @TempDir Path shm;

  @Override
  protected TransportKind kind() {
    return TransportKind.SHM;
  }

  @Override
  protected Settings settings() throws Exception {
    return super.settings().with(ServerSettings.SHM_DIR, shm.toString());
  }

  private List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  @Test
  void theServerSeesTheEndOnlyWhenTheClientHasLetGo() throws Exception {
    connection.retain();
    connection.call(EchoService.HANG_UP, Message.EMPTY, connection.deadlineNs());
    await()
        .until(
            () -> {
              connection.drain();
              return !connection.isOpen();
            });
    await().during(Duration.ofMillis(300)).until(() -> service.open.get() == 1);
    connection.release();
    await().until(() -> service.open.get() == 0);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void scribblingOnARingCostsOnlyThatConnection(long seed) throws Exception {
    Path folder = list(shm).get(0);
    try (SocketChannel socket =
        SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve(ShmListener.SOCKET_NAME)))) {
      ByteBuffer number = ByteBuffer.allocate(Long.BYTES);
      socket.read(number);
      ByteBuffer memory = SharedFiles.map(folder.resolve(ShmListener.ringName(number.getLong(0))));
      memory.put(0, random(seed, memory.capacity()));
      socket.write(ByteBuffer.allocate(1));
      await().until(() -> !new Doorbell(socket).drain());
    }
    assertEchoes(connection, random(1, 10));
  }

  @Test
  void theFolderIsPrivateAndGoesWithTheServer() throws Exception {
    Path folder = list(shm).get(0);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
        .isEqualTo("rwx------");
    server.close();
    assertThat(list(shm)).isEmpty();
  }

  @Test
  void aConfiguredGroupMayEnter() throws Exception {
    GroupPrincipal group =
        Files.readAttributes(shm, java.nio.file.attribute.PosixFileAttributes.class).group();
    try (ShmFolder folder =
        ShmFolder.create(shm, settings().with(ServerSettings.SHM_GROUP, group.getName()))) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.path())))
          .isEqualTo("rwxr-x---");
      assertThat(
              PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.createFile("f"))))
          .isEqualTo("rw-rw----");
    }
    assertThatThrownBy(
            () -> ShmFolder.create(shm, settings().with(ServerSettings.SHM_GROUP, "no such group")))
        .isInstanceOf(BadSettingException.class);
  }

  @Test
  void onlyAbandonedFoldersAreReclaimed() throws Exception {
    Path live = list(shm).get(0);
    Path abandoned = Files.createDirectory(shm.resolve("mayfly-1-ab-cd"));
    Files.createFile(abandoned.resolve("lock"));
    Files.createFile(abandoned.resolve("region-0"));
    Path foreign = Files.createDirectory(shm.resolve("mayfly-notes"));
    Files.createFile(foreign.resolve("lock"));
    ShmFolder.reclaim(shm);
    assertThat(list(shm)).containsExactlyInAnyOrder(live, foreign);
  }
}
