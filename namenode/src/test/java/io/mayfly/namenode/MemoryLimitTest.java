package io.mayfly.namenode;

import static io.mayfly.namenode.rig.Changes.bytes;
import static io.mayfly.namenode.rig.Changes.create;
import static io.mayfly.namenode.rig.Changes.move;
import static io.mayfly.namenode.rig.Changes.put;
import static io.mayfly.namenode.rig.Changes.remove;
import static io.mayfly.namenode.rig.Changes.setAttributes;
import static io.mayfly.namenode.rig.Changes.spec;
import static io.mayfly.namenode.rig.Changes.truncate;
import static io.mayfly.namenode.rig.Rig.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Mutation.OpenWriter.Mode;
import io.mayfly.core.internal.settings.NamenodeSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.wire.InlineRefusedException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.StoreFullException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.internal.state.Config;
import io.mayfly.namenode.rig.Rig;
import io.mayfly.namenode.rig.TestClient;
import org.junit.jupiter.api.Test;

class MemoryLimitTest {
  @Test
  void aFullNamenodeRefusesGrowthButTakesNewClientsAndRemoves() throws Exception {
    Rig rig = new Rig("mayfly.namenode.memory=64k");
    TestClient client = rig.client();
    client.commit(create("/t", NodeType.TABLE));
    int keys = fill(client, "/t/");

    assertThatThrownBy(() -> client.commit(create("/a/b/c", NodeType.DIRECTORY)))
        .isInstanceOf(StoreFullException.class)
        .hasMessageContainingAll("64 KiB", "remove some nodes", "-Xmx");
    assertThat(rig.status().nodeCount()).isEqualTo(keys + 1);
    TestClient late = rig.client();
    late.commit(put("/t/0", bytes(100)), truncate("/t/1", 5), move("/t/2", "/t/x"));
    late.commit(remove("/t"));
    late.commit(create("/t", NodeType.TABLE));
    assertThat(fill(late, "/t/")).isEqualTo(keys);
  }

  @Test
  void attributesCountForAsLongAsAnyNodeHasThem() throws Exception {
    Rig rig = new Rig("mayfly.namenode.memory=64k");
    TestClient client = rig.client();
    client.commit(create("/t", NodeType.TABLE, "note", "x".repeat(4000)));
    int sharing = fill(client, "/t/");
    client.commit(remove("/t"));
    client.commit(create("/t", NodeType.TABLE));

    Throwable refusal =
        catchThrowable(
            () -> {
              for (int i = 0; i < sharing; i++) {
                client.commit(setAttributes("/t", "note", "x".repeat(4000) + i));
                client.commit(put("/t/" + i, bytes(100)));
              }
            });

    assertThat(sharing).isGreaterThan(150);
    assertThat(refusal).isInstanceOf(StoreFullException.class);
    assertThat(rig.status().nodeCount()).isLessThan(16);
  }

  @Test
  void theInlineBudgetCountsValuesAndCreditsTheOneReplaced() throws Exception {
    Rig rig = new Rig("mayfly.inline.budget=1000", "mayfly.inline.max=600");
    TestClient client = rig.client();
    client.commit(create("/t", NodeType.TABLE), put("/t/a", bytes(600)), put("/t/b", bytes(400)));

    assertRefused(client, put("/t/c", bytes(1)), "mayfly.inline.budget");
    assertRefused(client, put("/t/b", bytes(401)), "mayfly.inline.budget");
    client.commit(put("/t/c", bytes(0)), put("/t/b", bytes(399)), put("/t/d", bytes(1)));
    assertThat(rig.status().inlineBytes()).isEqualTo(1000);

    client.commit(remove("/t/b"));
    assertRefused(client, put("/t/a", bytes(601)), "mayfly.inline.max");
  }

  @Test
  void aNodeThatNamesAClassKeepsOnlyAnEmptyValueInline() throws Exception {
    TestClient client = new Rig().client();
    client.commit(create("/t", NodeType.TABLE, Attributes.STORAGE_CLASS, "flash"));

    assertRefused(client, put("/t/k", bytes(1)), "storage class");
    client.commit(put("/t/k", bytes(0)));
    assertThat(client.open(Mode.STAGE, "/t/k", spec(NodeType.KEY_VALUE), 0).opened.inlineAllowed())
        .isFalse();
  }

  @Test
  void budgetsFollowTheHeapAndASettingOnlyLowersThem() {
    Config small = Config.of(Settings.DEFAULTS.with(NamenodeSettings.MEMORY, 1L << 40), 256 * MIB);

    assertThat(small.inlineBudgetBytes()).isEqualTo(64 * MIB);
    assertThat(small.metadataBytes() + small.peerBytes()).isBetween(128L * MIB, 192L * MIB);
  }

  private static int fill(TestClient client, String prefix) throws MayflyException {
    for (int keys = 0; ; keys++) {
      try {
        client.commit(put(prefix + keys, bytes(100)));
      } catch (StoreFullException e) {
        return keys;
      }
    }
  }

  private static void assertRefused(TestClient client, Change change, String reason) {
    assertThatThrownBy(() -> client.commit(change))
        .isInstanceOf(InlineRefusedException.class)
        .hasMessageContaining(reason);
  }
}
