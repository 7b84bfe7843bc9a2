package io.mayfly.system.hadoop;

import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Bytes;
import io.mayfly.testing.WithStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a store of DRAM and flash, and a native client to check it with. */
abstract class WithPrograms extends WithStore {
  Mayfly client;

  @BeforeEach
  void startStore() throws IOException {
    store.startNamenode();
    store.startDatanode(Backend.DRAM, 32 * Bytes.MIB);
    store.startDatanode(Backend.FLASH_FILE, 128 * Bytes.MIB);
    client = store.connect(TransportKind.TCP);
  }

  @AfterEach
  void leakedNothing() throws IOException {
    store.emptyAndCheckForLeaks();
  }

  String run(Platform platform, String main, String... arguments) throws Exception {
    return platform.run(store.folder(), main, List.of(arguments));
  }

  String uri(String path) {
    return store.address() + path;
  }

  List<String> names(String path) throws IOException {
    return client.list(path).toList().stream().map(NodeStatus::name).toList();
  }

  String text(String path) throws IOException {
    return new String(Bytes.contentOf(client, path), StandardCharsets.UTF_8);
  }

  /** The bytes of a job's output files, in order. */
  byte[] parts(String directory) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (String name : names(directory)) {
      if (name.startsWith("part-")) {
        all.write(Bytes.contentOf(client, directory + "/" + name));
      }
    }
    return all.toByteArray();
  }
}
