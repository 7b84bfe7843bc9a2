package io.mayfly.namenode;

import static io.mayfly.namenode.rig.Changes.bytes;
import static io.mayfly.namenode.rig.Changes.create;
import static io.mayfly.namenode.rig.Changes.mortal;
import static io.mayfly.namenode.rig.Changes.remove;
import static io.mayfly.namenode.rig.Changes.spec;
import static io.mayfly.namenode.rig.Changes.table;
import static io.mayfly.namenode.rig.Rig.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.message.Body;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.Mutation.OpenWriter.Mode;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.rig.Rig;
import io.mayfly.namenode.rig.TestClient;
import io.mayfly.namenode.rig.TestWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReclaimTest {
  /** Several records' worth. */
  private static final int KEYS = 10_000;

  private final Rig rig = new Rig();
  private TestClient client;

  @BeforeEach
  void connect() throws Exception {
    rig.datanode("a", "dram", MIB);
    client = rig.client();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLargeSubtreeVanishesAtOnceAndTheReplyWaitsForItsSpace(boolean enumerable) throws Exception {
    fill("/d/a", table(enumerable), spec(NodeType.KEY_VALUE));
    TestWriter writer = client.open(Mode.CREATE, "/d/z").append(bytes(10));
    writer.publish(false);
    long contentId = client.lookup("/d/z").content().contentId();
    Message request = client.request(new Mutation.Commit(List.of(remove("/d"))));

    CompletableFuture<byte[]> reply = client.send(request);
    CompletableFuture<byte[]> retry = client.send(request);

    assertThat(rig.status().nodeCount()).isGreaterThan(KEYS / 2);
    assertThat(client.lookup("/d/a/1")).isNull();
    assertThatThrownBy(() -> client.connection.locate(contentId, 0))
        .isInstanceOf(DataDeletedException.class);
    assertThatThrownBy(() -> writer.publish(true)).isInstanceOf(NotFoundException.class);
    client.release(writer.handle, 0);
    while (rig.status().nodeCount() > 0) {
      assertThat(reply).isNotDone();
      assertThat(retry).isNotDone();
      rig.step();
    }
    rig.step();
    assertThat(reply.getNow(null)).isNotNull().isEqualTo(retry.getNow(null));
    assertThat(rig.usedBytes()).isZero();
    assertThat(rig.status().inlineBytes()).isZero();
  }

  @Test
  void aSmallRemoveDoesNotWaitForALargeOne() throws Exception {
    fill("/large", table(true), spec(NodeType.KEY_VALUE));
    client.writeFile("/small/f", bytes(10));
    CompletableFuture<byte[]> large =
        client.send(client.request(new Mutation.Commit(List.of(remove("/large")))));

    client.commit(remove("/small"));

    assertThat(large).isNotDone();
    assertThat(rig.usedBytes()).isZero();
  }

  @Test
  void closingAnOwnerOfManyNodesAnswersOnceTheyAreGone() throws Exception {
    long ownerId = client.openOwner(1000);
    fill("/t", table(false), mortal(NodeType.KEY_VALUE, 0, ownerId));

    CompletableFuture<byte[]> reply = client.send(client.request(new Mutation.CloseLease(ownerId)));

    assertThat(reply).isNotDone();
    rig.settle();
    assertThat(reply).isCompleted();
    assertThat(client.lookup("/t").info().childCount()).isZero();
  }

  @Test
  void manyNodesExpireInBoundedSteps() throws Exception {
    fill("/t", table(true), mortal(NodeType.KEY_VALUE, 500, 0));
    rig.pass(499);
    assertThat(rig.status().nodeCount()).isEqualTo(KEYS + 1);
    rig.pause(1);

    assertThat(rig.step()).isTrue();
    assertThat(rig.status().nodeCount()).isBetween(KEYS / 2L, KEYS - 1L);

    rig.settle();
    assertThat(rig.status().nodeCount()).isEqualTo(1);
  }

  @Test
  void nodesMayExpireInsideASubtreeThatIsBeingReclaimed() throws Exception {
    fill("/d/t", table(false), mortal(NodeType.KEY_VALUE, 500, 0));
    CompletableFuture<byte[]> reply =
        client.send(client.request(new Mutation.Commit(List.of(remove("/d")))));
    rig.pause(500);

    rig.settle();

    assertThat(reply).isCompleted();
    assertThat(rig.status().nodeCount()).isZero();
    assertThat(rig.status().inlineBytes()).isZero();
  }

  private void fill(String path, NodeSpec tableSpec, NodeSpec keySpec) throws MayflyException {
    client.commit(create(path, tableSpec, Body.EMPTY));
    Body body = Body.of(Inline.of(bytes(3)));
    for (int i = 0; i < KEYS; i++) {
      client.commit(create(path + "/" + i, keySpec, body));
    }
  }
}
