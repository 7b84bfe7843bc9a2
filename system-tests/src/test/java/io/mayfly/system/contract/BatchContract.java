package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static io.mayfly.testing.Guest.scaled;
import static io.mayfly.testing.Waiting.inParallel;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Batch;
import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.ConflictException;
import io.mayfly.error.LimitExceededException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Conditional batches. */
interface BatchContract extends Fixture {
  @Test
  default void eachStepSeesThoseBeforeIt() throws IOException {
    given("/old", 10_000);
    ByteBuffer large = wrap(random(1, 300_000));
    List<Long> versions =
        client()
            .batch()
            .require("/job", Mayfly.ABSENT)
            .createTable("/job/table", defaults())
            .put("/job/table/key", wrap(random(2, 10)), defaults())
            .writeFile("/job/new", large, defaults())
            .truncate("/job/new", 200_001)
            .moveReplacing("/job/new", "/old")
            .createBag("/job/bag", defaults())
            .remove("/job/bag")
            .commit();
    assertThat(versions).hasSize(8).startsWith(Mayfly.ABSENT).endsWith(Mayfly.ABSENT);
    assertThat(client().stat("/old").version())
        .isEqualTo(versions.get(4))
        .isEqualTo(versions.get(5));
    assertThat(large.hasRemaining()).isFalse();
    assertContent(client(), "/old", slice(random(1, 300_000), 0, 200_001));
    assertContent(client(), "/job/table/key", random(2, 10));
    assertThat(names("/job")).containsExactly("table");
    assertThat(client().batch().commit()).isEmpty();
  }

  @Test
  default void aFailedStepUndoesTheOthers() throws IOException {
    client().createDirectory("/d");
    byte[] bytes = given("/d/file", 50_000);
    NodeStatus before = client().stat("/d/file");
    long used = store().usedBytes();
    ByteBuffer value = wrap(random(1, 100_000));
    Batch batch =
        client()
            .batch()
            .truncate("/d/file", 5)
            .setAttributes("/d/file", Map.of("a", "b"), Set.of())
            .writeFile("/large", value, defaults())
            .writeFile("/small", wrap(new byte[5]), defaults())
            .move("/d", "/e")
            .removeRecursively("/e")
            .require("/d/file", before.version());
    assertThrows(ConflictException.class, batch::commit);
    assertThat(value.position()).isZero();
    assertThat(names("/")).containsExactly("d");
    assertThat(client().stat("/d/file")).isEqualTo(before);
    assertContent(client(), "/d/file", bytes);
    assertThat(client().status().inlineBytes()).isZero();
    store().awaitUsedBytes(used);
  }

  @Test
  default void aBatchWorksUpToItsLimit() throws IOException {
    Batch batch = client().batch();
    for (int i = 0; i < Limits.MAX_BATCH_CHANGES; i++) {
      batch.require("/" + i, Mayfly.ABSENT);
    }
    assertThat(batch.commit()).hasSize(Limits.MAX_BATCH_CHANGES);
    assertThrows(LimitExceededException.class, batch.createDirectory("/d", defaults())::commit);
    assertThat(names("/")).isEmpty();
  }

  @Test
  default void smallValuesThatOutgrowAFrameStillCommitTogether() throws IOException {
    Batch batch = client().batch().createTable("/t", defaults());
    for (int i = 0; i < 80; i++) {
      batch.put("/t/" + i, wrap(random(i, INLINE_MAX)), defaults());
    }
    batch.commit();
    for (int i = 0; i < 80; i++) {
      assertContent(client(), "/t/" + i, random(i, INLINE_MAX));
    }
  }

  @Test
  default void nobodySeesHalfABatch() throws Exception {
    given("/a", 1);
    inParallel(
        2,
        thread -> {
          for (int i = 0; i < scaled(200, 20); i++) {
            if (thread == 0) {
              client()
                  .batch()
                  .remove("/a")
                  .writeFile("/b", wrap(new byte[1]), defaults())
                  .move("/b", "/a")
                  .commit();
            } else {
              assertThat(names("/")).containsExactly("a");
            }
          }
        });
  }
}
