package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Guest.scaled;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Bag;
import io.mayfly.Batch;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeOutputStream;
import io.mayfly.error.DataDeletedException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A Bag read as one stream. */
interface BagContract extends Fixture {
  @Test
  default void readsEmptyInlineAndStoredFilesInNameOrder() throws IOException {
    Bag bag = client().createBag("/bag");
    try (NodeInputStream in = bag.read()) {
      assertThat(in.read()).isEqualTo(-1);
    }
    int[] sizes = {0, 0, 1, 5000, 0, 4096, 600_001, 3, 70_000, 0};
    byte[][] files = new byte[sizes.length][];
    for (int i = sizes.length - 1; i >= 0; i--) {
      files[i] = random(i, sizes[i]);
      try (NodeOutputStream out = bag.createFile("part-" + i)) {
        out.write(files[i]);
      }
    }
    for (int step : new int[] {777, 40_000, MIB}) {
      assertBytes(readInSteps(bag, step), concat(files));
    }
  }

  @Test
  default void readsMoreFilesThanOnePageLists() throws IOException {
    Bag bag = client().createBag("/bag");
    byte[] expected = fill(scaled(2500, 1100));
    assertBytes(readInSteps(bag, 1000), expected);
    assertBytes(readInSteps(bag, MIB), expected);
  }

  @Test
  default void aBagThatIsReplacedNeverContinuesTheStream() throws IOException {
    Bag bag = client().createBag("/bag");
    fill(1100);
    try (NodeInputStream in = bag.read()) {
      client().batch().move("/bag", "/old").createBag("/bag", defaults()).commit();
      given("/bag/z", 10);
      assertThrows(DataDeletedException.class, in::readAllBytes);
      assertThrows(DataDeletedException.class, in::read);
    }
  }

  @Test
  default void aFileThatIsBeingWrittenCountsAsFarAsItIsFlushed() throws IOException {
    Bag bag = client().createBag("/bag");
    byte[] last = given("/bag/c", 10);
    try (NodeOutputStream open = bag.createFile("a");
        NodeOutputStream hidden = bag.createFile("b", defaults().unpublished())) {
      open.write(random(1, 5000));
      open.flush();
      open.write(random(2, 100_000));
      hidden.write(random(3, 100_000));
      assertBytes(readInSteps(bag, MIB), concat(random(1, 5000), last));
    }
  }

  /** Makes tiny files, with a few empty and a few stored, and returns all their bytes. */
  private byte[] fill(int files) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int from = 0; from < files; from += 100) {
      Batch batch = client().batch();
      for (int i = from; i < from + 100; i++) {
        byte[] bytes = random(i, i % scaled(10, 100) == 1 ? 5000 : i % 7);
        batch.writeFile("/bag/" + (10_000 + i), wrap(bytes), defaults());
        all.write(bytes);
      }
      batch.commit();
    }
    return all.toByteArray();
  }

  private static byte[] readInSteps(Bag bag, int step) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] buffer = new byte[step];
    try (NodeInputStream in = bag.read()) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        all.write(buffer, 0, count);
      }
      assertThat(in.position()).isEqualTo(all.size());
    }
    return all.toByteArray();
  }
}
