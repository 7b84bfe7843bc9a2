package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.random;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Batch;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeStatus;
import io.mayfly.StoreStatus;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.NotEmptyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import io.mayfly.error.WrongTypeException;
import io.mayfly.model.NodeType;
import io.mayfly.model.StorageClassStatus;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The five node types and their rules, versions and attributes. */
interface NamespaceContract extends Fixture {
  @Test
  default void eachContainerHoldsOnlyItsOwnTypes() throws IOException {
    client().createDirectory("/DIRECTORY");
    client().createTable("/TABLE").put("key", new byte[1]);
    client().createBag("/BAG");
    given("/FILE", 1);
    Map<String, Set<NodeType>> allowed =
        Map.of(
            "/DIRECTORY",
            Set.of(NodeType.FILE, NodeType.DIRECTORY, NodeType.TABLE, NodeType.BAG),
            "/TABLE",
            Set.of(NodeType.KEY_VALUE),
            "/BAG",
            Set.of(NodeType.FILE),
            "/FILE",
            Set.of(),
            "/TABLE/key",
            Set.of());
    for (String parent : allowed.keySet()) {
      for (NodeType type : NodeType.values()) {
        String child = parent + "/" + type;
        if (allowed.get(parent).contains(type)) {
          create(child, type);
          assertThat(client().stat(child).type()).isEqualTo(type);
        } else {
          assertThrows(WrongParentException.class, () -> create(child, type), child);
          assertThat(client().lookup(child)).isEmpty();
        }
      }
    }
  }

  @Test
  default void theFirstToCreateANameWins() throws IOException {
    Set<NodeType> types = EnumSet.complementOf(EnumSet.of(NodeType.KEY_VALUE));
    for (NodeType first : types) {
      long version = create("/" + first, first);
      for (NodeType second : types) {
        assertThrows(AlreadyExistsException.class, () -> create("/" + first, second));
      }
      assertThrows(AlreadyExistsException.class, () -> client().createFile("/" + first));
      assertThat(client().stat("/" + first).version()).isEqualTo(version);
    }
  }

  @Test
  default void optionsReplaceAFileOrKeepAContainer() throws IOException {
    client().createBag("/bag");
    given("/bag/f", 10_000);
    client().createBag("/bag", defaults().keepExisting());
    byte[] next = random(1, 20_000);
    client().writeFile("/bag/f", wrap(next), defaults().replace());
    assertContent(client(), "/bag/f", next);
    assertThrows(
        AlreadyExistsException.class,
        () -> client().createTable("/bag", defaults().keepExisting()));
    assertThrows(
        AlreadyExistsException.class, () -> client().createFile("/bag", defaults().replace()));
    assertThrows(BadRequestException.class, () -> client().createBag("/bag", defaults().replace()));
    assertThrows(
        BadRequestException.class, () -> client().createFile("/f", defaults().keepExisting()));
    assertThrows(
        BadRequestException.class, () -> client().createBag("/b", defaults().nonEnumerable()));
  }

  @Test
  default void onlyContainersMakeTheirParentsUnasked() throws IOException {
    assertThrows(NotFoundException.class, () -> given("/no/small", 1));
    assertThrows(NotFoundException.class, () -> given("/no/large", 100_000));
    assertThrows(NotFoundException.class, () -> client().createFile("/no/stream"));
    assertThrows(
        NotFoundException.class,
        () -> client().createBag("/no/bag", defaults().makeParents(false)));
    assertThat(names("/")).isEmpty();
    client().createTable("/a/b/table");
    client().writeFile("/c/d/file", wrap(new byte[100_000]), defaults().makeParents(true));
    assertThat(client().stat("/a/b").type()).isEqualTo(NodeType.DIRECTORY);
    assertThat(names("/c/d")).containsExactly("file");
  }

  @Test
  default void callsRefuseAMissingNodeOrOneOfTheWrongType() throws IOException {
    client().createDirectory("/dir");
    given("/file", 1);
    Map.of("/dir", WrongTypeException.class, "/none", NotFoundException.class)
        .forEach(
            (node, error) -> {
              assertThat(assertThrows(error, () -> client().read(node))).hasMessageContaining(node);
              assertThrows(error, () -> client().append(node));
              assertThrows(error, () -> client().update(node, 0, wrap(new byte[1])));
              assertThrows(error, () -> client().truncate(node, 0));
              assertThrows(error, () -> client().bag(node).read());
            });
    assertThrows(WrongTypeException.class, () -> client().list("/file"));
    assertThrows(NotFoundException.class, () -> client().list("/none"));
    assertThrows(NotFoundException.class, () -> client().stat("/none"));
    assertThrows(NotFoundException.class, () -> client().remove("/none"));
  }

