package io.mayfly.system.placement;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.BlockLocation;
import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.StoreFullException;
import io.mayfly.model.DatanodeStatus;
import io.mayfly.model.TransportChoice;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Guest;
import io.mayfly.testing.OnEachPath;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Where a client's bytes end up. */
class PlacementTest extends WithStore {
  @OnEachPath
  void fillsDramThenFlashWithOneFileOverBoth(TransportKind path) throws IOException {
    Mayfly client = startBothClasses(path);
    client.writeFile("/first", random(1, MIB / 2));
    assertThat(classesOf(client, "/first")).containsExactly("dram");
    try (NodeOutputStream out = client.createFile("/both")) {
      out.write(random(2, 2 * MIB));
    }
    client.writeFile("/last", random(3, 5000));
    assertThat(classesOf(client, "/both")).containsExactly("dram", "flash");
    assertThat(classesOf(client, "/last")).containsExactly("flash");
    assertThat(store.usedBytes("dram")).isEqualTo(MIB);
    assertContent(client, "/both", random(2, 2 * MIB));
    try (NodeReader in = client.read("/both");
        NodeView view = in.view(1, MIB)) {
      assertBytes(contentOf(view), slice(random(2, 2 * MIB), 1, MIB));
      assertThat(view.isZeroCopy()).isFalse();
    }
    client.remove("/first");
    client.writeFile("/again", random(4, 5000));
    assertThat(classesOf(client, "/again")).containsExactly("dram");
    store.emptyAndCheckForLeaks();
  }

  @OnEachPath
  void aPreferredClassOverflowsAndAPinnedOneDoesNot(TransportKind path) throws IOException {
    Mayfly client = startBothClasses(path);
    client.createTable("/cold", defaults().preferClass("flash")).put("tiny", new byte[1]);
    client
        .batch()
        .createBag("/bag", defaults().pinToClass("flash"))
        .writeFile("/bag/f", wrap(new byte[10]), defaults())
        .commit();
    try (NodeOutputStream out = client.createFile("/bag/streamed")) {
      out.write(1);
    }
    client.update("/bag/f", 5, wrap(new byte[10]));
    for (String node : List.of("/cold/tiny", "/bag/f", "/bag/streamed")) {
      assertThat(classesOf(client, node)).as(node).containsExactly("flash");
    }
    assertThat(client.status().inlineBytes()).isZero();
    ByteBuffer large = wrap(new byte[2 * MIB]);
    assertThrows(
        StoreFullException.class,
        () -> client.writeFile("/hot", large, defaults().pinToClass("dram")));
    assertThrows(
        BadRequestException.class,
        () -> client.writeFile("/hot", large, defaults().preferClass("tape")));
    client.writeFile("/hot", large, defaults().preferClass("dram"));
    assertThat(classesOf(client, "/hot")).containsExactly("dram", "flash");
    store.emptyAndCheckForLeaks();
  }

  @OnEachPath
  void takesTurnsInsideAClassAndUsesADatanodeThatJoinsLater(TransportKind path) throws IOException {
    Mayfly client = store.startNamenode().connect(path);
    assertThrows(StoreFullException.class, () -> client.writeFile("/early", new byte[5000]));
    for (int i = 0; i < 3; i++) {
      store.startDatanode(Backend.DRAM, MIB);
    }
    for (int i = 0; i < 12; i++) {
      client.writeFile("/" + i, random(i, 8 * KIB));
    }
    assertThat(client.status().datanodes())
        .extracting(DatanodeStatus::usedBytes)
        .containsExactly(32L * KIB, 32L * KIB, 32L * KIB);
    store.startDatanode(Backend.DRAM, MIB);
    client.writeFile("/wide", random(-1, 3 * MIB + MIB / 2));
    assertThat(holders(client, "/wide", BlockLocation.Holder::datanodeId)).hasSize(4);
    assertContent(client, "/wide", random(-1, 3 * MIB + MIB / 2));
    store.emptyAndCheckForLeaks();
  }

