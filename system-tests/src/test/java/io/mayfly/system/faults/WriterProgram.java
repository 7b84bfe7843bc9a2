package io.mayfly.system.faults;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.random;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.core.internal.Threads;
import io.mayfly.error.MayflyException;
import io.mayfly.testing.Bytes;
import java.io.IOException;

/** Writes without end, until it is told to finish a stream that it opened at the start. */
final class WriterProgram {
  static final int FLUSHED_BYTES = 100_000;

  private WriterProgram() {}

  public static void main(String[] arguments) throws Exception {
    try (Mayfly client = Mayfly.connect()) {
      byte[] noise = random(2, 300_000);
      NodeOutputStream out = client.createFile("/partial", defaults().expectedLength(Bytes.MIB));
      out.write(random(1, FLUSHED_BYTES));
      out.flush();
      out.write(noise);
      Threads.start("test-writer", () -> writeAndAbortUntilItFails(client, noise));
      System.out.println("writing");
      if (System.in.read() < 0) {
        return;
      }
      try (out) {
        out.write(noise);
      } catch (MayflyException e) {
        System.out.println("failed " + e.getClass().getSimpleName());
      }
      if (System.in.read() >= 0) {
        client.writeFile("/later", random(3, FLUSHED_BYTES));
      }
    }
  }

  private static void writeAndAbortUntilItFails(Mayfly client, byte[] noise) {
    try {
      for (int i = 0; i < 1000; i++) {
        NodeOutputStream hidden = client.createFile("/hidden", defaults().unpublished());
        hidden.write(noise);
        hidden.abort();
      }
    } catch (IOException e) {
      System.out.println("the other writer ended: " + e);
    }
  }
}