  @Test
  default void onlyARecursiveRemoveTakesChildren() throws IOException {
    client().createTable("/top/table").put("key", new byte[10_000]);
    given("/top/file", 100);
    assertThrows(NotEmptyException.class, () -> client().remove("/top"));
    assertThrows(BadRequestException.class, () -> client().removeRecursively("/"));
    client().remove("/top/file");
    assertThat(names("/top")).containsExactly("table");
    client().removeRecursively("/top");
    assertThat(client().lookup("/top/table/key")).isEmpty();
  }

  @Test
  default void aMoveKeepsTheSubtreeAndItsVersions() throws IOException {
    client().createDirectory("/from/inner");
    byte[] bytes = given("/from/inner/file", 10_000);
    long version = client().stat("/from/inner/file").version();
    client().createTable("/table");
    assertThrows(BadRequestException.class, () -> client().move("/from", "/from/inner/self"));
    assertThrows(AlreadyExistsException.class, () -> client().move("/from", "/table"));
    assertThrows(
        WrongParentException.class, () -> client().move("/from/inner/file", "/table/file"));
    assertThrows(NotFoundException.class, () -> client().move("/from", "/no/to"));
    assertThrows(NotFoundException.class, () -> client().move("/none", "/to"));
    client().move("/from", "/to");
    client().move("/to/inner/file", "/to/file");
    assertThat(names("/")).containsExactly("table", "to");
    assertThat(client().stat("/to/file").version()).isEqualTo(version);
    assertContent(client(), "/to/file", bytes);
  }

  @Test
  default void noVersionIsUsedTwice() throws IOException {
    List<Long> versions = new ArrayList<>();
    versions.add(client().writeFile("/f", new byte[10]));
    assertThat(client().stat("/f").version()).isEqualTo(versions.get(0));
    versions.add(client().update("/f", 5, wrap(new byte[10])));
    assertThat(client().stat("/f").version()).isEqualTo(versions.get(1));
    client().truncate("/f", 3);
    versions.add(client().stat("/f").version());
    try (NodeOutputStream out = client().append("/f")) {
      out.write(1);
    }
    versions.add(client().stat("/f").version());
    versions.addAll(client().batch().setAttributes("/f", Map.of("a", "b"), Set.of()).commit());
    client().remove("/f");
    versions.add(client().writeFile("/f", new byte[10]));
    assertThat(versions).doesNotHaveDuplicates().allMatch(version -> version > 0);
  }

  @Test
  default void childrenInheritTheAttributesOfTheirTime() throws IOException {
    client().createDirectory("/d", defaults().attribute("job", "7").attribute("é", "数"));
    client().writeFile("/d/early", wrap(new byte[1]), defaults().attribute("job", "8"));
    client().batch().setAttributes("/d", Map.of("new", "yes"), Set.of("é")).commit();
    client().createTable("/d/made/late").put("key", new byte[10_000]);
    assertThat(client().stat("/d/early").attributes()).isEqualTo(Map.of("job", "8", "é", "数"));
    assertThat(client().stat("/d/made/late/key").attributes())
        .isEqualTo(Map.of("job", "7", "new", "yes"));
  }

  @Test
  default void statusDescribesNodesAndTheStore() throws IOException {
    Instant before = Instant.now().minusSeconds(60);
    client().createDirectory("/d");
    given("/d/stored", 10_000);
    given("/d/inline", 100);
    NodeStatus file = client().stat("/d//stored/");
    assertThat(List.of(file.path(), file.name())).containsExactly("/d/stored", "stored");
    assertThat(file.length()).isEqualTo(10_000);
    assertThat(file.modified()).isBetween(before, Instant.now().plusSeconds(60));
    assertThat(file.expires()).isEmpty();
    assertThat(file.ownerId()).isEmpty();
    assertThat(client().stat("/d").childCount()).isEqualTo(2);
    assertThat(client().stat("/").name()).isEmpty();
    StoreStatus status = client().status();
    assertThat(status.nodeCount()).isEqualTo(3);
    assertThat(status.inlineBytes()).isEqualTo(100);
    assertThat(status.classes())
        .extracting(StorageClassStatus::name)
        .containsExactly("dram", "flash");
    assertThat(store().usedBytes(backend().storageClass())).isEqualTo(12 * KIB);
  }

  private long create(String node, NodeType type) throws IOException {
    Batch batch = client().batch();
    switch (type) {
      case FILE -> batch.writeFile(node, wrap(new byte[10_000]), defaults());
      case KEY_VALUE -> batch.put(node, wrap(new byte[10_000]), defaults());
      case DIRECTORY -> batch.createDirectory(node, defaults());
      case TABLE -> batch.createTable(node, defaults());
      case BAG -> batch.createBag(node, defaults());
    }
    return batch.commit().get(0);
  }
}
