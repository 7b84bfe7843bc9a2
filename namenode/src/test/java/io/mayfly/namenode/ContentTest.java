package io.mayfly.namenode;

import static io.mayfly.namenode.rig.Changes.bytes;
import static io.mayfly.namenode.rig.Changes.create;
import static io.mayfly.namenode.rig.Changes.put;
import static io.mayfly.namenode.rig.Changes.remove;
import static io.mayfly.namenode.rig.Changes.setAttributes;
import static io.mayfly.namenode.rig.Changes.spec;
import static io.mayfly.namenode.rig.Changes.truncate;
import static io.mayfly.namenode.rig.Rig.KIB;
import static io.mayfly.namenode.rig.Rig.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.message.Body;
import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.Mutation.OpenWriter.Mode;
import io.mayfly.error.DataCorruptException;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.internal.state.StateRecord;
import io.mayfly.namenode.rig.Rig;
import io.mayfly.namenode.rig.TestClient;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentTest {
  private final Rig rig = new Rig(true);
  private TestClient client;

  @BeforeEach
  void connect() throws Exception {
    rig.datanode("a", "dram", 16 * MIB);
    client = rig.client();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void updatesAppendsAndTruncatesAgreeWithAByteArray(int seed) throws Exception {
    Random random = new Random(seed);
    byte[] expected = bytes(3000);
    client.commit(create("/f", spec(NodeType.FILE), Body.of(Inline.of(expected))));
    int mostPieces = 0;

    for (int step = 0; step < 500; step++) {
      if (random.nextInt(60) == 0) {
        expected = Arrays.copyOf(expected, random.nextInt(expected.length + 1));
        client.commit(truncate("/f", expected.length));
      } else {
        boolean appends = random.nextInt(5) == 0;
        int position = appends ? expected.length : random.nextInt(100_000);
        byte[] bytes = bytes(1 + random.nextInt(random.nextInt(20) == 0 ? 20_000 : 500));
        client.open(appends ? Mode.APPEND : Mode.UPDATE, "/f").write(position, bytes).publish(true);
        expected = Arrays.copyOf(expected, Math.max(expected.length, position + bytes.length));
        System.arraycopy(bytes, 0, expected, position, bytes.length);
      }
      assertThat(Arrays.mismatch(client.read("/f"), expected)).isEqualTo(-1);
      mostPieces = Math.max(mostPieces, client.lookup("/f").content().pieces().size());
    }

    assertThat(mostPieces).isEqualTo(Limits.MAX_REPLY_PIECES);
    client.commit(truncate("/f", 0));
    assertThat(rig.usedBytes()).isZero();
    assertThat(rig.status().inlineBytes()).isZero();
  }

  @Test
  void aTruncateIntoAHoleLeavesALengthWithNoPiece() throws Exception {
    client.commit(create("/f", NodeType.FILE));
    client.open(Mode.UPDATE, "/f").write(1000, bytes(10)).publish(true);

    client.commit(truncate("/f", 500));

    Content content = client.connection.locate(contentId("/f"), 100);
    assertThat(content.pieces()).isEmpty();
    assertThat(List.of(content.length(), content.until())).containsOnly(500L);
  }

  @Test
  void aContentIdEndsWithAnyChangeToBytesButAnAppend() throws Exception {
    client.writeFile("/f", bytes(100));
    long written = contentId("/f");
    client.open(Mode.APPEND, "/f").append(bytes(1)).publish(true);
    client.commit(setAttributes("/f", "a", "b"), truncate("/f", 101));
    assertThatThrownBy(() -> client.commit(remove("/f"), remove("/missing")))
        .isInstanceOf(NotFoundException.class);
    assertThat(client.connection.locate(written, 0).length()).isEqualTo(101);

    client.open(Mode.UPDATE, "/f").write(0, bytes(1)).publish(true);
    assertEnded(written);
    long updated = contentId("/f");
    client.commit(truncate("/f", 50));
    assertEnded(updated);
    long truncated = contentId("/f");
    client.commit(remove("/f"));
    assertEnded(truncated);
  }

  @Test
  void aTruncateDoesNotHideDamageToASmallValue() throws Exception {
    client.commit(create("/t", NodeType.TABLE), put("/t/k", bytes(100)));
    var record = (StateRecord.Mutate) rig.history.get(rig.history.size() - 1).getKey();
    var put = (Change.Create) ((Mutation.Commit) record.mutation()).changes().get(1);
    put.body().inline().bytes()[3] ^= 1; // the array that the namenode keeps

    client.commit(truncate("/t/k", 50));
    assertThat(client.connection.get("/t/k").inline().isIntact()).isFalse();

    client.commit(truncate("/t/k", 0));
    assertThat(client.connection.get("/t/k").inline().isIntact()).isTrue();
  }

  @Test
  void aValueDamagedOnItsWayIsRefused() {
    Body body = Body.of(new Inline(bytes(10), 7));

    assertThatThrownBy(() -> client.commit(create("/f", spec(NodeType.FILE), body)))
        .isInstanceOf(DataCorruptException.class);
  }

  @Test
  void aPinKeepsTheExtentsUnderItsRangeUntilItIsReleased() throws Exception {
    client.writeFile("/f", bytes(64 * KIB));
    long handle = client.newHandle();
    client.pin(handle, contentId("/f"), 16 * KIB, 16 * KIB);
    client.pin(handle, contentId("/f"), 20 * KIB, 12 * KIB + 1);

    client.commit(remove("/f"));
    assertThat(rig.usedBytes()).isEqualTo(32 * KIB);

    client.release(handle, 0);
    assertThat(rig.usedBytes()).isZero();
  }

  private long contentId(String path) throws MayflyException {
    return client.lookup(path).content().contentId();
  }

  private void assertEnded(long contentId) {
    assertThatThrownBy(() -> client.connection.locate(contentId, 0))
        .isInstanceOf(DataDeletedException.class);
    assertThatThrownBy(() -> client.pin(client.newHandle(), contentId, 0, 1))
        .isInstanceOf(DataDeletedException.class);
  }
}
