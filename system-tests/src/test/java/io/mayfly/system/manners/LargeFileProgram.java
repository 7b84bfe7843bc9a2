package io.mayfly.system.manners;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.random;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.testing.Bytes;
import java.io.IOException;

/** Streams as many mebibytes as it is asked to into a file, and checks them on their way out. */
final class LargeFileProgram {
  /** Not a multiple of anything in the store. */
  private static final int STEP_BYTES = 50_001;

  private LargeFileProgram() {}

  public static void main(String[] arguments) throws IOException {
    long steps = Long.parseLong(arguments[0]) * Bytes.MIB / STEP_BYTES + 1;
    try (Mayfly client = Mayfly.connect()) {
      try (NodeOutputStream out = client.createFile("/large")) {
        for (long step = 0; step < steps; step++) {
          out.write(random(step, STEP_BYTES));
        }
      }
      try (NodeReader in = client.read("/large")) {
        for (long step = 0; step < steps; step++) {
          assertBytes(in.readNBytes(STEP_BYTES), random(step, STEP_BYTES));
        }
      }
    }
  }
}
