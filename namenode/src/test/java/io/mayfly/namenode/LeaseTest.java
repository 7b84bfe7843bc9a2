package io.mayfly.namenode;

import static io.mayfly.namenode.rig.Changes.bytes;
import static io.mayfly.namenode.rig.Changes.create;
import static io.mayfly.namenode.rig.Changes.mortal;
import static io.mayfly.namenode.rig.Changes.remove;
import static io.mayfly.namenode.rig.Rig.KIB;
import static io.mayfly.namenode.rig.Rig.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import io.mayfly.core.internal.message.Body;
import io.mayfly.core.internal.message.CallId;
import io.mayfly.core.internal.message.DatanodeReport;
import io.mayfly.core.internal.message.Fence;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.Mutation.OpenWriter.Mode;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BusyException;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.StoreFullException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.rig.Rig;
import io.mayfly.namenode.rig.TestClient;
import io.mayfly.namenode.rig.TestConnection;
import io.mayfly.namenode.rig.TestDatanode;
import io.mayfly.namenode.rig.TestWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LeaseTest {
  private final Rig rig = new Rig("mayfly.lease=30s", "mayfly.heartbeat.timeout=1h");
  private TestClient client;
  private TestClient other;
  private TestDatanode datanode;

  @BeforeEach
  void connect() throws Exception {
    datanode = rig.datanode("a", "dram", MIB);
    client = rig.client();
    other = rig.client();
  }

  @Test
  void aSilentWritersSpaceWaitsForAFenceButItsFileDoesNot() throws Exception {
    TestWriter writer = client.open(Mode.CREATE, "/f").append(bytes(100));
    writer.publish(false);
    writer.append(bytes(20 * KIB));
    rig.pass(29_900);
    other.renew(other.connection);
    assertThatThrownBy(() -> other.open(Mode.APPEND, "/f")).isInstanceOf(BusyException.class);

    rig.pass(100);

    assertThat(client.renew(client.connection)).containsExactly(client.sessionId);
    assertThatThrownBy(() -> writer.publish(true)).isInstanceOf(LeaseExpiredException.class);
    assertThat(rig.usedBytes()).isEqualTo(32 * KIB);
    other.open(Mode.APPEND, "/f").append(bytes(7)).publish(true);
    assertThat(datanode.heartbeat())
        .extracting(Fence::sessionId, Fence::maxSerial)
        .containsExactly(tuple(client.sessionId, Long.MAX_VALUE));
    datanode.completeFences();
    assertThat(rig.usedBytes()).isEqualTo(8 * KIB);
    assertThat(other.read("/f")).startsWith(bytes(100)).endsWith(bytes(7)).hasSize(107);
  }

  @Test
  void aClosedSessionsPinsWaitForAFence() throws Exception {
    other.writeFile("/f", bytes(100));
    client.pin(1, client.lookup("/f").content().contentId(), 0, 100);
    other.commit(remove("/f"));

    client.closeLease(client.sessionId);
    client.closeLease(client.sessionId);

    assertThat(rig.status().clientCount()).isEqualTo(1);
    assertThat(rig.usedBytes()).isEqualTo(4 * KIB);
    datanode.completeFences();
    assertThat(rig.usedBytes()).isZero();
  }

  @Test
  void aDoubtfulReleaseSparesTheDatanodesThatAnswered() throws Exception {
    TestDatanode second = rig.datanode("b", "dram", MIB);
    TestWriter writer = client.open(Mode.STAGE, "/f").append(bytes(20 * KIB));

    client.mutate(
        new Mutation.Release(writer.handle, 3, List.of(datanode.incarnation())), in -> true);

    assertThat(datanode.heartbeat()).isEmpty();
    assertThat(rig.usedBytes()).isEqualTo(16 * KIB);
    second.completeFences();
    assertThat(rig.usedBytes()).isZero();
  }

  @Test
  void aDoubtfulReleaseWaitsForEachDatanodeThatItWroteTo() throws Exception {
    TestDatanode second = rig.datanode("b", "dram", MIB);
    TestDatanode unused = rig.datanode("c", "flash", MIB);
    TestWriter writer = client.open(Mode.STAGE, "/f").append(bytes(20 * KIB));

    client.release(writer.handle, 3);

    assertThat(unused.heartbeat()).isEmpty();
    assertThat(second.heartbeat()).extracting(Fence::maxSerial).containsExactly(3L);
    datanode.completeFences();
    assertThat(rig.usedBytes()).isEqualTo(16 * KIB);
    second.completeFences();
    assertThat(rig.usedBytes()).isZero();
  }

  @Test
  void aSessionWithNothingOpenNeedsNoFence() throws Exception {
    client.writeFile("/f", bytes(100));
    client.closeLease(client.sessionId);

    assertThat(datanode.heartbeat()).isEmpty();
  }

  @Test
  void aSessionOutlivesItsLastConnectionByFiveSeconds() throws Exception {
    TestConnection second = rig.connect();
    client.renew(second);
    client.connection.close();
    rig.pass(6000);
    second.close();

    rig.pass(4900);
    assertThat(rig.status().clientCount()).isEqualTo(2);
    rig.pass(100);
    assertThat(rig.status().clientCount()).isEqualTo(1);
  }

  @Test
  void aRenewalOnANewConnectionRestoresTheWholeLease() throws Exception {
    client.connection.close();
    rig.pass(4000);
    TestConnection second = rig.connect();
    client.renew(second);

    rig.pass(29_000);

    assertThat(client.renew(second)).isEmpty();
  }

  @Test
  void aPauseOfTheNamenodeExpiresNobody() throws Exception {
    long ownerId = client.openOwner(1000);

    rig.pause(Duration.ofHours(2).toMillis());
    rig.settle();

    assertThat(rig.status().datanodes()).extracting(DatanodeReport::alive).containsExactly(true);
    assertThat(client.renew(client.connection, ownerId)).isEmpty();
  }

  @Test
  void anOwnerOutlivesItsSessionAndTakesItsNodesWithIt() throws Exception {
    long ownerId = client.openOwner(2000);
    client.commit(create("/kept/job", mortal(NodeType.BAG, 0, ownerId), Body.EMPTY));
    client.writeFile("/kept/job/part", bytes(100));
    client.closeLease(client.sessionId);
    rig.pass(1900);
    assertThat(other.renew(other.connection, ownerId)).isEmpty();
    rig.pass(1900);
    assertThat(other.lookup("/kept/job/part")).isNotNull();

    rig.pass(100);

    assertThat(other.renew(other.connection, ownerId)).containsExactly(ownerId);
    assertThat(other.lookup("/kept").info().childCount()).isZero();
    assertThat(rig.usedBytes()).isZero();
  }

  @Test
  void aClientCannotEndOrStandInForAnothersSession() throws Exception {
    assertThatThrownBy(() -> client.closeLease(other.sessionId))
        .isInstanceOf(BadRequestException.class);
    assertThat(client.renew(client.connection, other.sessionId)).containsExactly(other.sessionId);
  }

  @Test
  void aRetryGetsItsFirstOutcomeAndAnOlderCallIsRefused() throws Exception {
    Mutation make = new Mutation.Commit(List.of(create("/d", NodeType.DIRECTORY)));
    Message first = out -> out.put(new CallId(client.sessionId, 5, 1)).put(make);
    Message second = out -> out.put(new CallId(client.sessionId, 5, 2)).put(make);
    byte[] reply = client.send(first).get();
    assertThat(client.send(first).get()).isEqualTo(reply);
    assertThatThrownBy(() -> client.send(second)).isInstanceOf(AlreadyExistsException.class);

    other.commit(remove("/d"));

    assertThatThrownBy(() -> client.send(second)).isInstanceOf(AlreadyExistsException.class);
    assertThatThrownBy(() -> client.send(first)).isInstanceOf(BadRequestException.class);
    assertThat(other.lookup("/d")).isNull();
  }

  @Test
  void ownersAndSessionsAreBoundedAndTheirRoomComesBack() throws Exception {
    List<Long> ownerIds = new ArrayList<>();
    Throwable refusal = null;
    while (refusal == null) {
      refusal = catchThrowable(() -> ownerIds.add(client.openOwner(1000)));
    }
    assertThat(refusal).isInstanceOf(StoreFullException.class).hasMessageContaining("clients");
    assertThatThrownBy(rig::client).isInstanceOf(StoreFullException.class);

    rig.pass(1000);

    assertThat(rig.client().openOwner(1000)).isGreaterThan(ownerIds.get(ownerIds.size() - 1));
  }
}
