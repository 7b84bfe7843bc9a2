package io.mayfly.system.manners;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.random;
import static java.nio.ByteBuffer.wrap;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import java.io.IOException;

/**
 * Connects, moves bytes and closes: a few times to load every class, and then as often as asked.
 */
final class CyclingProgram {
  private CyclingProgram() {}

  public static void main(String[] arguments) throws IOException {
    for (int cycles : new int[] {2, Integer.parseInt(arguments[0])}) {
      for (int i = 0; i < cycles; i++) {
        cycle(i);
      }
      System.out.println("closed");
      if (System.in.read() < 0) {
        return;
      }
    }
  }

  private static void cycle(int round) throws IOException {
    byte[] bytes = random(round, 20_000);
    try (Mayfly client = Mayfly.connect()) {
      try (NodeOutputStream out =
          client.createFile(
              "/f", defaults().replace().pinToClass(round % 2 == 0 ? "dram" : "flash"))) {
        out.writeAsync(wrap(bytes));
      }
      try (NodeReader in = client.readAsync("/f").join()) {
        assertBytes(concat(in.readNBytes(1), in.readAllBytes()), bytes);
      }
    }
  }
}