  @OnEachPath
  void fillsAnyNumberOfClassesInTheirOrder(TransportKind path) throws IOException {
    store.set("mayfly.classes", "dram,slow,flash").startNamenode();
    store.startDatanode(Backend.FLASH_FILE, MIB);
    store.startDatanode(Backend.DRAM, MIB);
    store.set("mayfly.datanode.class", "slow").startDatanode(Backend.DRAM, MIB);
    Mayfly client = store.connect(path);
    client.writeFile("/f", random(1, 3 * MIB));
    assertThat(classesOf(client, "/f")).containsExactly("dram", "slow", "flash");
    assertContent(client, "/f", random(1, 3 * MIB));
    store.emptyAndCheckForLeaks();
  }

  @Test
  void aPreferredHostIsTriedFirst() throws IOException {
    store.set("mayfly.bind", "127.0.0.1").startNamenode().startDatanode(Backend.DRAM, 4 * MIB);
    String preferred =
        store.set("mayfly.bind", "127.0.0.2").startDatanode(Backend.DRAM, MIB).address().toString();
    Mayfly client = store.connect(TransportKind.TCP);
    client.createBag("/near", defaults().preferHost("127.0.0.2"));
    for (int i = 0; i < 4; i++) {
      client.writeFile("/near/" + i, new byte[MIB / 4]);
      assertThat(holders(client, "/near/" + i, BlockLocation.Holder::address))
          .containsExactly(preferred);
    }
    client.writeFile("/near/overflow", new byte[5000]);
    assertThat(holders(client, "/near/overflow", BlockLocation.Holder::address))
        .singleElement()
        .isNotEqualTo(preferred);
    store.emptyAndCheckForLeaks();
  }

  @Test
  void everyPathReadsWhatEveryOtherWrote() throws IOException {
    List<Mayfly> clients =
        new ArrayList<>(
            List.of(startBothClasses(TransportKind.TCP), store.connect(TransportKind.SHM)));
    if (Guest.isRunning()) {
      clients.add(store.connect(TransportKind.RDMA));
    }
    for (String storageClass : List.of("dram", "flash")) {
      String file = "/" + storageClass;
      clients.get(0).createFile(file, defaults().pinToClass(storageClass)).close();
      byte[] expected = new byte[0];
      for (Mayfly writer : clients) {
        byte[] more = random(expected.length, 150_001);
        try (NodeOutputStream out = writer.append(file)) {
          out.write(more);
        }
        expected = concat(expected, more);
        for (Mayfly reader : clients) {
          assertContent(reader, file, expected);
        }
      }
    }
    store.emptyAndCheckForLeaks();
  }

  @Test
  void autoTakesSharedMemoryOnOneHostAndSaysWhy() throws IOException {
    store.startNamenode().startDatanode(Backend.DRAM, MIB);
    Mayfly client = store.connect(TransportKind.TCP, Map.of("mayfly.transport", "auto"));
    for (TransportChoice choice :
        List.of(client.transport(), client.transport(client.status().datanodes().get(0)))) {
      assertThat(choice.kind()).isEqualTo(TransportKind.SHM);
      assertThat(choice.reason()).contains("same host");
    }
  }

  private Mayfly startBothClasses(TransportKind path) throws IOException {
    store.startNamenode().startDatanode(Guest.flash(), 8 * MIB);
    store.startDatanode(Backend.DRAM, MIB);
    return store.connect(path);
  }

  private static List<String> classesOf(Mayfly client, String node) throws IOException {
    return holders(client, node, BlockLocation.Holder::storageClass);
  }

  /** One fact about each holder, in the node's order, without repeats. */
  private static List<String> holders(
      Mayfly client, String node, Function<BlockLocation.Holder, String> fact) throws IOException {
    try (NodeReader in = client.read(node)) {
      return in.locations(0, in.length()).stream()
          .flatMap(block -> block.holders().stream())
          .map(fact)
          .distinct()
          .toList();
    }
  }
}
