package io.mayfly.system.contract;

import static io.mayfly.testing.Guest.scaled;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded random edits and reads of one file, compared with an array. */
interface ModelContract extends Fixture {
  @Test
  default void aFileBehavesLikeAnArray() throws IOException {
    for (int seed = 0; seed < scaled(4, 1); seed++) {
      FileModel file =
          new FileModel(
              client(),
              "/f" + seed,
              new Random(31L * seed + 7L * path().ordinal() + backend().ordinal()));
      for (int step = 0; step < scaled(150, 40); step++) {
        try {
          file.change();
          file.check();
        } catch (IOException | AssertionError e) {
          throw new AssertionError("seed " + seed + ", step " + step, e);
        }
      }
    }
  }
}
